"""A column as the values of a property, or as times."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Generic, TypeVar

from compiler.diagnostics.wording import shortened
from compiler.temporal.instants import (
    Instant,
    TimeError,
    format_instant,
    format_timestamp,
    parse_instant,
)
from compiler.values.kinds import Json
from studio.formats.import_options import ColumnType, DateOrder, DecimalMark
from studio.formats.json_text import parse_storable_json
from studio.formats.tables import dates, numerals
from studio.formats.tables.cells import MISSING, NULL, TRUTHS, cell_text, cell_texts, is_respelt
from studio.formats.tables.survey import CLEAR_DECIMALS, Survey
from studio.store.records import ABSENT, Cell

_Value = TypeVar("_Value")
KINDS = {
    ColumnType.TEXT: "string",
    ColumnType.DATE: "string",
    ColumnType.NUMBER: "number",
    ColumnType.BOOLEAN: "boolean",
    ColumnType.LIST: "array",
    ColumnType.OBJECT: "object",
}
_ANSWERS = TRUTHS | dict.fromkeys(("yes", "y", "t", "ja", "1"), True)
_ANSWERS |= dict.fromkeys(("no", "n", "f", "nein", "0"), False)
_UNBOUNDED = re.compile(rf"(?i)present|open|ongoing|∞|{MISSING.pattern.removeprefix('(?i)')}")
_RFC_3339 = re.compile(r"[0-9-]{10}T[0-9:]{8}(\.[0-9]+)?(Z|[+-][0-9:]{5})")
_REMEMBERED = 100_000


class Converted(dict[str, _Value], Generic[_Value]):
    """Cells and what they mean. A column repeats its cells, so each is read once."""

    def __init__(self, read: Callable[[str], _Value], otherwise: _Value) -> None:
        self._read, self._otherwise = read, otherwise
        self.causes: dict[str, str] = {}
        """Of the cells that could not be read."""

    def __missing__(self, cell: str) -> _Value:
        if len(self) > _REMEMBERED:
            self.clear()
        try:
            value = self[cell] = self._read(cell)
        except ValueError as error:
            self.causes[cell] = str(error)
            return self._otherwise
        return value


class Spelling:
    """How one column is written, for the rows of one type. Its methods raise `ValueError`."""

    def __init__(self, survey: Survey, type_name: str, position: int) -> None:
        self._survey, self._table, self._column = survey, survey.table, (type_name, position)
        self._name = self._table.header[position]

    def time(self, cell: str, unbounded: Instant) -> Instant:
        cell, unit = cell_text(cell), self._table.options.time_unit
        if cell[4:5] == "-":
            with suppress(TimeError):
                return parse_instant(cell)
        if not cell or _UNBOUNDED.fullmatch(cell):
            return unbounded
        if dates.NUMERAL.fullmatch(cell) and (unit or len(cell) != len("0800")):
            return dates.from_numeral(cell, unit)
        instant = self._date(cell)
        return parse_instant(shortened(cell)) if instant is None else instant

    def _date(self, cell: str) -> Instant | None:
        instants, order = dates.readings(cell, True), self._table.options.date_order
        if not instants or (len(instants) == len(DateOrder) and len(set(instants.values())) == 1):
            return next(iter(instants.values()), None)
        likely = dates.usual(cell, instants)
        if not order and not (order := self._survey.date_order(*self._column)):
            if len(set(likely.values())) == 1:
                return next(iter(likely.values()))
            raise ValueError(
                f"`{cell}` may have the day or the month first;"
                " say which with --date-order dmy or --date-order mdy"
            )
        if order not in instants:
            raise ValueError(f"`{cell}` is no date in the order {order}, which the others have")
        return instants[order]

    def date_text(self, cell: str, spell: Callable[[Instant], str]) -> Cell:
        """What is no date stays as it is, for validation to report."""
        if MISSING.fullmatch(cell):
            return self._missing(cell)
        if dates.NUMERAL.fullmatch(cell) and len(cell) > len("2020"):
            return spell(dates.from_numeral(cell, self._table.options.time_unit))
        return cell if (instant := self._date(cell)) is None else spell(instant)

    def number(self, cell: str) -> Json:
        numbers, options = numerals.readings(cell, True), self._table.options
        mark = DecimalMark.POINT if self._table.is_typed else options.decimal
        if not mark and len(set(numbers.values())) > 1:
            is_usual = "," not in cell and options.separator != ";"
            mark = self._survey.decimal_mark(*self._column)
            if not (mark := mark or (DecimalMark.POINT if is_usual else None)):
                raise ValueError(
                    f"`{cell}` may have a decimal mark or a mark between thousands;"
                    " say which is the decimal one with --decimal point or --decimal comma"
                )
        mark = mark or next(iter(numbers), DecimalMark.POINT)
        if mark is DecimalMark.COMMA and mark in numbers and "," in cell:
            self._table.note("Its numbers have a decimal comma.")
        return numbers.get(mark, cell)

    def _missing(self, cell: str) -> Cell:
        self._table.note(f"In `{self._name}`, `{cell}` is taken for no value.")
        return ABSENT

    def is_dates(self) -> bool:
        return self._survey.types(*self._column) == {ColumnType.DATE}

    def value(self, cell: str, kinds: Collection[str]) -> Cell:
        """The cell as one of `kinds`. If it is none it stays text, for validation to report."""
        text, may_be_text = cell_text(cell), "string" in kinds
        if may_be_text and text != cell:
            return text
        is_numeral = not may_be_text or numerals.PLAIN.fullmatch(text)
        if "number" in kinds and is_numeral and (number := self.number(text)) is not text:
            return number
        truths = TRUTHS if may_be_text else _ANSWERS
        if "boolean" in kinds and text.lower() in truths:
            return truths[text.lower()]
        if "null" in kinds and text == (NULL if may_be_text else "null"):
            return None
        if {"[": "array", "{": "object"}.get(text[:1]) in kinds:
            with suppress(ValueError):
                return parse_storable_json(text)
        return self._missing(text) if not may_be_text and MISSING.fullmatch(text) else text


class PropertyReader:
    def __init__(
        self,
        survey: Survey,
        type_name: str,
        position: int,
        kinds: frozenset[str],
        formats: Collection[object],
        finish: Callable[[Json], Json],
    ) -> None:
        self._spelling, self._table = Spelling(survey, type_name, position), survey.table
        self._given, self._formats, self._finish = self._table.given_type(position), formats, finish
        self._kinds = (kinds & {KINDS[self._given]} if self._given else None) or kinds
        self.converted = Converted[Cell](self._value, ABSENT)

    def read(self, cells: Sequence[str]) -> Sequence[Cell]:
        """Plain text and plain numbers, which most cells are, take no call each."""
        if self._kinds == {"string"} and not self._may_be_dates(cells):
            texts = cell_texts(cells)
            return (
                texts
                if all(cells)
                else [t if c else ABSENT for t, c in zip(texts, cells, strict=True)]
            )
        if self._kinds == {"number"} and self._table.options.decimal is not DecimalMark.COMMA:
            whole = "\n".join(cells) + "\n"
            if whole.count("\n") == len(cells) and CLEAR_DECIMALS.fullmatch(whole):
                number: Callable[[str], Json] = Decimal if "." in whole else int
                return [number(cell) if cell else ABSENT for cell in cells]
        return list(map(self.converted.__getitem__, cells))

    def _may_be_dates(self, cells: Sequence[str]) -> bool:
        if self._given or {"date", "date-time"} & set(self._formats):
            return self._given is not ColumnType.TEXT
        first = next((cell for cell in cells if cell and not MISSING.fullmatch(cell)), "")
        return bool(dates.readings(first, False))

    def _value(self, cell: str) -> Cell:
        spelling = self._spelling
        if not cell:
            return ABSENT
        if self._kinds != {"string"} or cell.startswith("'"):
            value = spelling.value(cell, self._kinds)
            return self._finish(value) if isinstance(value, list | dict) else value
        if "date-time" in self._formats:
            return cell if _RFC_3339.fullmatch(cell) else spelling.date_text(cell, format_timestamp)
        if len(cell) == len("2020-01-31") and cell[4] == cell[7] == "-":
            return cell
        is_meant = self._given or "date" in self._formats
        if is_meant or ((is_respelt(cell) or MISSING.fullmatch(cell)) and spelling.is_dates()):
            return spelling.date_text(cell, format_instant)
        return cell
