"""Dates and times as people write them. With no zone they are in UTC."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

import numpy as np

from compiler.diagnostics.wording import shortened
from compiler.temporal.instants import (
    DAY,
    EARLIEST,
    LATEST,
    SECOND,
    Instant,
    TimeError,
    parse_instant,
)
from studio.formats.import_options import DateOrder, TimeUnit

_MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan january januar janv janvier ene enero",
            "feb february februar févr février febrero",
            "mar march mär mrz märz mars marzo",
            "apr april avr avril abr abril",
            "may mai mayo",
            "jun june juni juin junio",
            "jul july juli juil juillet julio",
            "aug august août ago agosto",
            "sep sept september septembre septiembre",
            "oct october okt oktober octobre octubre",
            "nov november novembre noviembre",
            "dec december dez dezember déc décembre dic diciembre",
        ),
        1,
    )
    for name in names.split()
}
_CLOCK = (
    r"(?:(?:t|,? +(?:at )?)(?P<hour>\d\d?):(?P<minute>\d\d)(?P<seconds>:\d\d(?:[.,]\d+)?)?"
    r"\s?(?P<half>[ap]m)? ?(?:z|utc|gmt)?(?P<zone>[+-]\d\d(?::?\d\d)?)?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?", r"(?P<name>[^\W\d]{3,10})\.?"
_SPELLINGS = [
    re.compile(date + _CLOCK)
    for date in (
        r"(?P<year>\d{4})[-/.年] ?(?P<month>\d\d?)[-/.月] ?(?P<day>\d\d?)[.日]?",
        r"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?P=mark) ?(?P<year>\d{4}|\d\d)",
        rf"{_WEEKDAY}{_DAY}[- /](?:de )?{_MONTH},?[- /](?:de )?(?P<year>\d{{4}}|\d\d)",
        rf"{_WEEKDAY}{_MONTH} {_DAY},? (?P<year>\d{{4}})",
    )
]
NUMERAL = re.compile(r"-?[0-9]{1,19}([.,][0-9]{1,12})?([eE]\+?[0-9]{1,2})?")
PLAIN_CELLS = re.compile(
    r"(?a)(?:(?:[1-9]\d\d\d-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d{1,6})?Z)?)?\n)*+"
)
"""Each with a line feed after it."""
_SPREADSHEET_EPOCH = parse_instant("1899-12-30")
_LAST_OF_THIS_CENTURY = 68


def readings(text: str, is_expected: bool) -> dict[DateOrder, Instant]:
    """What it is in each order that fits. Unless a date `is_expected`, `1.2.10` is none."""
    spellings = (each.fullmatch(text.lower()) for each in _SPELLINGS if len(text) < 60)
    if not (found := next(filter(None, spellings), None)):
        return {}
    parts = found.groupdict()
    if "first" not in parts:
        month = parts.get("month") or _MONTHS.get(parts["name"], 0)
        days = dict.fromkeys(DateOrder, (parts["year"], month, parts["day"]))
    elif len(parts["year"]) == 2 and parts["mark"] != "/" and not is_expected:
        return {}
    else:
        first, second, year = parts["first"], parts["second"], parts["year"]
        days = {
            DateOrder.DAY_FIRST: (year, second, first),
            DateOrder.MONTH_FIRST: (year, first, second),
        }
        days |= {DateOrder.YEAR_FIRST: (first, second, year)} if len(first + year) == 4 else {}
    instants = {}
    for order, (year, month, day) in days.items():
        with suppress(TimeError):
            date = f"{_year(year):04}-{int(month):02}-{int(day):02}"
            instants[order] = parse_instant(date + _time_of_day(parts))
    return instants


def plain_instants(cells: Sequence[str], unbounded: Instant) -> list[Instant] | None:
    """A whole column at once, if it has only days and times in UTC as ISO 8601 spells them."""
    if not any(cells):
        return [unbounded] * len(cells)
    whole = "\n".join(cells) + "\n"
    if whole.count("\n") != len(cells) or not PLAIN_CELLS.fullmatch(whole):
        return None
    try:
        moments = np.array(
            whole.replace("Z", "").split("\n")[:-1] if "Z" in whole else cells, "M8[us]"
        )
    except ValueError:
        return None
    instants: list[Instant] = np.where(
        np.isnat(moments), unbounded, moments.view(np.int64)
    ).tolist()
    return instants


def usual(text: str, orders: dict[DateOrder, Instant]) -> dict[DateOrder, Instant]:
    """Without those that nobody would mean unless they said so."""
    rare = {DateOrder.YEAR_FIRST} if len(set(orders.values())) > 1 else set()
    rare |= {DateOrder.MONTH_FIRST} if rare and "." in text[:3] else set()
    return {order: each for order, each in orders.items() if order not in rare} or orders


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year <= _LAST_OF_THIS_CENTURY else 1900)


def _time_of_day(parts: dict[str, str]) -> str:
    if not parts["hour"]:
        return ""
    hour = int(parts["hour"])
    hour = hour % 12 + 12 * (parts["half"] == "pm") if parts["half"] and hour <= 12 else hour
    return f"T{hour:02}:{parts['minute']}{parts['seconds'] or ''}{parts['zone'] or ''}"


def from_numeral(text: str, unit: TimeUnit | None) -> Instant:
    """With no unit, its size tells: seconds reach 10**8 in 1973, and milliseconds 10**11."""
    number = Decimal(text.replace(",", "."))
    if unit is TimeUnit.YEARS or (not unit and 1000 <= number <= 9999 and number == int(number)):
        return parse_instant(f"{int(number):04}")
    if not unit and re.fullmatch("(1[5-9]|2[0-9])[0-9]{6}", text):
        with suppress(TimeError):
            return parse_instant(f"{text[:4]}-{text[4:6]}-{text[6:]}")
    if unit is TimeUnit.DAYS:
        instant = _SPREADSHEET_EPOCH + round(number * DAY / SECOND) * SECOND
    elif unit:
        instant = int(number * SECOND / (1 if unit is TimeUnit.SECONDS else 1000))
    elif abs(number) >= 10**8:
        instant = int(number * SECOND / 1000 ** ((number.adjusted() - 8) // 3))
    else:
        raise TimeError(
            f"`{text}` may count days as a spreadsheet does, or seconds since 1970;"
            " say which with --time-unit days or --time-unit seconds"
        )
    if not EARLIEST <= instant <= LATEST:
        raise TimeError(f"`{shortened(text)}` lies outside the years 1 to 9999")
    return instant
