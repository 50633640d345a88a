"""An element of a stream, with the time in which it holds."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from compiler.temporal.axes import Axes
from compiler.temporal.instants import BEGINNING, FOREVER, Instant
from compiler.temporal.intervals import ALWAYS, IntervalSet, clip, piece_at

THROUGHOUT: IntervalSet = (ALWAYS,)
_FEW = 24


class Row(Struct, gc=False):
    """At any instant, the rows that hold are the stream's elements, in the order they came in."""

    value: Any
    during: IntervalSet
    entities: tuple[int, ...] = ()
    """The store's numbers of what its pattern bound. In a result, of those in its value too."""
    identity: Hashable = ()
    """Its binding or its group. Rows that share it are one row at different times."""
    members: "Sequence[Row] | None" = ()
    """The rows that it sums up, if those are wanted. None if only PostgreSQL saw them."""

    def having(self, value: Any, during: IntervalSet) -> "Row":
        return Row(value, during, self.entities, self.identity, self.members)


@dataclass(slots=True)
class Moment:
    """An instant of the variable axis. What has been read there holds until the horizon."""

    instant: Instant = BEGINNING
    horizon: Instant = FOREVER

    def end_by(self, instant: Instant) -> None:
        self.horizon = min(self.horizon, instant)


class Demand(Protocol):
    """Of a limit over an interval, while it takes rows."""

    count: int

    def unmet(self) -> IntervalSet:
        """The time in which it has fewer than `count` so far."""


class Scope(NamedTuple):
    """The time for which a stream's rows are wanted."""

    axes: Axes
    during: IntervalSet = THROUGHOUT
    moment: Moment | None = None
    """With one, each row that holds there is given as holding throughout."""
    is_once: bool = False
    """Whether this is asked outside any loop, so that nothing need be kept."""
    most_pieces: int | None = None
    demand: "Demand | None" = None
    is_kept: bool = False
    """Whether every row will be held in memory at once, whatever the reader does."""

    @classmethod
    def whole(cls, axes: Axes) -> "Scope":
        return cls(axes, (axes.window,), None if axes.variable else Moment())

    def within(self, during: IntervalSet) -> "Scope":
        return Scope(self.axes, during, self.moment)


class Holdings:
    """Rows over a whole interval, to be asked for any part of it."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows

    def within(self, scope: Scope) -> Iterable[Row]:
        if not scope.axes.variable:
            return self.rows
        if scope.moment:
            scope.moment.end_by(self._changes[bisect_right(self._changes, scope.moment.instant)])
            return self.at(scope.moment.instant)
        clipped = ((row, clip(row.during, scope.during)) for row in self.rows)
        return (row.having(row.value, during) for row, during in clipped if during)

    def at(self, instant: Instant) -> Iterable[Row]:
        found: Iterable[Row]
        if len(self.rows) <= _FEW:
            found = (row for row in self.rows if piece_at(row.during, instant))
        else:
            places, starts, ends = self._arrays
            found = map(self.rows.__getitem__, places[(starts <= instant) & (instant < ends)])
        return (row.having(row.value, THROUGHOUT) for row in found)

    @cached_property
    def _changes(self) -> list[Instant]:
        bounds = {bound for row in self.rows for piece in row.during for bound in piece}
        return sorted(bounds | {FOREVER})

    @cached_property
    def _arrays(self) -> NDArray[np.int64]:
        pieces = [(place, *piece) for place, row in enumerate(self.rows) for piece in row.during]
        return np.array(pieces, np.int64).T.copy()
