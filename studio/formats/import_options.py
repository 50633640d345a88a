"""What a user can say about a file, by flags or in the wizard. What is left None is detected."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from studio.files import InputFile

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
    """What a time that is a number counts: from 1970, days as a spreadsheet does, or years."""

    SECONDS = "seconds"
    MILLISECONDS = "milliseconds"
    DAYS = "days"
    YEARS = "years"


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
    footer_rows: int | None = None
    """How many rows at the end are no data."""
    is_skipped: bool = False

    def over(self, general: "FileOptions") -> "FileOptions":
        said: dict[str, Any] = {
            name: each for name, each in vars(self).items() if each not in (None, {})
        }
        said["columns"] = {**general.columns, **self.columns}
        said["column_types"] = {**general.column_types, **self.column_types}
        said["is_skipped"] |= general.is_skipped
        return replace(general, **said)


@dataclass(frozen=True)
class ImportOptions:
    scopes: Mapping[str, FileOptions] = field(default_factory=dict)
    """By a file's name or path, by `name[sheet]`, or under empty text for all files."""
    reason: str = ""
    keeps_missing: bool = False
    is_trial: bool = False

    def of(self, file: InputFile, sheet: str | None = None) -> FileOptions:
        names, options = ["", file.name, str(file)], FileOptions()
        for name in (*names, *(table_name(each, sheet) for each in names[1:] if sheet)):
            options = self.scopes.get(name, FileOptions()).over(options)
        return options


def table_name(file: object, sheet: str | None) -> str:
    return f"{file}[{sheet}]" if sheet else str(file)
