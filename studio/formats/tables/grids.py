"""The table in a grid of text, which may have a title above it and a total below."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from operator import itemgetter
from typing import NamedTuple
from unicodedata import is_normalized, normalize

from compiler.diagnostics.wording import counted
from studio.errors import ImportRefusedError, Problem, refusal
from studio.files import InputFile
from studio.formats.import_options import MEANINGS, FileOptions, table_name
from studio.formats.tables import numerals
from studio.formats.tables.cells import MISSING
from studio.formats.tables.table import Chunk, Table, roles_of

_LOOKED_AT = 60
_TOTAL = re.compile(
    r"(?i)((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totale|totaal|итого|合计|合計):?"
)
_UNIT = re.compile(r"[\[(].{1,12}[\])]|[^\w\s]{1,2}[CF]?|[a-zµ/²³]{1,4}|[A-Z]{3}")
_JOINED_WORDS = re.compile(r"[^\W\d]\xa0[^\W\d]")
_FENCE = "```"


class Rows(NamedTuple):
    lines: Sequence[int]
    cells: Sequence[Sequence[str]]
    problems: Sequence[Problem] = ()


class Header(NamedTuple):
    is_known: bool
    """Whether it has the columns that name a row."""
    width: int
    line: int
    names: list[str]


def find_header(rows: Rows, options: FileOptions, has_ids: bool = True) -> Header | None:
    """The first of the widest rows that could be one. With `has_ids`, one that names them."""
    found: list[Header] = []
    for line, cells in zip(rows.lines, rows.cells, strict=True):
        if len(found) == _LOOKED_AT or line > (options.header_row or line):
            break
        names = [normalize("NFC", cell.strip().lstrip("\ufeff")) for cell in cells]
        if any(names) and line >= (options.header_row or 0):
            named = {key: role for key, role in options.columns.items() if not key.isdigit()}
            roles = roles_of(names, replace(options, columns=named))
            is_known = has_ids and ("id" in roles or {"source", "target"} <= set(roles))
            found.append(Header(is_known, sum(map(bool, names)), line, names))
    if known := [each for each in found if each.is_known]:
        widest = max(each.width for each in found)
        return next((each for each in known if 2 * each.width > widest), known[0])
    return next((each for each in found if 2 * each.width > max(h.width for h in found)), None)


def grid_table(
    file: InputFile,
    sheet: str | None,
    read: Callable[[], Iterator[Rows]],
    size: int,
    options: FileOptions,
    has_ids: bool = True,
) -> Table:
    first = next(read(), Rows([], []))
    if not (header := find_header(first, options, has_ids)):
        if first.problems:
            raise ImportRefusedError(first.problems)
        cause = f"row {options.header_row} is empty" if options.header_row else "the file is empty"
        raise refusal(table_name(file, sheet), None, cause)

    def chunks() -> Iterator[Chunk]:
        return _Body(table).chunks(read())

    detected = replace(options, header_row=header.line)
    table = Table(file, sheet, header.names, header.line, chunks, size, detected)
    above = (
        cells for line, cells in zip(first.lines, first.cells, strict=True) if line < header.line
    )
    if any(
        cell.strip() and not cell.startswith(("sep=", _FENCE)) for cells in above for cell in cells
    ):
        table.note(f"The header is on line {header.line}, and what is above it is left out.")
    return table


class _Body:
    def __init__(self, table: Table) -> None:
        self._table, self._width = table, len(table.header)
        self._needed = max(place + 1 for place, name in enumerate(table.header) if name)

    def chunks(self, parts: Iterator[Rows]) -> Iterator[Chunk]:
        """The last rows are held back until it is known whether they end the table."""
        start, held = self._table.header_line or 0, (self._table.options.footer_rows or 0) + 2
        lines, rows, problems = list[int](), list[Sequence[str]](), list[Problem]()
        for part in parts:
            if len(rows) > held:
                yield self._chunk(lines[:-held], rows[:-held], [])
                del lines[:-held], rows[:-held]
            is_first, kept = not rows, _filled_below(part, start)
            lines += kept.lines
            rows += kept.cells
            if is_first and rows[1:] and self._is_units(rows[0], rows[1]):
                self._table.note(f"Line {lines[0]} gives units, and is left out.")
                del lines[0], rows[0]
            problems += part.problems
        end = len(rows) - self._footer(lines, rows)
        yield self._chunk(lines[:end], rows[:end], problems)

    def _is_units(self, row: Sequence[str], below: Sequence[str]) -> bool:
        """It names no entity, and has only the likes of `kg`, `%` or `[m/s]`.

        With no id to miss, short words could be data. They then have to stand over numbers.
        """
        cells = zip(self._table.roles, map(str.strip, row), below, strict=False)
        return all(
            role not in MEANINGS
            and _UNIT.fullmatch(cell)
            and (
                self._table.meanings
                or (numerals.readings(under, True) and not MISSING.fullmatch(cell))
            )
            for role, cell, under in cells
            if cell
        )

    def _footer(self, lines: list[int], rows: list[Sequence[str]]) -> int:
        if (given := self._table.options.footer_rows) is not None:
            return min(given, len(rows))
        filled = [cell for cell in map(str.strip, rows[-1]) if cell] if rows else []
        words = [cell for cell in filled if not numerals.readings(cell, True)]
        if len(words) == 1 and _TOTAL.fullmatch(words[0]) and filled[1:] and rows[1:]:
            advice = "To import it, give --footer-rows 0."
            self._table.note(f"Line {lines[-1]} is a row of totals, and is left out. {advice}")
            return 1
        return int(filled == [_FENCE])

    def _chunk(self, lines: list[int], rows: list[Sequence[str]], problems: list[Problem]) -> Chunk:
        table, width = self._table, self._width
        if set(map(len, rows)) - {width}:
            fit = [len(row) >= self._needed and not "".join(row[width:]).strip() for row in rows]
            problems += [self._ragged(lines[n], rows[n]) for n, fits in enumerate(fit) if not fits]
            lines = list(compress(lines, fit))
            rows = [[*row, *[""] * width][:width] for row in compress(rows, fit)]
        columns = [_tidied(column) for column in zip(*rows, strict=True)] or [[]] * width
        for position, column in enumerate(columns):
            if table.roles[position] in MEANINGS:
                continue
            if "\xa0" in (whole := "".join(column)) and _JOINED_WORDS.search(whole):
                table.note(
                    f"`{table.header[position]}` has no-break spaces, which stay as they are."
                )
            if not table.roles[position] and whole:
                cause = f"column {position + 1} has a value but no name"
                advice = f"give --column {position + 1}=NAME or --column {position + 1}=ignore"
                problems.append(table.problem(next(compress(lines, column)), f"{cause}; {advice}"))
        return Chunk(lines, columns, problems)

    def _ragged(self, line: int, row: Sequence[str]) -> Problem:
        cause = f"this row has {counted(len(row), 'cell')}, but the header has {self._width}"
        advice = "; a cell with the separator in it needs quotes" * (len(row) > self._width)
        return self._table.problem(line, cause + advice)


def _filled_below(rows: Rows, line: int) -> Rows:
    with suppress(IndexError):
        if rows.lines[0] > line and all(map(str.strip, map(itemgetter(0), rows.cells))):
            return rows
    are_kept = [
        n > line and "".join(row).strip() for n, row in zip(rows.lines, rows.cells, strict=True)
    ]
    return Rows([*compress(rows.lines, are_kept)], [*compress(rows.cells, are_kept)])


def _tidied(column: Sequence[str]) -> Sequence[str]:
    whole = f"|{'|'.join(column)}|"
    if whole.isascii() and not any(map(whole.__contains__, ("| ", " |", "\t", "\n"))):
        return column
    cells = list(map(str.strip, column))
    return cells if is_normalized("NFC", whole) else [normalize("NFC", cell) for cell in cells]
