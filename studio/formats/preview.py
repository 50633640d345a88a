"""What an import would make of each file, for the user to see and to change."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from compiler.diagnostics.wording import counted
from studio.errors import ImportRefusedError
from studio.files import InputFile
from studio.formats.import_options import ColumnType, FileOptions, ImportOptions
from studio.formats.sources import open_sources
from studio.formats.tables.cells import cell_text
from studio.formats.tables.survey import Survey
from studio.formats.tables.table import Chunk, Table

ROWS_SHOWN = 50
_CHUNKS_SURVEYED = 100


@dataclass(frozen=True)
class Preview:
    scope: str
    """Its key in `ImportOptions.scopes`."""
    about: str
    options: FileOptions
    """With what has been detected."""
    problem: str = ""
    size: int = 0
    title: str = ""
    """The type of a row that names none. It is empty for what is no table."""
    header: Sequence[str] = ()
    roles: Sequence[str] = ()
    types: dict[int, ColumnType] = field(default_factory=dict)
    """Of each column that is a property."""
    rows: Sequence[Sequence[str]] = ()

    @property
    def name(self) -> str:
        return Path(self.scope).name


def preview(
    files: Sequence[InputFile], options: ImportOptions, check_in: Callable[[], None]
) -> list[Preview]:
    """Those that are to be skipped are in it too."""
    shown = ImportOptions({k: replace(v, is_skipped=False) for k, v in options.scopes.items()})
    found: list[Preview] = []
    for file in files:
        sources, own = open_sources([file], shown, lambda _: check_in()), shown.of(file)
        found += [
            Preview(str(file), "It cannot be read", own, str(p)) for p in sources.problems[:1]
        ]
        for each in sources.hash_files:
            about = f"{each.kind}: {counted(len(each.types), 'type')}"
            about += f", {counted(len(each.entities), 'version')}" * bool(each.entities)
            found.append(Preview(each.name, about, own, size=len(each.entities)))
        found += [_of_table(table, check_in) for table in sources.tables]
    return found


def _of_table(table: Table, check_in: Callable[[], None]) -> Preview:
    chunks = (chunk for chunk in table.chunks() if chunk.lines)
    first, types = next(chunks, Chunk([], [])), dict[int, ColumnType]()
    rows = [[*map(cell_text, row)] for row in islice(zip(*first.columns, strict=True), ROWS_SHOWN)]
    start = replace(table, chunks=lambda: islice(table.chunks(), _CHUNKS_SURVEYED))
    survey, problem = Survey(start, lambda _: check_in()), table.header_problem()
    try:
        for position in table.properties:
            filled = (name for name in survey.rows if survey.profiles[name, position].filled)
            found = {each for name in filled for each in survey.types(name, position)}
            types[position] = table.given_type(position) or (
                found.pop() if len(found) == 1 else ColumnType.TEXT
            )
    except ImportRefusedError as error:
        problem = error.problems[0]
    is_links = table.starts_with_link()
    return Preview(
        table.name,
        "Links" if is_links else "Entities",
        table.options,
        problem.cause if problem else "",
        table.size,
        table.title,
        table.header,
        table.roles,
        types,
        rows,
    )
