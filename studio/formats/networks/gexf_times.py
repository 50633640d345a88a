"""GEXF's times as half-open intervals.

GEXF includes both bounds, so a time stands for the whole day, year or other unit that it names.
"""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta, tzinfo
from decimal import Decimal
from functools import cache
from zoneinfo import ZoneInfo

from compiler.diagnostics.wording import shortened
from compiler.temporal.instants import (
    BEGINNING,
    DAY,
    EARLIEST,
    FOREVER,
    LATEST,
    SECOND,
    Instant,
    TimeError,
    from_datetime,
    parse_instant,
    to_datetime,
)
from compiler.temporal.intervals import ALWAYS, Interval, IntervalSet, coalesce
from studio.formats.import_options import TimeUnit
from studio.formats.networks.attributes import INFINITY, NUMERAL
from studio.formats.networks.xml_tree import Element
from studio.formats.tables.dates import from_numeral

_LENGTHS = {"days": DAY, "seconds": SECOND, "milliseconds": SECOND // 1000}
_BOUNDS = ("start", "startopen", "end", "endopen", "timestamp")
_LISTED = re.compile(r"[^\s<>\[\](),;\"'][^<>\[\](),;\"']*")
_LISTED_INTERVAL = re.compile(r"([\[(])([^,;\[(]*),([^,;\])]*)([\])])")
_ZONE = re.compile(r"[Tt ].*([Zz]|[+-][0-9:]+)$")
_OFFSET = re.compile(r"(?:UTC|GMT)?([+-][0-9]{2}:?[0-9]{2})")


def numeric_times(graph: Element) -> Iterator[tuple[Decimal, int]]:
    """Each with its line."""
    for element in (graph, *graph.descendants()):
        listed = _LISTED.findall(f"{element.get('timestamps')};{element.get('intervals')}")
        for text in (*map(element.get, _BOUNDS), *listed):
            if (number := _number(text.strip())) is not None:
                yield number, element.line


def evident_unit(least: Decimal, most: Decimal) -> str | None:
    """None for small numbers, which may be steps of any length."""
    if least >= 1000 and most < 3000:
        return "years"
    largest = max(abs(least), abs(most))
    return "milliseconds" if largest >= 10**11 else "seconds" if largest >= 10**8 else None


def zone_called(name: str) -> tzinfo:
    try:
        if offset := _OFFSET.fullmatch(name):
            return datetime.strptime(offset[1], "%z").tzinfo or UTC
        return UTC if name in ("", "Z", "UTC", "GMT") else ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        raise TimeError(f"`{shortened(name)}` is not a known time zone") from None


class Clock:
    """Its methods raise `TimeError`."""

    def __init__(self, unit: str, zone: tzinfo, includes_ends: bool) -> None:
        self._unit, self._zone, self._includes_ends = unit, zone, includes_ends
        self._named = cache(self._read)

    def lifetime(self, element: Element) -> IntervalSet | None:
        """None if the element says nothing of it. Spells take the place of its own bounds."""
        spells = [*element.below("spells", "spell"), *element.below("slices", "slice")]
        pieces = [*map(self.interval, spells)]
        pieces += map(self._whole, _LISTED.findall(element.get("timestamps")))
        for opening, start, end, closing in _LISTED_INTERVAL.findall(element.get("intervals")):
            pieces.append(self._between(start, end, opening == "(", closing == ")"))
        if not pieces and any(map(element.get, _BOUNDS)):
            pieces = [self.interval(element)]
        return coalesce(pieces) if pieces else None

    def interval(self, element: Element) -> Interval:
        if timestamp := element.get("timestamp"):
            return self._whole(timestamp)
        (start, start_is_open), (end, end_is_open) = (
            _bound(element, side) for side in ("start", "end")
        )
        return self._between(start, end, start_is_open, end_is_open)

    def _between(self, start: str, end: str, start_is_open: bool, end_is_open: bool) -> Interval:
        first, last = self._named(start), self._named(end)
        if first == last != ALWAYS and not (start_is_open or end_is_open):
            return self._whole(start)
        is_included = self._includes_ends and not end_is_open
        interval = Interval(
            BEGINNING if first == ALWAYS else first.end if start_is_open else first.start,
            FOREVER if last == ALWAYS else last.end if is_included else last.start,
        )
        if interval.start >= interval.end:
            raise TimeError(f"from `{start.strip()}` to `{end.strip()}` no time passes")
        return Interval(interval.start, FOREVER) if interval.end > LATEST else interval

    def _whole(self, text: str) -> Interval:
        """A mere instant is given the rest of its second, so that it holds at all."""
        start, end = self._named(text)
        end = end if start < end else start - start % SECOND + SECOND
        return Interval(start, FOREVER if end > LATEST else end)

    def _read(self, text: str) -> Interval:
        """All the time that the text names, which for a time of day is none."""
        text = text.strip()
        if not text or INFINITY.fullmatch(text):
            return ALWAYS
        try:
            number = _number(text)
            named = self._written(text) if number is None else self._counted(number)
            if not EARLIEST <= named.start <= LATEST:
                raise OverflowError
        except TimeError:
            raise
        except (ArithmeticError, ValueError):
            raise TimeError(f"`{shortened(text)}` lies outside the years 1 to 9999") from None
        return named

    def _counted(self, number: Decimal) -> Interval:
        whole, is_whole = int(number), number == int(number)
        if length := _LENGTHS.get(self._unit):
            start = from_numeral(f"{number:f}", TimeUnit(self._unit))
            return Interval(start, start + (length if is_whole and length == DAY else 0))
        year = self._written(f"{whole:04}")
        start = year.start + int((number - whole) * (year.end - year.start))
        return year if is_whole else Interval(start, start)

    def _written(self, text: str) -> Interval:
        start = parse_instant(text)
        if _ZONE.search(text):
            return Interval(start, start)
        moment = to_datetime(start)
        if len(text) > len("yyyy-mm-dd"):
            return Interval(self._local(moment), self._local(moment))
        try:
            days = {len("yyyy"): 366, len("yyyy-mm"): 31}.get(len(text), 1)
            after = moment + timedelta(days)
            end = self._local(after if days == 1 else after.replace(day=1))
        except OverflowError:
            end = FOREVER
        return Interval(self._local(moment), end)

    def _local(self, moment: datetime) -> Instant:
        return from_datetime(moment.replace(tzinfo=self._zone))


def _number(text: str) -> Decimal | None:
    if len(text) > 40 or not NUMERAL.fullmatch(text) or len(text.lower().partition("e")[2]) > 3:
        return None
    return Decimal(text)


def _bound(element: Element, side: str) -> tuple[str, bool]:
    """`endopen` holds the time itself, or in some files says `true` of `end`."""
    opened = element.get(f"{side}open")
    if opened in ("", "true", "false"):
        return element.get(side), opened == "true"
    return opened, True
