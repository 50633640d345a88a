"""Rows as CSV that is safe to open in a spreadsheet."""

import csv
import io
from typing import TextIO

from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Value
from studio.engine.result import Result

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def write_csv(result: Result, stream: TextIO) -> None:
    for cells in result.table(_cell):
        _write_row(cells, stream)


def _write_row(cells: list[str], stream: TextIO) -> None:
    # Told to end lines in a line feed, `csv` would leave a carriage return in a cell unquoted.
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    stream.write(line.getvalue().removesuffix("\r\n") + "\n")


def _cell(value: Value) -> str:
    data = to_json(value)
    if isinstance(data, str):
        # Text that starts with an apostrophe gets one too, so that dropping one always undoes this.
        return f"'{data}" if data.startswith(_FORMULA_STARTS) else data
    return "" if data is None else dump_json(data)
