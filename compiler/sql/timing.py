"""The axes of a query as SQL."""

from compiler.sqltext.fragments import Fragment, joined, parameter, sql
from compiler.temporal.axes import Axes, Axis
from compiler.temporal.instants import format_timestamp, is_finite
from compiler.temporal.intervals import Interval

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
    conditions = []
    for axis, column in _COLUMNS.items():
        when = axes.on(axis)
        if isinstance(when, Interval):
            conditions.append(sql("{}.{} && {}", version, column, window(axes)))
        else:
            instant = parameter(format_timestamp(when), "timestamptz")
            conditions.append(sql("{}.{} @> {}", version, column, instant))
    return joined(" AND ", conditions)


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
