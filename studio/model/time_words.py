"""Times as people say them. Always UTC, and the same in every locale."""

from collections.abc import Mapping

from compiler.temporal.axes import NOW, Axes, Axis, Time
from compiler.temporal.instants import DAY, Instant, is_finite, to_datetime
from compiler.temporal.intervals import Interval

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def spoken(instant: Instant) -> str:
    moment = to_datetime(instant)
    day = f"{moment.day} {MONTHS[moment.month - 1]} {moment.year}"
    return f"{day}, {moment:%H:%M:%S} UTC" if instant % DAY else day


def describe_moment(decision: Time | Interval, transaction: Time | Interval) -> str:
    """For example: True on 1 June 2019, as believed on 1 January 2018."""
    return f"True {_phrase(decision)}, as believed {_phrase(transaction)}"


def describe_comparison(
    axis: Axis, baseline: Instant, times: Mapping[Axis, Time | Interval]
) -> str:
    span = f"from {spoken(baseline)} to {_phrase(times[axis]).removeprefix('on ')}"
    if axis is Axis.DECISION:
        return f"What changed {span}, as believed {_phrase(times[axis.other])}"
    return f"What was corrected {span}, of what is true {_phrase(times[axis.other])}"


def describe_axes(axes: Axes) -> str:
    return describe_moment(axes.decision, axes.transaction)


def describe_interval(interval: Interval) -> str:
    """For example: from 1 June 2019 until 1 July 2019. It is empty with no bounds."""
    bounds = zip(("from", "until"), interval, strict=True)
    return " ".join(f"{word} {spoken(bound)}" for word, bound in bounds if is_finite(bound))


def _phrase(when: Time | Interval) -> str:
    if when is NOW:
        return "now"
    if not isinstance(when, Interval):
        return f"on {spoken(when)}"
    limits = describe_interval(when)
    return f"at some time {limits}" if limits else "at any time"
