"""Shortest ways from one entity, breadth first, for all instants of the interval at once.

Of several shortest ways it takes the one whose links were stored first.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from typing import NamedTuple

from compiler.temporal.intervals import IntervalSet, clip, coalesce, piece_at, subtract
from compiler.values.kinds import Value
from compiler.vm.pieces import Moment, Row


class _Way(NamedTuple):
    end: int
    length: int
    during: IntervalSet
    link: Value = None
    before: "_Way | None" = None


class Search:
    """It goes only as far as it has been asked to."""

    def __init__(
        self, start: int, least: int, during: IntervalSet, steps: Callable[[int], Iterable[Row]]
    ) -> None:
        self._least, self._steps = least, steps
        self._waiting = deque[_Way]()
        self._seen: dict[tuple[int, int], IntervalSet] = defaultdict(tuple)
        self._found: dict[int, list[_Way]] = defaultdict(list)
        self._arrive(_Way(start, 0, during))

    def links_to(self, end: int, moment: Moment) -> list[Value]:
        """There must be a way at that moment."""
        while not piece_at(self._seen[end, self._least], moment.instant):
            way = self._waiting[0]
            for row in self._steps(way.end):
                link, far = row.value
                self._arrive(_Way(far, way.length + 1, clip(way.during, row.during), link, way))
            self._waiting.popleft()
        pieces = ((way, piece_at(way.during, moment.instant)) for way in self._found[end])
        way, piece = next((way, piece) for way, piece in pieces if piece)
        moment.end_by(piece.end)
        links = []
        while way.before:
            links.append(way.link)
            way = way.before
        return links[::-1]

    def _arrive(self, way: _Way) -> None:
        state = way.end, min(way.length, self._least)
        if fresh := subtract(way.during, self._seen[state]):
            self._seen[state] = coalesce((*self._seen[state], *fresh))
            self._waiting.append(way := way._replace(during=fresh))
            if way.length >= self._least:
                self._found[way.end].append(way)
