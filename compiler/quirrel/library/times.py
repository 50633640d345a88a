"""`std::time`. A time is ISO 8601 text. One with no zone is in UTC."""

import re
from calendar import monthrange
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, tzinfo
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from compiler.quirrel.library.functions import Pointwise, partial_function, whole
from compiler.stdlib.run import Run
from compiler.types.kinds import NUMBER, STRING, ListType, Type
from compiler.types.records import ANY_STRUCT
from compiler.values.kinds import StructValue

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MILLISECOND = timedelta(milliseconds=1)
_SPANS = {
    **{unit: timedelta(**{unit: 1}) for unit in ("weeks", "days", "hours", "minutes", "seconds")},
    "millis": _MILLISECOND,
}
_MONTHS = {"years": 12, "months": 1}
_MONTH = re.compile(r"\d{4}-\d\d")
_PERIOD = re.compile(
    r"P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?"
)
_DIRECTIVES = {
    "y": "%Y",
    "yy": "%y",
    "M": "%m",
    "MMM": "%b",
    "MMMM": "%B",
    "d": "%d",
    "D": "%j",
    "H": "%H",
    "h": "%I",
    "a": "%p",
    "m": "%M",
    "s": "%S",
    "S": "%f",
    "Z": "%z",
    "E": "%a",
    "EEEE": "%A",
}
_SEASONS = ((79, "winter"), (171, "spring"), (265, "summer"), (355, "fall"), (367, "winter"))


def moment(text: str) -> datetime:
    found = datetime.fromisoformat(f"{text}-01" if _MONTH.fullmatch(text) else text)
    return found if found.tzinfo else found.replace(tzinfo=UTC)


def _text(time: datetime) -> str:
    return time.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _zone(offset: str) -> tzinfo | None:
    if offset[:1] in "+-" or offset in ("Z", "UTC"):
        return moment(f"2000-01-01T00:00{offset.replace('UTC', 'Z')}").tzinfo
    try:
        return ZoneInfo(offset)
    except OSError:
        raise ValueError(offset) from None


def _parsed(text: str, pattern: str) -> str:
    """The pattern has Joda's letters, as in `dd.MM.yyyy HH:mm`."""

    def directive(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0].strip("'").replace("%", "%%")
        return _DIRECTIVES.get(found[0]) or _DIRECTIVES[found[1]]

    directives = re.sub(r"([A-Za-z])\1*|'[^']*'|%", directive, pattern)
    return _text(moment(datetime.strptime(text, directives).isoformat()))  # noqa: DTZ007


def _period(text: str) -> tuple[int, timedelta]:
    """Its months, and the rest."""
    if not ((found := _PERIOD.fullmatch(text)) and any(found.groups())):
        raise ValueError(text)
    years, months, *others = (int(each or 0) for each in found.groups())
    spans = zip(others, _SPANS.values(), strict=False)
    return 12 * years + months, sum((number * span for number, span in spans), timedelta())


def _range(run: Run, bounds: StructValue) -> list[str]:
    """From `start` by `step`, up to `end` and with it."""
    start, end, step = (str(bounds.fields[name]) for name in ("start", "end", "step"))
    first, last, (months, span), times = moment(start), moment(end), _period(step), list[str]()
    if not (months or span):
        raise ValueError(step)
    while (time := _months_later(first, months * len(times)) + span * len(times)) <= last:
        run.spend(20)
        times.append(_text(time))
    return times


def _months_later(time: datetime, months: int) -> datetime:
    year, month = divmod(12 * time.year + time.month - 1 + months, 12)
    return time.replace(year, month + 1, min(time.day, monthrange(year, month + 1)[1]))


def _plus(unit: str, text: str, count: Any) -> str:
    if unit in _MONTHS:
        return _text(_months_later(moment(text), whole(count) * _MONTHS[unit]))
    return _text(moment(text) + whole(count) * _SPANS[unit])


def _between(unit: str, first: str, second: str) -> int:
    """Whole units. It is negative if the second is the earlier."""
    start, end = moment(first), moment(second)
    if end < start:
        return -_between(unit, second, first)
    if unit not in _MONTHS:
        return (end - start) // _SPANS[unit]
    end = end.astimezone(start.tzinfo)
    months = 12 * (end.year - start.year) + end.month - start.month
    return (months - (_months_later(start, months) > end)) // _MONTHS[unit]


def _of_one(result: Type, read: Callable[[datetime], Any]) -> Pointwise:
    return partial_function((STRING,), result, lambda text: read(moment(text)))


def _cut(part: slice) -> Pointwise:
    return _of_one(STRING, lambda time: _text(time)[part])


def _day_of_year(time: datetime) -> int:
    return time.timetuple().tm_yday


_PARTS: dict[str, Callable[[datetime], int]] = {
    "year": lambda time: time.year,
    "quarter": lambda time: (time.month + 2) // 3,
    "monthOfYear": lambda time: time.month,
    "weekOfYear": lambda time: time.isocalendar().week,
    "weekOfMonth": lambda time: (time.day + time.replace(day=1).weekday() + 6) // 7,
    "dayOfYear": _day_of_year,
    "dayOfMonth": lambda time: time.day,
    "dayOfWeek": datetime.isoweekday,
    "hourOfDay": lambda time: time.hour,
    "minuteOfHour": lambda time: time.minute,
    "secondOfMinute": lambda time: time.second,
    "millisOfSecond": lambda time: time.microsecond // 1000,
    "getMillis": lambda time: (time - _EPOCH) // _MILLISECOND,
}
_CUTS = {
    "date": (0, 10),
    "yearMonth": (0, 7),
    "monthDay": (5, 10),
    "dateHour": (0, 13),
    "dateHourMinute": (0, 16),
    "dateHourMinuteSecond": (0, 19),
    "dateHourMinuteSecondMillis": (0, 23),
    "hourMinute": (11, 16),
    "hourMinuteSecond": (11, 19),
    "timeWithoutZone": (11, 23),
    "timeWithZone": (11, None),
    "timeZone": (23, None),
    "parseDateTimeFuzzy": (0, None),
}
_TWO = (STRING, STRING)
FUNCTIONS: dict[str, Pointwise] = {
    **{name: _of_one(NUMBER, read) for name, read in _PARTS.items()},
    **{name: _cut(slice(*bounds)) for name, bounds in _CUTS.items()},
    "season": _of_one(STRING, lambda t: next(s for end, s in _SEASONS if _day_of_year(t) < end)),
    "yearDayOfYear": _of_one(STRING, lambda time: f"{time.year:04}-{_day_of_year(time):03}"),
    "millisToISO": partial_function(
        (NUMBER, STRING),
        STRING,
        lambda millis, zone: _text((_EPOCH + whole(millis) * _MILLISECOND).astimezone(_zone(zone))),
    ),
    "changeTimeZone": partial_function(
        _TWO, STRING, lambda text, zone: _text(moment(text).astimezone(_zone(zone)))
    ),
    "parseDateTime": partial_function(_TWO, STRING, _parsed),
    "parsePeriod": partial_function((STRING,), STRING, lambda text: _period(text) and text),
    "range": partial_function((ANY_STRUCT,), ListType(STRING), _range, with_run=True),
    "minTimeOf": partial_function(_TWO, STRING, partial(min, key=moment)),
    "maxTimeOf": partial_function(_TWO, STRING, partial(max, key=moment)),
    **{
        f"{unit}Plus": partial_function((STRING, NUMBER), STRING, partial(_plus, unit))
        for unit in (*_MONTHS, *_SPANS)
    },
    **{
        f"{unit}Between": partial_function(_TWO, NUMBER, partial(_between, unit))
        for unit in (*_MONTHS, *_SPANS)
    },
}
