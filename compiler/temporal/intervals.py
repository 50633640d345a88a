"""Half-open intervals, and sets of them."""

from collections.abc import Iterable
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
    both = (Interval(max(a.start, b.start), min(a.end, b.end)) for a in pieces for b in bounds)
    return tuple([piece for piece in both if piece.start < piece.end])


def split(pieces: IntervalSet, instant: Instant) -> tuple[IntervalSet, IntervalSet]:
    """What lies before the instant, and the rest."""
    if instant >= pieces[-1].end:
        return pieces, ()
    return clip(pieces, (Interval(BEGINNING, instant),)), clip(
        pieces, (Interval(instant, FOREVER),)
    )


def format_intervals(pieces: IntervalSet) -> str:
    return ", ".join(map(str, pieces))
