"""An instant is a count of microseconds since 1970, UTC, so that arrays can hold it."""

import re
from datetime import UTC, datetime, timedelta
from typing import TypeAlias

Instant: TypeAlias = int

SECOND = 1_000_000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
YEAR = 365 * DAY

BEGINNING: Instant = -(2**62)
"""An unbounded start. It and `FOREVER` leave room for a difference to fit 64 bits."""
FOREVER: Instant = 2**62 - 1

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)
_YEAR_OR_MONTH = re.compile(r"([0-9]{4})(?:-([0-9]{2}))?")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([Tt ]|$)|[0-9]{8}[Tt]")


class TimeError(ValueError):
    """A time or an interval that cannot be read, or axes that do not fit together."""


def from_datetime(moment: datetime) -> Instant:
    return (moment - _EPOCH) // _MICROSECOND


def to_datetime(instant: Instant) -> datetime:
    return _EPOCH + instant * _MICROSECOND


EARLIEST = from_datetime(datetime.min.replace(tzinfo=UTC))
LATEST = from_datetime(datetime.max.replace(tzinfo=UTC))


def clock() -> Instant:
    return from_datetime(datetime.now(UTC))


def is_finite(instant: Instant) -> bool:
    return BEGINNING < instant < FOREVER


def parse_instant(text: str) -> Instant:
    """Reads a year, a month, a date or an ISO 8601 timestamp. Without a zone it is UTC."""
    text = text.strip()
    advice = "write it like 2019, 2019-06, 2019-06-01 or 2019-06-01T12:30:00Z"
    try:
        if short := _YEAR_OR_MONTH.fullmatch(text):
            moment = datetime(int(short[1]), int(short[2] or 1), 1, tzinfo=UTC)
        elif _DATE.match(text):
            moment = datetime.fromisoformat(text.upper())
        else:
            raise ValueError(advice)
    except ValueError as error:
        cause = advice if "isoformat" in str(error) else str(error)
        raise TimeError(f"`{text}` is not a time: {cause}") from None
    instant = from_datetime(moment if moment.tzinfo else moment.replace(tzinfo=UTC))
    if not EARLIEST <= instant <= LATEST:
        raise TimeError(f"`{text}` lies outside the years 1 to 9999")
    return instant


def format_timestamp(instant: Instant) -> str:
    """The full form, for programs: 2019-06-01T00:00:00Z."""
    return to_datetime(instant).isoformat().replace("+00:00", "Z")


def format_instant(instant: Instant) -> str:
    """The shortest form that reads back the same. An unbounded end is empty."""
    return format_timestamp(instant).removesuffix("T00:00:00Z") if is_finite(instant) else ""
