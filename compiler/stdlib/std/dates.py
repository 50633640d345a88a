"""`std::date` and `std::duration`. A date is a moment in UTC, and wraps its ISO 8601 text."""

import operator
from calendar import monthrange
from collections.abc import Callable
from datetime import datetime
from decimal import ROUND_HALF_EVEN, Decimal

from compiler.diagnostics.wording import printable, shortened
from compiler.stdlib.core import arithmetic
from compiler.stdlib.function import Function, always, function, linear, quick
from compiler.stdlib.module import module, newtype
from compiler.stdlib.run import EvaluationError, Run
from compiler.temporal import instants
from compiler.temporal.instants import Instant, TimeError
from compiler.types.kinds import INTEGER, NUMBER, STRING, optional
from compiler.values.kinds import Number, Wrapped
from compiler.values.numbers import EXACT, to_decimal, to_integer

DATE, DURATION = newtype("Date", STRING, shown=False), newtype("Duration", NUMBER)
_DATE, _DURATION = DATE.of(), DURATION.of()
_UNITS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
_add, _multiply = (
    arithmetic.exact(operator.add, EXACT.add),
    arithmetic.exact(operator.mul, EXACT.multiply),
)


def instant_of(date: Wrapped) -> Instant:
    return instants.parse_instant(date.value)


def _moment(date: Wrapped) -> datetime:
    return instants.to_datetime(instant_of(date))


def _out_of_range() -> EvaluationError:
    return EvaluationError(
        "evaluate::invalid-date", "the date would lie outside the years 1 to 9999"
    )


def _date_at(instant: Instant) -> Wrapped:
    if not instants.EARLIEST <= instant <= instants.LATEST:
        raise _out_of_range()
    return DATE(instants.format_instant(instant))


def parse_date(text: str) -> Wrapped | None:
    try:
        return _date_at(instants.parse_instant(text))
    except TimeError:
        return None


def _date_of(text: str) -> Wrapped:
    if date := parse_date(text):
        return date
    advice = (
        "write it like 2019, 2019-06-01 or 2019-06-01T12:30:00Z; `date::parse` gives null instead"
    )
    raise EvaluationError(
        "evaluate::invalid-date", f"`{printable(shortened(text))}` is not a date", advice
    )


def _shifted(sign: int) -> Callable[[Wrapped, Wrapped], Wrapped]:
    def shift(date: Wrapped, duration: Wrapped) -> Wrapped:
        seconds = to_decimal(duration.value)
        if seconds.copy_abs() > instants.FOREVER:
            raise _out_of_range()
        return _date_at(
            instant_of(date) + sign * to_integer(EXACT.scaleb(seconds, 6), ROUND_HALF_EVEN)
        )

    return shift


def _add_months(date: Wrapped, months: int) -> Wrapped:
    moment = _moment(date)
    year, month = divmod(moment.year * 12 + moment.month - 1 + months, 12)
    if not 1 <= year <= 9999:
        raise _out_of_range()
    day = min(moment.day, monthrange(year, month + 1)[1])
    return _date_at(instants.from_datetime(moment.replace(year, month + 1, day)))


def _between(start: Wrapped, end: Wrapped) -> Wrapped:
    return DURATION(EXACT.scaleb(Decimal(instant_of(end) - instant_of(start)), -6))


def _years_between(start: Wrapped, end: Wrapped) -> int:
    first, last = _moment(start), _moment(end)
    if last < first:
        return -_years_between(end, start)
    is_short = (last.month, last.day, last.time()) < (first.month, first.day, first.time())
    return last.year - first.year - is_short


def _part(name: str, summary: str, read: Callable[[datetime], int]) -> Function:
    return function(
        name, {"date": _DATE}, INTEGER, summary, quick(lambda date: read(_moment(date)))
    )


def _unit(name: str, seconds: int) -> tuple[Function, Function]:
    def make(run: Run, count: Number) -> Wrapped:
        return DURATION(_multiply(run, count, seconds))

    def measure(run: Run, duration: Wrapped) -> Number:
        return arithmetic.divide(run, duration.value, seconds)

    return (
        function(name, {"count": NUMBER}, _DURATION, f"That many {name}.", make),
        function(f"in_{name}", {"duration": _DURATION}, NUMBER, f"Its length in {name}.", measure),
    )


_SHIFT, _PAIR = {"date": _DATE, "duration": _DURATION}, {"start": _DATE, "end": _DATE}

DATES = module(
    "date",
    DATE.definition,
    function(
        "of",
        {"text": STRING},
        _DATE,
        "Reads a year, a month, a date or an ISO 8601 timestamp.",
        linear(_date_of),
        may_fail=always,
    ),
    function(
        "parse",
        {"text": STRING},
        optional(_DATE),
        "Like `of`, but null for a text that is no date.",
        linear(parse_date),
    ),
    function("now", {}, _DATE, "When the query started.", lambda run: _date_at(run.now)),
    function("text", {"date": _DATE}, STRING, "In ISO 8601.", quick(lambda date: date.value)),
    _part("year", "From 1 to 9999.", lambda moment: moment.year),
    _part("month", "From 1 to 12.", lambda moment: moment.month),
    _part("day", "From 1 to 31.", lambda moment: moment.day),
    _part("weekday", "From 1 for Monday to 7 for Sunday.", datetime.isoweekday),
    _part("hour", "From 0 to 23.", lambda moment: moment.hour),
    _part("minute", "From 0 to 59.", lambda moment: moment.minute),
    function("add", _SHIFT, _DATE, "That much later.", quick(_shifted(1)), may_fail=always),
    function("sub", _SHIFT, _DATE, "That much earlier.", quick(_shifted(-1)), may_fail=always),
    function(
        "add_months",
        {"date": _DATE, "months": INTEGER},
        _DATE,
        "The same day of another month, or the last day of a shorter one.",
        quick(_add_months),
        may_fail=always,
    ),
    function("between", _PAIR, _DURATION, "The time from one to the other.", quick(_between)),
    function("years_between", _PAIR, INTEGER, "In whole years, as an age.", quick(_years_between)),
)

DURATIONS = module(
    "duration",
    DURATION.definition,
    *(each for name, seconds in _UNITS.items() for each in _unit(name, seconds)),
    function(
        "add",
        {"left": _DURATION, "right": _DURATION},
        _DURATION,
        "One after the other.",
        lambda run, left, right: DURATION(_add(run, left.value, right.value)),
    ),
)
