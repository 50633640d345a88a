"""Half-open intervals, and sets of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from compiler.temporal.instants import BEGINNING, FOREVER, Instant, format_instant


class Interval(NamedTuple):
    start: Instant
    end: Instant

    def contains(self, instant: Instant) -> bool:
        return self.start <= instant < self.end

    def __str__(self) -> str:
        return f"{format_instant(self.start)}..{format_instant(self.end)}"


ALWAYS = Interval(BEGINNING, FOREVER)
_START, _END = itemgetter(0), itemgetter(1)

IntervalSet: TypeAlias = tuple[Interval, ...]
"""Sorted, with no empty pieces and none that touch."""


def coalesce(pieces: Iterable[Interval]) -> IntervalSet:
    merged: list[Interval] = []
    for piece in sorted(pieces):
        if piece.start >= piece.end:
            continue
        if merged and piece.start <= merged[-1].end:
            merged[-1] = Interval(merged[-1].start, max(merged[-1].end, piece.end))
        else:
            merged.append(piece)
    return tuple(merged)


def clip(pieces: IntervalSet, bounds: IntervalSet) -> IntervalSet:
    """The instants that both have."""
    if len(pieces) < len(bounds):
        pieces, bounds = bounds, pieces
    if len(bounds) == 1 and bounds[0].start <= pieces[0].start and pieces[-1].end <= bounds[0].end:
        return pieces
    both = []
    for start, end in bounds:
        first = bisect_right(pieces, start, key=_END)
        for piece in pieces[first : bisect_left(pieces, end, first, key=_START)]:
            both.append(Interval(max(piece.start, start), min(piece.end, end)))
    return tuple(both)


def subtract(pieces: IntervalSet, others: IntervalSet) -> IntervalSet:
    bounds = [BEGINNING, *(bound for other in others for bound in other), FOREVER]
    gaps = map(Interval, bounds[::2], bounds[1::2])
    return clip(pieces, tuple([gap for gap in gaps if gap.start < gap.end]))


def piece_at(pieces: IntervalSet, instant: Instant) -> Interval | None:
    place = bisect_right(pieces, instant, key=_END)
    return pieces[place] if place < len(pieces) and pieces[place].start <= instant else None


def split(pieces: IntervalSet, instant: Instant) -> tuple[IntervalSet, IntervalSet]:
    """What lies before the instant, and the rest."""
    if instant >= pieces[-1].end:
        return pieces, ()
    before, after = Interval(BEGINNING, instant), Interval(instant, FOREVER)
    return clip(pieces, (before,)), clip(pieces, (after,))


def format_intervals(pieces: IntervalSet) -> str:
    return ", ".join(map(str, pieces))
