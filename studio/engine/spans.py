"""The intervals of many numbered owners, as arrays. Asking what holds at an instant is a mask."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from compiler.temporal.instants import BEGINNING, FOREVER, Instant
from compiler.temporal.intervals import Interval, IntervalSet

Integers: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Spans:
    """Sorted by owner, then by start."""

    owner: Integers
    start: Integers
    end: Integers

    @classmethod
    def of(cls, sets: Sequence[IntervalSet]) -> "Spans":
        """The owner of each set is its position."""
        counts = np.fromiter(map(len, sets), np.int64, len(sets))
        bounds = np.fromiter(chain.from_iterable(chain.from_iterable(sets)), np.int64)
        return cls(np.repeat(np.arange(len(sets)), counts), *bounds.reshape(-1, 2).T.copy())

    @classmethod
    def coalesced(cls, owner: Integers, start: Integers, end: Integers) -> "Spans":
        """Merges each owner's pieces, which may come in any order."""
        owners, instants = np.tile(owner, 2), np.concatenate([start, end])
        steps = np.repeat([1, -1], len(owner))
        # A start sorts before an end at the same instant, so touching pieces merge.
        order = np.lexsort((-steps, instants, owners))
        depth = np.cumsum(steps[order])
        opening, closing = order[(depth == 1) & (steps[order] == 1)], order[depth == 0]
        return cls(owners[opening], instants[opening], instants[closing])

    def meeting(self, when: Instant | Interval) -> Mask:
        """Over the pieces."""
        start, end = as_interval(when)
        return (self.start < end) & (start < self.end)

    def holding(self, when: Instant | Interval, owners: int) -> Mask:
        """Over the owners."""
        mask = np.zeros(owners, np.bool_)
        mask[self.owner[np.flatnonzero(self.meeting(when))]] = True
        return mask

    def only(self, pieces: Mask) -> "Spans":
        return Spans(self.owner[pieces], self.start[pieces], self.end[pieces])

    def clipped(self, when: Instant | Interval) -> "Spans":
        kept, (start, end) = self.only(self.meeting(when)), as_interval(when)
        return Spans(kept.owner, np.maximum(kept.start, start), np.minimum(kept.end, end))

    def is_inside(self, owners: Integers, instants: Integers) -> Mask:
        """Whether each instant lies in a piece of its owner, and not on the piece's edge."""
        own = len(self.owner)
        steps = np.repeat([-1, 0, 1], [own, len(owners), own])
        order = np.lexsort(
            (
                np.concatenate([self.end, instants, self.start]),
                np.concatenate([self.owner, owners, self.owner]),
            )
        )
        depth = np.empty(len(steps), np.int64)
        depth[order] = np.cumsum(steps[order])
        return depth[own : own + len(owners)] > 0

    def hulls(self, owners: int) -> tuple[Integers, Integers]:
        """Over the owners: each one's first start and last end."""
        first, last = np.full(owners, FOREVER), np.full(owners, BEGINNING)
        np.minimum.at(first, self.owner, self.start)
        np.maximum.at(last, self.owner, self.end)
        return first, last

    def pieces_of(self, owner: int) -> range:
        return range(self.owner.searchsorted(owner), self.owner.searchsorted(owner + 1))

    def interval(self, piece: int) -> Interval:
        return Interval(int(self.start[piece]), int(self.end[piece]))

    def intervals_of(self, owner: int) -> IntervalSet:
        return tuple(map(self.interval, self.pieces_of(owner)))


def as_interval(when: Instant | Interval) -> Interval:
    return when if isinstance(when, Interval) else Interval(when, when + 1)
