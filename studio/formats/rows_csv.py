"""Rows as CSV that is safe to open in a spreadsheet."""

import csv
from collections.abc import Iterable

from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Value
from studio.engine.result import Result

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def csv_header(result: Result) -> str:
    return _lines([result.header(_cell)])


def csv_rows(result: Result) -> str:
    return _lines(result.lines(_cell))


class _Lines(list[str]):
    def write(self, line: str) -> None:
        # Told to end lines in a line feed, `csv` would leave a carriage return in a cell unquoted.
        self.append(line.removesuffix("\r\n") + "\n")


def _lines(rows: Iterable[list[str]]) -> str:
    csv.writer(lines := _Lines()).writerows(rows)
    return "".join(lines)


def _cell(value: Value) -> str:
    data = to_json(value)
    if isinstance(data, str):
        # Text that starts with an apostrophe gets one too, so that dropping one always undoes this.
        return f"'{data}" if data.startswith(_FORMULA_STARTS) else data
    return "" if data is None else dump_json(data)
