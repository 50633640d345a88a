"""Order and limit. One sort of all the pieces puts them in order at every instant."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import compress, islice

from compiler.diagnostics.wording import shortened
from compiler.plan.mir import Order
from compiler.stdlib.ordering import SortKey, sort_key
from compiler.stdlib.run import EvaluationError, Run
from compiler.temporal.instants import Instant
from compiler.temporal.intervals import Interval, IntervalSet, coalesce
from compiler.values.display import display
from compiler.vm.pieces import Demand, Row, Scope

_MOST_ROWS = 2**62


def ordered(run: Run, order: Order, rows: Iterable[Row]) -> Iterator[Row]:
    """Null comes last in either direction, and equal rows stay as they were."""

    def key(position: int, descending: bool, row: Row) -> tuple[bool, SortKey]:
        run.spend(1)
        return descending and row.value[position] is not None, sort_key(row.value[position])

    pieces = list(rows)
    for position, descending in reversed(list(enumerate(order.descending, 1))):
        pieces.sort(key=partial(key, position, descending), reverse=descending)
    for row in pieces:
        yield row.having(row.value[0], row.during)


def limited(
    run: Run, count: int, source: Callable[[Demand], Iterable[Row]], scope: Scope
) -> Iterator[Row]:
    if count < 0:
        message = f"a limit cannot be negative, and this is {shortened(display(count), 30)}"
        raise EvaluationError("evaluate::negative-limit", message)
    places = _Places(run, scope.during, count)
    rows, first = iter(source(places)), []
    for row in islice(rows, min(count, _MOST_ROWS)):
        yield row
        if not scope.moment:
            first.append(row.during)
    if scope.moment or len(first) < count or not count:
        return
    for during in first:
        places.take(during)
    while places.are_left and (later := next(rows, None)):
        if during := places.take(later.during):
            yield later.having(later.value, during)


class _Places:
    """The stretches of time in which fewer rows than the limit hold so far, in order."""

    def __init__(self, run: Run, during: IntervalSet, count: int) -> None:
        self._run, self.count = run, count
        self._starts, self._ends = [each.start for each in during], [each.end for each in during]
        self._free = [count] * len(during)

    @property
    def are_left(self) -> bool:
        return bool(self._free)

    def unmet(self) -> IntervalSet:
        return coalesce(map(Interval, self._starts, self._ends))

    def take(self, during: IntervalSet) -> IntervalSet:
        """One place wherever there is one. It gives that time."""
        starts, ends, free, taken = self._starts, self._ends, self._free, list[Interval]()
        for start, end in during:
            first = bisect_right(ends, start)
            if first == len(starts) or starts[first] >= end:
                continue
            self._cut(start)
            self._cut(end)
            first, last = bisect_left(starts, start), bisect_left(starts, end)
            self._run.spend(1 + (last - first) // 64)
            taken += map(Interval, starts[first:last], ends[first:last])
            free[first:last] = left = [places - 1 for places in free[first:last]]
            if 0 in left:
                for column in (starts, ends, free):
                    column[first:last] = compress(column[first:last], left)
        return coalesce(taken) if taken else ()

    def _cut(self, instant: Instant) -> None:
        place = bisect_right(self._ends, instant)
        if place < len(self._starts) and self._starts[place] < instant:
            self._starts.insert(place + 1, instant)
            self._ends.insert(place, instant)
            self._free.insert(place, self._free[place])
