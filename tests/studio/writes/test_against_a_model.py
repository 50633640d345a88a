"""Random writes, against a model that keeps a plain table of years for each transaction."""

import asyncio
from itertools import count

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from compiler.temporal.instants import format_timestamp, parse_instant
from studio.engine.engine import Engine
from studio.engine.writing import Program, Terms, Undo
from studio.errors import RefusedError
from studio.store.store import Store
from tests.support.graphs import question
from tests.support.ontologies import HARBOUR

YEARS = range(2000, 2008)
"""The first stands for all time before it too, and the last for all time after."""
IDS, LENGTHS = st.sampled_from("abc"), st.sampled_from([None, 1, 2])
BOUNDS = st.lists(st.sampled_from([*YEARS, YEARS.stop]), min_size=2, max_size=2, unique=True)
WHEN = st.sampled_from(YEARS[1:]) | BOUNDS.map(lambda bounds: range(*sorted(bounds)))
ABSENT = "absent"


def spelt(when):
    if isinstance(when, int):
        return str(when)
    return "..".join(str(each) * (each in YEARS[1:]) for each in (when.start, when.stop))


def literal(length):
    return "null" if length is None else length


class Writes(RuleBasedStateMachine):
    def __init__(self, engine, run):
        super().__init__()
        self.engine, self.wait, self.prefix = engine, asyncio.run, f"run {run} "
        self.belief = {}
        """The length of each vessel in each year in which it exists."""
        self.history = {}
        """What was believed before and after each transaction."""

    def years(self, id_, when):
        if isinstance(when, range):
            return when
        now = self.belief.get((id_, when), ABSENT)
        later = (y for y in YEARS if y > when and self.belief.get((id_, y), ABSENT) != now)
        return range(when, next(later, YEARS.stop))

    def expect(self, intent, belief):
        """With no belief, it must be refused."""
        try:
            receipt = self.wait(self.engine.write(intent, Terms()))
        except RefusedError:
            assert belief is None
            return
        assert (belief is None) == bool(receipt.compilation and receipt.compilation.errors)
        assert (receipt.time is None) == (belief in (None, self.belief))
        if receipt.time is not None:
            assert all(time < receipt.time for time in self.history)
            self.history[receipt.time], self.belief = (self.belief, belief), belief

    def write(self, text, when, belief):
        self.expect(Program(*question(text, spelt(when))), belief)

    def match(self, id_=""):
        return f'match (v: Vessel) where starts_with(v.name, "{self.prefix}{id_}")'

    @rule(id_=IDS, when=WHEN, length=LENGTHS)
    def create(self, id_, when, length):
        new, name = {(id_, year): length for year in self.years(id_, when)}, self.prefix + id_
        text = f'create Vessel(id: "{name}", name: "{name}", length: {literal(length)})'
        self.write(text, when, self.belief | new if self.belief.keys().isdisjoint(new) else None)

    @rule(id_=IDS, when=WHEN, length=LENGTHS)
    def set(self, id_, when, length):
        reached = {(id_, year) for year in self.years(id_, when)} & self.belief.keys()
        text = f"{self.match(id_)} set v.length = {literal(length)}"
        self.write(text, when, self.belief | dict.fromkeys(reached, length))

    @rule(when=WHEN, id_=IDS)
    def grow_some_and_archive_one(self, when, id_):
        belief = {
            (own, year): length + 1 if length == 1 and year in self.years(own, when) else length
            for (own, year), length in self.belief.items()
            if own != id_ or year not in self.years(own, when)
        }
        grow = f"{self.match()} && v.length == 1 set v.length = (v.length ?? 0) + 1"
        self.write(f"{grow}; {self.match(id_)} archive v", when, belief)

    @precondition(lambda self: self.history)
    @rule(data=st.data())
    def undo(self, data):
        time = list(self.history)[data.draw(st.integers(0, len(self.history) - 1))]
        (before, after), belief = self.history[time], dict(self.belief)
        for key in {*before, *after}:
            was, became, stands = (each.get(key, ABSENT) for each in (before, after, belief))
            if was != became and stands not in (was, became):
                return self.expect(Undo(time), None)
            belief |= {key: was} if was != became else {}
        return self.expect(Undo(time), {k: each for k, each in belief.items() if each != ABSENT})

    def stored(self, transaction):
        query = question(f"{self.match()} return (v.name, v.length)", "..", transaction)
        found = [
            ((name.removeprefix(self.prefix), year), length)
            for row in self.wait(self.engine.run(*query)).result.rows
            for name, length in [row.value]
            for year in YEARS
            if any(piece.contains(parse_instant(str(year))) for piece in row.during)
        ]
        assert len(found) == len(dict(found))
        return dict(found)

    @invariant()
    def today_agrees(self):
        assert self.stored("now") == self.belief

    def teardown(self):
        for time, (before, after) in self.history.items():
            assert self.stored(format_timestamp(time - 1)) == before
            assert self.stored(format_timestamp(time)) == after


def test_the_store_agrees_with_the_model_on_both_axes(graph):
    graph.load(ontology_json=HARBOUR)
    engine, runs = Engine(lambda: Store(graph.location)), count()
    try:
        limits = settings(max_examples=12, stateful_step_count=20)
        run_state_machine_as_test(lambda: Writes(engine, next(runs)), settings=limits)
    finally:
        engine.close()
    assert len(graph.sql("TABLE hashql.transactions")) > 40
