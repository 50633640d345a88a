"""What a user can say about a file, by flags or in the wizard. What is left None is detected."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

TIMES = ("decision_from", "decision_to", "transaction_from", "transaction_to")
MEANINGS = ("id", "type", "source", "target", *TIMES)
IGNORE = "ignore"


class Escape(StrEnum):
    """How a quote is written inside quotes."""

    DOUBLED = "doubled"
    BACKSLASH = "backslash"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class DateOrder(StrEnum):
    DAY_FIRST = "dmy"
    MONTH_FIRST = "mdy"
    YEAR_FIRST = "ymd"


class TimeUnit(StrEnum):
    """What a number in a column of times counts: since 1970, or days as a spreadsheet does."""

    SECONDS = "seconds"
    MILLISECONDS = "milliseconds"
    DAYS = "days"


class ColumnType(StrEnum):
    TEXT = "text"
    NUMBER = "number"
    BOOLEAN = "boolean"
    DATE = "date"
    """Text, respelt as ISO 8601."""
    LIST = "list"
    OBJECT = "object"


@dataclass(frozen=True)
class FileOptions:
    """A column is named by its header in any letter case, or by its number from 1."""

    encoding: str | None = None
    separator: str | None = None
    escape: Escape | None = None
    header_row: int | None = None
    """The line of a file or the row of a sheet, from 1."""
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    time_unit: TimeUnit | None = None
    entity_type: str | None = None
    """For rows that name no type, in place of the file's name."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """For a column: one of `MEANINGS`, `IGNORE`, or the name of a property."""
    column_types: Mapping[str, ColumnType] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    """The tables to take from a file that has several. With none given, all are taken."""
    by_sheet: Mapping[str, "FileOptions"] = field(default_factory=dict)
    """Options that stand in for these, for one table."""

    def of_sheet(self, sheet: str | None) -> "FileOptions":
        named = (each for name, each in self.by_sheet.items() if _same(name, sheet))
        return next(named, self)

    def takes(self, sheet: str | None) -> bool:
        return not (sheet and self.sheets) or any(_same(name, sheet) for name in self.sheets)


def _same(name: str, sheet: str | None) -> bool:
    return sheet is not None and name.casefold() == sheet.casefold()
