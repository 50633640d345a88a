"""The sheets of an xlsx file, as their cells were last calculated."""

import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from functools import partial
from typing import Any
from zipfile import ZipFile

from compiler.diagnostics.wording import shortened
from compiler.values.numbers import plain_number
from studio.engine.threads import AbandonedError
from studio.errors import StudioError, refusal
from studio.files import InputFile
from studio.formats.archives import check_members
from studio.formats.import_options import ImportOptions
from studio.formats.tables.grids import Rows, grid_table
from studio.formats.tables.table import ROWS_IN_A_CHUNK, Table

_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+[0-9]+)"(?![^>]*t="str")[^>]*><f>[^<]*</f>(<v ?/>|<v></v>)?</c>'
)
_ESCAPED = re.compile("_x000([9AD])_")


def read_workbook(
    file: InputFile, options: ImportOptions, check_in: Callable[[], None]
) -> list[Table]:
    sheets = {name: rows for name, rows in _sheets(file, check_in) if rows.lines}
    if not sheets:
        raise refusal(file, None, "the file is empty")
    tables = []
    for name, rows in sheets.items():
        sheet = name if len(sheets) > 1 else None
        own = options.of(file, sheet)
        tables.append(grid_table(file, sheet, partial(_in_parts, rows), len(rows.lines), own))
    usable = [each for each in tables if {"id", "source"} & each.meanings.keys()]
    for table in tables if usable else ():
        if table not in usable:
            table.options = replace(table.options, is_skipped=True)
            table.note("It has no `id` or `source` column, and is left out.")
        elif len(usable) == 1 and not table.options.entity_type:
            table.options = replace(table.options, entity_type=file.stem)
    return tables


def _in_parts(rows: Rows) -> Iterator[Rows]:
    width = max(map(len, rows.cells))
    for start in range(0, len(rows.lines), ROWS_IN_A_CHUNK):
        part = slice(start, start + ROWS_IN_A_CHUNK)
        yield Rows(
            rows.lines[part], [[*row, *[""] * (width - len(row))] for row in rows.cells[part]]
        )


def _sheets(file: InputFile, check_in: Callable[[], None]) -> Iterator[tuple[str, Rows]]:
    from openpyxl import load_workbook  # slow to load, and seldom needed

    try:
        with file.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            _check_archive(file, ZipFile(stream))
            for sheet in load_workbook(stream, read_only=True, data_only=True).worksheets:
                if sheet.sheet_state == "visible":
                    yield sheet.title, _read_sheet(sheet, check_in)
    except (StudioError, AbandonedError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        cause = f"this is not a whole .xlsx workbook ({shortened(str(error), 80)})"
        raise refusal(file, None, f"{cause}; if it has a password, save it without") from None


def _check_archive(file: InputFile, archive: ZipFile) -> None:
    check_members(file, archive.infolist())
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and (
            found := _UNCALCULATED.search(archive.read(name))
        ):
            cause = f"the formula in {found[1].decode()} has no saved result"
            raise refusal(file, None, f"{cause}; open the file in a spreadsheet, and save it")


def _read_sheet(sheet: Any, check_in: Callable[[], None]) -> Rows:
    sheet.reset_dimensions()  # some writers claim too few rows, and some a million
    lines, rows = [], []
    for line, row in enumerate(sheet.rows, 1):
        check_in()
        cells = ["" if cell.value is None else _text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            lines.append(line)
            rows.append(cells)
    return Rows(lines, rows)


def _text(cell: Any) -> str:
    match cell.value:
        case bool(truth):
            return str(truth).lower()
        case int(number) if re.fullmatch("00+", cell.number_format):
            return str(number).zfill(len(cell.number_format))  # as a postcode is shown
        case int(number):
            return str(number)
        case float(number):
            # A spreadsheet shows 15 digits. One that could be a group of three gets a fourth.
            numeral = str(plain_number(Decimal(f"{number:.15g}")))
            return numeral + "0" * (numeral[-4:-3] == ".")
        case datetime() as moment:
            return moment.isoformat().removesuffix("T00:00:00")
        case date() | time() as moment:
            return moment.isoformat()
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), str(cell.value)).replace("\r\n", "\n")
