"""The rule of time, on random graphs and queries, against a naive evaluator."""

import asyncio
import os
from collections import Counter
from contextlib import closing
from functools import partial
from random import Random

import pytest

from compiler.diagnostics.render import render_text
from compiler.diagnostics.source import Source
from compiler.plan.placement.placer import PUSH_DOWNS
from compiler.plan.planner import Strategy
from compiler.plan.rewrites.rewriter import REWRITES
from compiler.temporal.axes import AxesRequest, parse_when
from compiler.temporal.instants import parse_instant
from compiler.values.json import to_json
from studio.engine.engine import Engine
from studio.engine.query import Query
from studio.store.store import Store
from tests.support import naive
from tests.support.language import compiled
from tests.support.ontologies import ontology_of
from tests.support.questions import random_question

ONTOLOGY = ontology_of(naive.ONTOLOGY)
SEEDS = range(*map(int, os.environ.get("SEEDS", "0..8").split("..")))
QUERIES_PER_GRAPH = 30
PROBED_YEARS = range(naive.YEARS[0] - 1, naive.YEARS[-1] + 2)


class Trial:
    """A random question, on random axes."""

    def __init__(self, random, versions, run):
        self._run, self.versions = run, versions
        self.variable, pinned = random.sample(["decision", "transaction"], 2)
        self.pinned = {pinned: random.choice(PROBED_YEARS[1:])}
        start, end = sorted(random.sample(PROBED_YEARS, 2))
        start, end = random.choice([start, ""]), random.choice([end, ""])
        self.axes = {self.variable: f"{start}..{end}", **self.pinned}
        years = [year for year in PROBED_YEARS if (start or 0) <= year < (end or 9999)]
        self.moment = {self.variable: random.choice(years), **self.pinned}
        worlds = naive.World(versions, self.moment, self.variable, years).throughout()
        self.worlds = dict(zip(years, worlds, strict=True))
        while not self._is_telling(random, question := random_question(random)):
            pass
        self.question = question

    def _is_telling(self, random, question):
        """Most random queries match nothing. Only a few of those are kept."""
        answers = map(question.answer, self.worlds.values())
        if not any(row[1] for rows in answers for row in rows) and random.random() < 0.9:
            return False
        compilation = compiled(question.text, ontology=ONTOLOGY)
        # The generator does not keep track of the types that it has given a variable.
        codes = {each.code.split("::")[1] for each in compilation.errors}
        assert codes <= {"conflicting-types", "not-a-link"}, render_text(compilation.errors)
        return not codes

    def result(self, axes, **options):
        request = AxesRequest(**{axis: parse_when(str(when)) for axis, when in axes.items()})
        outcome = self._run(Query(Source("query", self.question.text)), request, **options)
        assert outcome.result, render_text(outcome.compilation.diagnostics)
        return outcome.result

    def subgraph(self, rows):
        ends = {version.id: version.ends for version in self.versions}
        found = set().union(*(row[1] for row in rows))
        while more := {end for id_ in found for end in ends[id_] if end} - found:
            found |= more
        return found


@pytest.fixture
def trials(graph, seed, monkeypatch):
    random = Random(seed)
    if seed % 4 >= 2:
        # The graphs are too small to be divided, joined in bulk or ranked in rounds otherwise.
        monkeypatch.setattr("studio.store.store._cores", lambda _: 3)
        monkeypatch.setattr("studio.store.snapshot._FEWEST_TO_DIVIDE", 0)
        monkeypatch.setattr("compiler.sql.joins._FEWEST_FOR_BULK", 0)
        monkeypatch.setattr("compiler.vm.reads._ROUNDS", (1, 1, 3))
        monkeypatch.setattr("compiler.vm.reads._MOST_STRETCHES", 1 + seed // 4 % 2)
    versions = naive.random_graph(random)
    graph.load(ontology_json=naive.ONTOLOGY, all_csv=naive.as_csv(versions))
    with closing(Engine(partial(Store, graph.location))) as engine, asyncio.Runner() as runner:

        def run(*arguments, **options):
            return runner.run(engine.run(*arguments, **options))

        yield (Trial(random, versions, run) for _ in range(QUERIES_PER_GRAPH))


def values(rows):
    return [naive.tagged(to_json(row.value)) for row in rows]


def expected(rows):
    return [naive.tagged(row[0]) for row in rows]


def drawn(subgraph, instant):
    present, _ = subgraph.at(instant)
    return {id_ for id_, shown in zip(subgraph.ids, present, strict=True) if shown}


@pytest.mark.parametrize("seed", SEEDS)
def test_cut_at_any_instant_a_result_is_the_answer_at_that_instant(trials):
    rows_seen = 0
    for trial in trials:
        question, result = trial.question, trial.result(trial.axes, with_subgraph=True)
        context = f"{question.text} at {trial.axes}"
        rows_seen += len(result.rows)
        for year in PROBED_YEARS:
            instant = parse_instant(str(year))
            answer = question.answer(trial.worlds[year]) if year in trial.worlds else []
            cut = [row for row in result.rows if any(each.contains(instant) for each in row.during)]
            assert Counter(values(cut)) == Counter(expected(answer)), f"{year}: {context}"
            assert drawn(result.subgraph, instant) == trial.subgraph(answer), f"{year}: {context}"

        for row in result.rows:
            bounds = [bound for piece in row.during for bound in piece]
            assert bounds, context
            assert bounds == sorted(set(bounds)), context
        identities = [(row.identity, row.entities) for row in result.rows]
        assert len({*zip(identities, values(result.rows), strict=True)}) == len(identities), context

        answer = question.answer(naive.World(trial.versions, trial.moment))
        assert values(trial.result(trial.moment).rows) == expected(answer), (trial.moment, context)
    assert rows_seen > 50


@pytest.mark.parametrize("seed", [seed + 1_000_000 for seed in SEEDS[::2]])
def test_optimising_changes_nothing_and_sql_agrees_with_the_vm(trials, seed):
    random = Random(seed)

    def some(parts):
        return tuple(each for each in parts if random.random() < 0.7)

    for trial in trials:
        all_in_the_vm, mixed = Strategy((), ()), Strategy(some(REWRITES), some(PUSH_DOWNS))
        for axes in (trial.axes, trial.moment):
            outcomes = []
            for strategy in (Strategy(), all_in_the_vm, mixed):
                rows = trial.result(axes, strategy=strategy).rows
                timed = list(zip(values(rows), [row.during for row in rows], strict=True))
                outcomes.append(timed if axes is trial.moment else Counter(timed))
            assert outcomes[1:] == outcomes[:1] * 2, f"{trial.question.text} at {axes}, {mixed}"


@pytest.mark.parametrize("seed", [seed + 2_000_000 for seed in SEEDS[::2]])
def test_a_row_limit_leaves_out_whole_rows_and_says_so(trials, seed):
    random, cut_short = Random(seed), 0
    for trial in trials:
        for axes in (trial.axes, trial.moment):
            limit = random.randint(1, 6)
            results = trial.result(axes), trial.result(axes, row_limit=limit)
            whole, part = (
                [*zip(values(each.rows), (row.during for row in each.rows), strict=True)]
                for each in results
            )
            context = f"{trial.question.text} at {axes}, {limit} rows"
            assert len(part) <= limit, context
            assert part == whole[: len(part)], context
            assert results[1].truncated or part == whole, context
            cut_short += part != whole
    assert cut_short
