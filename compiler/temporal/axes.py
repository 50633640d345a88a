"""Where a query stands in the two kinds of time."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, StrEnum
from typing import Final, NamedTuple, TypeAlias

from compiler.temporal.instants import (
    BEGINNING,
    FOREVER,
    Instant,
    TimeError,
    format_instant,
    parse_instant,
)
from compiler.temporal.intervals import ALWAYS, Interval


class Axis(StrEnum):
    DECISION = "decision"
    TRANSACTION = "transaction"

    @property
    def other(self) -> "Axis":
        return Axis.TRANSACTION if self is Axis.DECISION else Axis.DECISION


class Now(Enum):
    NOW = "now"


NOW: Final = Now.NOW
Time: TypeAlias = Instant | Now


class Period(NamedTuple):
    """An interval as it was asked for: either end may still be `now`."""

    start: Time = BEGINNING
    end: Time = FOREVER

    def resolve(self, now: Instant) -> Interval:
        interval = Interval(resolve_time(self.start, now), resolve_time(self.end, now))
        if interval.start >= interval.end:
            written = f"{format_time(self.start)}..{format_time(self.end)}"
            raise TimeError(f"the interval `{written}` is empty: it must end after it starts")
        return interval


When: TypeAlias = Time | Period


def resolve_time(time: Time, now: Instant) -> Instant:
    return now if time is NOW else time


def parse_time(text: str) -> Time:
    return NOW if text.strip().lower() == "now" else parse_instant(text)


def format_time(time: Time) -> str:
    return "now" if time is NOW else format_instant(time)


def parse_period(start: str, end: str) -> Period:
    """An empty side is unbounded."""
    return Period(
        parse_time(start) if start.strip() else BEGINNING,
        parse_time(end) if end.strip() else FOREVER,
    )


def parse_when(text: str) -> When:
    """Reads a time, or an interval `A..B`."""
    start, dots, end = text.partition("..")
    return parse_period(start, end) if dots else parse_time(text)


@dataclass(frozen=True, slots=True)
class Axes:
    """Axes with `now` filled in. At most one is an interval."""

    decision: Instant | Interval
    transaction: Instant | Interval
    now: Instant

    def on(self, axis: Axis) -> Instant | Interval:
        return self.decision if axis is Axis.DECISION else self.transaction

    @property
    def variable(self) -> Axis | None:
        if isinstance(self.decision, Interval):
            return Axis.DECISION
        return Axis.TRANSACTION if isinstance(self.transaction, Interval) else None

    @property
    def window(self) -> Interval:
        """The variable axis's interval. With both axes pinned, a row holds `ALWAYS`."""
        if isinstance(self.decision, Interval):
            return self.decision
        return self.transaction if isinstance(self.transaction, Interval) else ALWAYS

    def moved(self, changes: Iterable[tuple[Axis, Instant | Interval]]) -> "Axes":
        times = dict(changes)
        decision = times.get(Axis.DECISION, self.decision)
        transaction = times.get(Axis.TRANSACTION, self.transaction)
        # An interval needs no such limit: no belief changes after now, so each later instant
        # of it already reads as now does.
        if not isinstance(transaction, Interval):
            transaction = min(transaction, self.now)
        return Axes(decision, transaction, self.now)


@dataclass(frozen=True, slots=True)
class AxesRequest:
    decision: When = NOW
    transaction: When = NOW

    def __post_init__(self) -> None:
        if isinstance(self.decision, Period) and isinstance(self.transaction, Period):
            raise TimeError("only one axis can be an interval: pin the other to an instant")

    def resolve(self, now: Instant) -> Axes:
        times = (
            when.resolve(now) if isinstance(when, Period) else resolve_time(when, now)
            for when in (self.decision, self.transaction)
        )
        return Axes(now, now, now).moved(zip(Axis, times, strict=True))
