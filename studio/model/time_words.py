"""Times as people say them. Always UTC, and the same in every locale."""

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


def describe_axes(axes: Axes, playhead: Instant | None = None) -> str:
    """With the true date for `now`, since it goes into pictures that are read later."""
    times = (
        playhead if axis is axes.variable and playhead is not None else axes.on(axis)
        for axis in Axis
    )
    return describe_moment(*times)


def _phrase(when: Time | Interval) -> str:
    if when is NOW:
        return "now"
    if not isinstance(when, Interval):
        return f"on {spoken(when)}"
    bounds = zip(("from", "until"), when, strict=True)
    limits = " ".join(f"{word} {spoken(bound)}" for word, bound in bounds if is_finite(bound))
    return f"at some time {limits}" if limits else "at any time"
