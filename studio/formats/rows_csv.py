"""Rows as CSV that is safe to open in a spreadsheet."""

import csv
from collections.abc import Iterable

from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Value
from studio.engine.result import Result
from studio.formats.tables.cells import spreadsheet_text


def csv_header(result: Result) -> str:
    return csv_lines([result.header(value_cell)])


def csv_rows(result: Result) -> str:
    return csv_lines(result.lines(value_cell))


class _Lines(list[str]):
    def write(self, line: str) -> None:
        # Told to end lines in a line feed, `csv` would leave a carriage return in a cell unquoted.
        self.append(line.removesuffix("\r\n") + "\n")


def csv_lines(rows: Iterable[list[str]], separator: str = ",") -> str:
    csv.writer(lines := _Lines(), delimiter=separator).writerows(rows)
    return "".join(lines)


def value_cell(value: Value) -> str:
    data = to_json(value)
    if isinstance(data, str):
        return spreadsheet_text(data)
    return "" if data is None else dump_json(data)
