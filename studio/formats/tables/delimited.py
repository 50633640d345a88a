"""CSV and its kin."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, islice

from studio.errors import Place, Problem
from studio.formats.import_options import Escape, FileOptions
from studio.formats.tables.grids import Rows, find_header, grid_table
from studio.formats.tables.table import ROWS_IN_A_CHUNK, Table
from studio.formats.text_files import TextFile

SEPARATORS = ",;\t|"
_LARGEST_CELL = 2**28
_ESCAPED = re.compile(r'\\(["\\])')
_QUOTE = "\ud800"
"""Stands for an escaped quote while a line is split. No text holds it."""
_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)


def read_delimited(
    text: TextFile, options: FileOptions, check_in: Callable[[], None], has_ids: bool = True
) -> Table:
    csv.field_size_limit(_LARGEST_CELL)
    separator = options.separator or _separator(text, options)
    escape = options.escape or _escape(text, separator, check_in)
    detected = replace(options, encoding=text.encoding, separator=separator, escape=escape)
    read = partial(_rows, text, separator, escape, ROWS_IN_A_CHUNK)
    table = grid_table(text.file, None, read, text.lines, detected, has_ids)
    table.notes |= dict.fromkeys(text.notes)
    return table


def _separator(text: TextFile, options: FileOptions) -> str:
    with text.open() as stream:
        if declared := _DECLARED.fullmatch(stream.readline(20)):
            return declared[1]

    def merit(separator: str) -> tuple[bool, int]:
        first = next(_rows(text, separator, Escape.BACKSLASH, 60 + (options.header_row or 0)))
        header = find_header(first, options)
        return (header.is_known, header.width) if header else (False, 0)

    return max(SEPARATORS, key=merit)


def _escape(text: TextFile, separator: str, check_in: Callable[[], None]) -> Escape:
    """A backslash before a quote may end a path, so it escapes only where that reads better."""

    def faults(escape: Escape) -> tuple[int, int]:
        widths, problems = set[int](), 0
        for rows in _rows(text, separator, escape, ROWS_IN_A_CHUNK):
            check_in()
            widths.update(map(len, rows.cells))
            problems += len(rows.problems)
        return problems, len(widths)

    return min(Escape, key=faults) if text.has_escaped_quote else Escape.DOUBLED


def _rows(text: TextFile, separator: str, escape: Escape, count: int) -> Iterator[Rows]:
    is_escaped = escape is Escape.BACKSLASH and text.has_escaped_quote
    with text.open() as stream:
        lines: Iterable[str] = map(_unescaped, stream) if is_escaped else stream
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        while True:
            first, rows, failure = reader.line_num + 1, list[list[str]](), None
            try:
                rows.extend(islice(reader, count))
            except csv.Error as error:
                failure = error
            starts: Sequence[int] = range(first, reader.line_num + 2)
            if failure or len(starts) != len(rows) + 1:
                starts = [
                    *accumulate((1 + "".join(row).count("\n") for row in rows), initial=first)
                ]
            if is_escaped:
                rows = [[cell.replace(_QUOTE, '"') for cell in row] for row in rows]
            place = Place(str(text.file), starts[-1])
            problems = [Problem(place, _cause(failure, place, reader.line_num))] if failure else []
            yield Rows(starts[:-1], rows, problems)
            if len(rows) < count:
                return


def _unescaped(line: str) -> str:
    return _ESCAPED.sub(lambda found: _QUOTE if found[1] == '"' else "\\", line)


def _cause(error: csv.Error, start: Place, reached: int) -> str:
    if "unexpected end" in str(error) or "field larger" in str(error):
        return "a quote opened in this row is never closed"
    if reached != start.line:
        return f"a quote opened in this row is never closed: the next one is on line {reached}"
    return 'text follows a closing quote; inside quotes, write a quote twice ("")'
