"""The rule of time, on random graphs and queries, against a naive evaluator."""

from collections import Counter
from random import Random

import pytest

from compiler.temporal.instants import parse_instant
from compiler.values.json import dump_json, to_json
from tests.support import naive
from tests.support.language import compiled
from tests.support.ontologies import ontology_of

ONTOLOGY = ontology_of(naive.ONTOLOGY)
QUERIES_PER_GRAPH = 30
PROBED_YEARS = range(naive.YEARS[0] - 1, naive.YEARS[-1] + 2)


def well_typed_query(random, worlds):
    """Most random queries match nothing in any of `worlds`. Only a few of those are kept."""
    while True:
        query = naive.RandomQuery(random)
        if not any(map(query.answer, worlds)) and random.random() < 0.95:
            continue
        compilation = compiled(query.text, ontology=ONTOLOGY)
        if compilation.type:
            return query
        # The generator does not keep track of the types that it has given a variable.
        allowed = {"conflicting-types", "not-a-link"}
        assert {each.code.split("::")[1] for each in compilation.errors} <= allowed


def bag(values):
    return Counter(map(naive.tagged, values))


def naive_subgraph(query, world, versions):
    ends = {version.id: version.ends for version in versions}
    found = {id_ for binding in query.bindings(world, {}) for id_ in binding.values()}
    while more := {end for id_ in found for end in ends[id_] if end} - found:
        found |= more
    return found


@pytest.mark.parametrize("seed", range(10))
def test_cut_at_any_instant_a_result_is_the_answer_at_that_instant(graph, seed):
    random = Random(seed)
    versions = naive.random_graph(random)
    graph.load(ontology_json=naive.ONTOLOGY, all_csv=naive.as_csv(versions))
    rows_seen = 0
    for _ in range(QUERIES_PER_GRAPH):
        variable, pinned = random.sample(["decision", "transaction"], 2)
        pinned_year = random.choice(PROBED_YEARS[1:])
        start, end = sorted(random.sample(PROBED_YEARS, 2))
        start, end = random.choice([start, ""]), random.choice([end, ""])
        axes = {variable: f"{start}..{end}", pinned: str(pinned_year)}
        worlds = {
            year: naive.world_at(versions, **{variable: year, pinned: pinned_year})
            for year in PROBED_YEARS
            if (start or 0) <= year < (end or 9999)
        }
        query = well_typed_query(random, worlds.values())
        result = graph.result(query.text, **axes, with_subgraph=True)
        context = f"{query.text} at {axes}"
        rows_seen += len(result.rows)

        for year in PROBED_YEARS:
            instant, world = parse_instant(str(year)), worlds.get(year, {})
            cut = [
                row for row in result.rows if any(piece.contains(instant) for piece in row.during)
            ]
            assert bag(to_json(row.value) for row in cut) == bag(query.answer(world)), (
                year,
                context,
            )
            present, _ = result.subgraph.at(instant)
            drawn = {id_ for id_, shown in zip(result.subgraph.ids, present, strict=True) if shown}
            assert drawn == naive_subgraph(query, world, versions), (year, context)

        for row in result.rows:
            bounds = [bound for piece in row.during for bound in piece]
            assert bounds, context
            assert bounds == sorted(set(bounds)), context
        identities = [(*row.entities, dump_json(to_json(row.value))) for row in result.rows]
        assert len(set(identities)) == len(identities), context

        moment = {variable: random.choice(PROBED_YEARS), pinned: pinned_year}
        both_pinned = graph.values(query.text, **{axis: str(year) for axis, year in moment.items()})
        assert bag(both_pinned) == bag(query.answer(naive.world_at(versions, **moment))), context
    assert rows_seen > 50
