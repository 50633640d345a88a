"""What all the cells of a column could be. One reading of a table settles how it is spelt."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from compiler.diagnostics.wording import shortened
from studio.errors import refusal
from studio.formats.import_options import TIMES, ColumnType, DateOrder, DecimalMark
from studio.formats.tables import dates, numerals
from studio.formats.tables.cells import MISSING, TRUTHS, cell_text
from studio.formats.tables.table import Table
from studio.store.records import picked, rows_by

_Choice = TypeVar("_Choice")
CLEAR_DECIMALS = re.compile(
    r"(?:(?:-?(?:0|[1-9][0-9]{0,17})(?:\.(?![0-9]{3}\n)[0-9]{1,18})?)?\n)*+"
)
"""Cells, each with a line feed after it. A point before three digits may be between thousands."""
_AMOUNT = re.compile(r"[$€£¥] ?-?[0-9][0-9.,]*|-?[0-9][0-9.,]*(\s?[%$€£¥]|\s[^\W\d]{1,3})")
_MOST_TYPES = 1_000
_OPENINGS = {"[": ColumnType.LIST, "{": ColumnType.OBJECT}


@dataclass
class Profile:
    filled: int = 0
    """Cells that surely have a value."""
    missing: int = 0
    types: set[ColumnType] = field(default_factory=set)
    marks: set[DecimalMark] = field(default_factory=lambda: set(DecimalMark))
    """Those under which each of its numbers can be read."""
    orders: set[DateOrder] = field(default_factory=lambda: set(DateOrder))
    has_fraction: bool = False
    first_text: str = ""

    def add(self, cells: Sequence[str], is_typed: bool) -> None:
        self.filled += len(cells) - cells.count("")
        if not any(cells) or (ColumnType.TEXT in self.types and not is_typed):
            return
        whole = "\n".join(cells) + "\n"
        if whole.count("\n") == len(cells) and CLEAR_DECIMALS.fullmatch(whole):
            self.types.add(ColumnType.NUMBER)
            self.marks -= {DecimalMark.COMMA} if "." in whole else set()
        elif whole.count("\n") == len(cells) and dates.PLAIN_CELLS.fullmatch(whole):
            self.types.add(ColumnType.DATE)
        else:
            for cell in dict.fromkeys(filter(None, cells)):
                if not is_typed and MISSING.fullmatch(cell):
                    self.missing += 1
                else:
                    self.types.add(self._typed(cell) if is_typed else self._evident(cell))

    def _typed(self, cell: str) -> ColumnType:
        if cell[0] in _OPENINGS:
            return _OPENINGS[cell[0]]
        if numerals.PLAIN.fullmatch(cell):
            return ColumnType.NUMBER
        return ColumnType.BOOLEAN if cell in TRUTHS else self._date_or_text(cell)

    def _evident(self, cell: str) -> ColumnType:
        if numbers := numerals.readings(cell, False):
            self.marks &= numbers.keys()
            self.has_fraction |= len(numbers) == 1 and "," in cell
            return ColumnType.NUMBER
        return ColumnType.BOOLEAN if cell.lower() in TRUTHS else self._date_or_text(cell)

    def _date_or_text(self, cell: str) -> ColumnType:
        if instants := dates.readings(cell, False):
            self.orders &= dates.usual(cell, instants).keys()
            return ColumnType.DATE
        self.first_text = self.first_text or cell_text(cell)
        return ColumnType.TEXT


class Survey:
    """It reads the table when first asked, which for a clean file of declared types is never."""

    def __init__(self, table: Table, on_rows: Callable[[int], None]) -> None:
        self.table, self._on_rows = table, on_rows
        self._rows: dict[str, int] = defaultdict(int)
        self._times = Profile()

    @cached_property
    def profiles(self) -> Mapping[tuple[str, int], Profile]:
        """By the name of a type and the position of a property's column."""
        table, profiles = self.table, defaultdict[tuple[str, int], Profile](Profile)
        for chunk in table.chunks():
            self._on_rows(len(chunk.lines))
            for name, rows in rows_by(table.names(chunk).types).items():
                self._rows[name] += len(rows)
                for position in table.properties:
                    profiles[name, position].add(
                        picked(chunk.columns[position], rows), table.is_typed
                    )
            if len(self._rows) > _MOST_TYPES:
                cause = f"its `type` column has over {_MOST_TYPES:,} different values"
                raise refusal(
                    table.name, None, f"{cause}; make it a property with --column type=kind"
                )
            for meaning in TIMES:
                self._add_times(table.texts(chunk, meaning))
        return profiles

    def _add_times(self, cells: Sequence[str]) -> None:
        for cell in set(cells):
            if not cell[:4].isdigit() and (instants := dates.readings(cell, True)):
                orders = self._times.orders & dates.usual(cell, instants).keys()
                self._times.orders = orders or self._times.orders  # the odd one is refused later

    @property
    def type_names(self) -> Iterable[str]:
        return self.rows if "type" in self.table.meanings else [self.table.title]

    @property
    def rows(self) -> Mapping[str, int]:
        """How many each type has."""
        _ = self.profiles
        return self._rows

    def types(self, name: str, position: int) -> set[ColumnType]:
        """What the column is inferred to hold. Only typed values can be of several."""
        profile, table = self.profiles[name, position], self.table
        if given := table.given_type(position):
            return {given}
        found = profile.types or {ColumnType.TEXT}
        if found == {ColumnType.DATE} and not profile.orders:
            return {ColumnType.TEXT}
        if len(found) == 1:
            is_odd = found == {ColumnType.NUMBER} and not self._may_be_numbers(profile)
            return {ColumnType.TEXT} if is_odd else found
        if not table.is_typed:
            return {ColumnType.TEXT}
        return {ColumnType.TEXT if each is ColumnType.DATE else each for each in found}

    def _may_be_numbers(self, profile: Profile) -> bool:
        """Beside decimal points `1,2` is a list, and `10.100.100.200` may be an address."""
        options = self.table.options
        if options.decimal or self.table.is_typed:
            return self.table.is_typed or options.decimal in profile.marks
        if profile.marks != {DecimalMark.COMMA} or options.separator == ";":
            return bool(profile.marks)
        return profile.has_fraction and DecimalMark.POINT not in self._marks

    @cached_property
    def _marks(self) -> set[DecimalMark]:
        """Those that some column of numbers shows."""
        numeric = (each for each in self.profiles.values() if each.types == {ColumnType.NUMBER})
        return {mark for each in numeric if len(each.marks) == 1 for mark in each.marks}

    def decimal_mark(self, name: str, position: int) -> DecimalMark | None:
        return _only(self.profiles[name, position].marks) or _only(self._marks)

    def date_order(self, name: str, position: int) -> DateOrder | None:
        """That of the column, or else of all the table's dates."""
        own = self.profiles.get((name, position), self._times)
        dated = [each for each in self.profiles.values() if each.types == {ColumnType.DATE}]
        common = self._times.orders.intersection(*(each.orders for each in dated if each.orders))
        return _only(own.orders) or _only(common)

    def remarks(self) -> Iterable[str]:
        """Why a column that has numbers, amounts or dates is text."""
        for (name, position), profile in self.profiles.items():
            is_mixed = _AMOUNT.fullmatch(profile.first_text) or (
                profile.first_text and profile.types & {ColumnType.NUMBER, ColumnType.DATE}
            )
            if (
                is_mixed
                and self.types(name, position) == {ColumnType.TEXT}
                and not self.table.given_type(position)
            ):
                example = shortened(profile.first_text, 30)
                yield f"`{self.table.header[position]}` is text, since it has `{example}`."


def _only(choices: set[_Choice]) -> _Choice | None:
    return next(iter(choices)) if len(choices) == 1 else None
