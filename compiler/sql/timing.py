"""The axes of a query as SQL."""

from dataclasses import dataclass
from functools import cached_property

from compiler.sqltext.fragments import Fragment, joined, parameter, sql
from compiler.temporal.axes import Axes, Axis
from compiler.temporal.instants import format_timestamp, is_finite
from compiler.temporal.intervals import ALWAYS, Interval, IntervalSet

_COLUMNS = {Axis.DECISION: sql("decision_time"), Axis.TRANSACTION: sql("transaction_time")}


def range_text(interval: Interval) -> str:
    """An interval in the text form of `tstzrange`."""
    start, end = (format_timestamp(bound) if is_finite(bound) else "" for bound in interval)
    return f"[{start},{end})"


def window(axes: Axes) -> Fragment:
    return parameter(range_text(axes.window), "tstzrange")


def extent(version: Fragment, axes: Axes) -> Fragment:
    """Where a version lies on the variable axis."""
    if axes.variable is None:
        return window(axes)
    return sql("{}.{}", version, _COLUMNS[axes.variable])


def visible(version: Fragment, axes: Axes) -> Fragment:
    """True for a version that holds at the pinned instants and somewhere in the interval."""
    return joined(" AND ", Timing(axes, (axes.window,)).conditions(version))


@dataclass(frozen=True)
class Timing:
    axes: Axes
    wanted: IntervalSet
    """The parts of the interval for which rows are needed."""

    @property
    def is_timed(self) -> bool:
        return self.axes.variable is not None

    @cached_property
    def whole(self) -> Fragment:
        """What is wanted, as a multirange."""
        return parameter(f"{{{','.join(map(range_text, self.wanted))}}}", "tstzmultirange")

    @property
    def bounds(self) -> Fragment | None:
        """The same, unless it excludes nothing."""
        return self.whole if self.is_timed and self.wanted != (ALWAYS,) else None

    def conditions(self, version: Fragment, within: Fragment | None = None) -> list[Fragment]:
        """That a version holds at the pinned instants, and meets the time that is wanted."""
        found = [sql("{}.{} @> {}", version, *pin) for pin in self._pins]
        if within := within or self.bounds:
            found.append(sql("{} && {}", extent(version, self.axes), within))
        return found

    @cached_property
    def _pins(self) -> list[tuple[Fragment, Fragment]]:
        return [
            (column, parameter(format_timestamp(when), "timestamptz"))
            for axis, column in _COLUMNS.items()
            if not isinstance(when := self.axes.on(axis), Interval)
        ]


def history(version: Fragment) -> Fragment:
    """The members of a `History`, in microseconds. The entity began as its first belief had it."""
    first = sql(
        "FROM hashql.versions AS first WHERE first.entity = {}.entity"
        " ORDER BY lower(first.transaction_time), first.decision_time LIMIT 1",
        version,
    )
    instants = [
        sql("{}({}.{})", end, version, column)
        for column in _COLUMNS.values()
        for end in (sql("lower"), sql("upper"))
    ]
    instants += [sql("(SELECT lower(first.{}) {})", column, first) for column in _COLUMNS.values()]
    return joined(
        ", ", (sql("(extract(epoch FROM {}) * 1000000)::bigint", each) for each in instants)
    )
