"""Groups and their aggregates. Each row joins its group's tallies, and later leaves them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from compiler.plan.mir import Group
from compiler.stdlib.ordering import SortKey, sort_key
from compiler.stdlib.run import Run
from compiler.temporal.instants import BEGINNING, FOREVER, Instant
from compiler.temporal.intervals import Interval, IntervalSet, clip, coalesce
from compiler.values.equality import key_of
from compiler.values.kinds import Value
from compiler.vm.pieces import Row

_Values = tuple[Value, ...]


def grouped(
    run: Run, group: Group, rows: Iterable[Row], during: IntervalSet, with_members: bool
) -> Iterator[Row]:
    """In the order of their keys."""
    found: dict[SortKey, _Tallies] = {(): _Tallies(run, group, ())} if group.of_nothing else {}
    for row in rows:
        keys = row.value[: group.key_count]
        run.measure(keys)
        if (place := tuple(map(sort_key, keys))) not in found:
            found[place] = _Tallies(run, group, keys)
        found[place].add(row.value[group.key_count :], row.during)
        if with_members:
            found[place].members.append(row)
    for place in sorted(found):
        tallies = found.pop(place)
        identity = key_of(tallies.keys)
        for results, pieces in tallies.results():
            if holding := clip(coalesce(pieces), during):
                yield Row((*tallies.keys, *results), holding, (), identity, tallies.members)


class _Tallies:
    def __init__(self, run: Run, group: Group, keys: _Values) -> None:
        self._run, self.keys, self._size = run, keys, int(group.of_nothing)
        self._tallies = [aggregate.tally() for aggregate in group.aggregates]
        self._changes: list[tuple[Instant, int, _Values]] = []
        self.members: list[Row] = []

    def add(self, values: _Values, during: IntervalSet) -> None:
        for start, end in during:
            if start == BEGINNING:
                self._change(1, values)
            else:
                self._changes.append((start, 1, values))
            if end != FOREVER:
                self._changes.append((end, -1, values))

    def _change(self, sign: int, values: _Values) -> None:
        self._run.spend(1)
        self._size += sign
        for tally, value in zip(self._tallies, values, strict=True):
            if value is not None:
                tally.change(self._run, value, sign)

    def results(self) -> Iterable[tuple[_Values, list[Interval]]]:
        values: dict[SortKey, _Values] = {}
        pieces: dict[SortKey, list[Interval]] = defaultdict(list)

        def note(start: Instant, end: Instant) -> None:
            if self._size:
                results = tuple([tally.result() for tally in self._tallies])
                values.setdefault(place := tuple(map(sort_key, results)), results)
                pieces[place].append(Interval(start, end))

        since, when = BEGINNING, itemgetter(0)
        for instant, changes in groupby(sorted(self._changes, key=when), when):
            note(since, instant)
            since = instant
            for _, sign, changed in changes:
                self._change(sign, changed)
        note(since, FOREVER)
        return zip(values.values(), pieces.values(), strict=True)
