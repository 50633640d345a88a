"""An edge list with no file of nodes creates its nodes."""

from collections.abc import Collection, Sequence

from compiler.ontology.ontology import Ontology
from compiler.temporal.instants import TimeError, format_timestamp, parse_instant
from studio.files import InputFile
from studio.formats.csv_table import CsvRow, CsvTable
from studio.formats.inference import is_inferable

_HEADER = ("id", "type", "transaction_from", "name")


def link_ends(tables: Sequence[CsvTable]) -> set[str]:
    """The ids that links refer to and that no row defines."""
    ends: set[str] = set()
    defined = {""}
    for table in tables:
        for row in table.rows:
            defined.add(table.cell(row, "id"))
            ends.update((table.cell(row, "source"), table.cell(row, "target")))
    return ends - defined


def implied_nodes(
    tables: Sequence[CsvTable], missing: Collection[str], ontology: Ontology
) -> list[CsvTable]:
    """A table of `Node`s for the missing ends, named by their ids.

    There is none if the files have nodes of their own, or links of a declared type: a missing end
    is then more likely a mistake.
    """
    rows = [(table, row) for table in tables for row in table.rows] if missing else []
    if not rows or not all(table.cell(row, "source") for table, row in rows):
        return []
    if not all(
        is_inferable(name, ontology) for name in {table.type_name(row) for table, row in rows}
    ):
        return []
    first_uses: dict[str, tuple[InputFile, int]] = {}
    for table, row in rows:
        for end in (table.cell(row, "source"), table.cell(row, "target")):
            if end in missing:
                first_uses.setdefault(end, (table.path, row.line))
    since = _start_of_history({table.cell(row, "transaction_from") for table, row in rows})
    meanings = {name: position for position, name in enumerate(_HEADER[:-1])}
    return [
        CsvTable(path, _HEADER, meanings, [len(meanings)], nodes)
        for path in dict.fromkeys(table.path for table in tables)
        if (
            nodes := [
                CsvRow(line, [end, "Node", since, end])
                for end, (used_in, line) in first_uses.items()
                if used_in == path
            ]
        )
    ]


def _start_of_history(cells: set[str]) -> str:
    try:
        return format_timestamp(min(map(parse_instant, cells - {""}))) if cells - {""} else ""
    except TimeError:
        return ""  # reading the link's own row reports it
