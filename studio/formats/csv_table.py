"""Reads a CSV file into cells, and finds the columns that have a meaning."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from compiler.diagnostics.wording import printable
from compiler.ontology.names import loose_key
from studio.errors import ImportRefusedError, Place, Problem
from studio.files import InputFile, read_text
from studio.formats.csv_cells import cell_text

_MEANINGS = {
    **{name: name for name in ("id", "type", "source", "target")},
    **{
        f"{axis}_{end}": f"{axis}_{end}"
        for axis in ("decision", "transaction")
        for end in ("from", "to")
    },
    "valid_from": "decision_from",
    "valid_to": "decision_to",
}
NO_TYPE = "(none)"
"""The type of a row that only names an entity, so that links can end at it."""
_SEPARATORS = ",;\t|"
_LARGEST_CELL = 2**28


class CsvRow(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class CsvTable:
    path: InputFile
    header: Sequence[str]
    meanings: dict[str, int]
    """The position of each column that has a meaning, under its standard name."""
    property_columns: Sequence[int]
    rows: Sequence[CsvRow]

    def cell(self, row: CsvRow, meaning: str) -> str:
        position = self.meanings.get(meaning)
        return "" if position is None else cell_text(row.cells[position])

    def type_name(self, row: CsvRow) -> str:
        return self.cell(row, "type") or self._file_title

    @cached_property
    def _file_title(self) -> str:
        return printable(self.path.stem)  # a file's name need not be valid Unicode

    def place(self, row: CsvRow) -> Place:
        return Place(str(self.path), row.line)


def meaning_of(column: str) -> str | None:
    return _MEANINGS.get("_".join(column.lower().replace("-", " ").split()))


def read_table(path: InputFile) -> CsvTable:
    def refusal(line: int | None, cause: str) -> ImportRefusedError:
        return ImportRefusedError([Problem(Place(str(path), line), cause)])

    rows = _rows(path, read_text(path))
    if (first := next(rows, None)) is None:
        raise refusal(None, "the file is empty")
    header = [name.strip() for name in first.cells]
    meanings: dict[str, int] = {}
    properties: dict[str, int] = {}
    for position, name in enumerate(header):
        meaning = meaning_of(name)
        table, key = (meanings, meaning) if meaning else (properties, loose_key(name))
        if name and table.setdefault(key, position) != position:
            raise refusal(
                first.line, f"the columns `{header[table[key]]}` and `{name}` are the same"
            )
    if ("source" in meanings) != ("target" in meanings):
        raise refusal(first.line, "links need both a `source` and a `target` column")
    if "id" not in meanings and "source" not in meanings:
        raise refusal(first.line, "the header needs an `id` column, or `source` and `target`")

    unnamed = [position for position, name in enumerate(header) if not name]
    body = list(rows)
    for line, cells in body:
        if len(cells) < len(header) or any(cells[len(header) :]):
            raise refusal(
                line, f"this row has {len(cells)} cells, but the header has {len(header)}"
            )
        for position in unnamed:
            if cells[position].strip():
                raise refusal(line, f"column {position + 1} has a value but no name")
    return CsvTable(path, header, meanings, list(properties.values()), body)


def _rows(path: InputFile, text: str) -> Iterator[CsvRow]:
    """The rows that are not blank, each with the line that it starts on."""
    first_line = text.lstrip().partition("\n")[0]
    csv.field_size_limit(_LARGEST_CELL)
    separator = max(_SEPARATORS, key=first_line.count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                yield CsvRow(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        unclosed = "unexpected end" in str(error)
        cause = (
            "a quote opened in this row is never closed"
            if unclosed
            else 'text follows a closing quote; inside quotes, write a quote twice ("")'
        )
        raise ImportRefusedError([Problem(Place(str(path), line), cause)]) from None
