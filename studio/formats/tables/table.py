"""Cells as text, and what each column is for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from compiler.diagnostics.wording import listing, printable
from compiler.ontology.names import loose_key
from studio.errors import Place, Problem
from studio.files import InputFile
from studio.formats.import_options import IGNORE, MEANINGS, ColumnType, FileOptions, table_name
from studio.formats.tables.cells import cell_texts

_Said = TypeVar("_Said")
NO_TYPE = "(none)"
"""The type of a row that only names an entity, so that links can end at it."""
SEVERAL = " & "
"""Between the types of an entity that has several."""
ROWS_IN_A_CHUNK = 1024
_MEANINGS = {
    **{name.replace("_", ""): name for name in MEANINGS},
    "validfrom": "decision_from",
    "validto": "decision_to",
}
_DIRECTIONS = frozenset({"directed", "undirected", "mutual"})
"""What Gephi has in the `Type` of an edge."""


class Chunk(NamedTuple):
    lines: Sequence[int]
    columns: Sequence[Sequence[str]]
    """Each cell is in NFC, with no space around it."""
    problems: Sequence[Problem] = ()
    """Of the rows that are left out."""


class Names(NamedTuple):
    """The columns of a chunk that say what each row is."""

    ids: Sequence[str]
    types: Sequence[str]
    sources: Sequence[str]
    targets: Sequence[str]


def meaning_of(column: str) -> str | None:
    return _MEANINGS.get("".join(column.lower().replace("-", " ").replace("_", " ").split()))


def said_of(said: Mapping[str, _Said], position: int, name: str) -> _Said | None:
    """What an option says of a column, which it names by its number or its header."""
    keys = (key for key in said if key == str(position + 1) or loose_key(key) == loose_key(name))
    return next((said[key] for key in reversed(list(keys))), None)


def roles_of(header: Sequence[str], options: FileOptions) -> list[str]:
    """One of `MEANINGS`, `IGNORE`, or a property's name, which in quotes may be either."""
    given = [said_of(options.columns, *column) for column in enumerate(header)]
    given = [each and (meaning_of(each) or each) for each in given]

    def own(name: str) -> str:
        meaning = meaning_of(name)
        is_taken = meaning in given if meaning else name == IGNORE
        return f'"{name}"' if is_taken else meaning or name

    return [role or own(name) for role, name in zip(given, header, strict=True)]


def edge_id(source: str, target: str, number: str) -> str:
    """Graph tools count their edges from 0 in each file, and apart from their nodes."""
    return f"{source}>{target}#{number}"


@dataclass(eq=False)
class Table:
    file: InputFile
    sheet: str | None
    header: Sequence[str]
    header_line: int | None
    chunks: Callable[[], Iterator[Chunk]]
    size: int
    """About how many rows it has."""
    options: FileOptions
    """With what has been detected."""
    is_typed: bool = False
    """Whether its cells were made from values, so that their spelling needs no guess."""
    notes: dict[str, None] = field(default_factory=dict)
    """What the user should know of how it was read."""

    @cached_property
    def name(self) -> str:
        return table_name(self.file, self.sheet)

    @cached_property
    def title(self) -> str:
        """The type of a row that names none."""
        return self.options.entity_type or printable(self.sheet or self.file.stem)

    @cached_property
    def roles(self) -> list[str]:
        return roles_of(self.header, self.options)

    @cached_property
    def meanings(self) -> Mapping[str, int]:
        return {role: place for place, role in enumerate(self.roles) if role in MEANINGS}

    @cached_property
    def properties(self) -> Mapping[int, str]:
        others = (*MEANINGS, IGNORE, "")
        return {
            n: role.strip('"') or role for n, role in enumerate(self.roles) if role not in others
        }

    def starts_with_link(self) -> bool:
        first = next((chunk for chunk in self.chunks() if chunk.lines), None)
        return bool(first and self.texts(first, "source")[0])

    def given_type(self, position: int) -> ColumnType | None:
        return said_of(self.options.column_types, position, self.header[position])

    def note(self, text: str) -> None:
        self.notes[text] = None

    def problem(self, line: int | None, cause: str, position: int | None = None) -> Problem:
        column = None if position is None else self.header[position]
        return Problem(Place(self.name, line or None), cause, column)

    def header_problem(self) -> Problem | None:
        seen: dict[tuple[bool, str], str] = {}
        for position, role in enumerate(self.roles):
            key, name = (role in MEANINGS, loose_key(role)), self.header[position]
            if role not in ("", IGNORE) and key in seen:
                cause = f"the columns `{seen[key]}` and `{name}` are the same"
                return self.problem(
                    self.header_line, f"{cause}; rename one with --column {position + 1}=NAME"
                )
            seen[key] = name
        if ("source" in self.meanings) != ("target" in self.meanings):
            cause = "links need both a `source` and a `target` column"
            advice = "give --column NAME=target, or --column source=NAME if it is a property"
            return self.problem(self.header_line, f"{cause}; {advice}")
        if "id" not in self.meanings and "source" not in self.meanings:
            return self.problem(
                self.header_line,
                f"the header needs an `id` column, or `source` and `target`, but has"
                f" {listing(filter(None, self.header))}; say which they are, as with --column 1=id",
            )
        return None

    def names(self, chunk: Chunk) -> Names:
        ids, types, sources, targets = (self.texts(chunk, each) for each in MEANINGS[:4])
        if any(sources) and any(each.lower() in _DIRECTIONS for each in set(types)):
            if any(each.lower() == "undirected" for each in set(types)):
                self.note("Each undirected edge is one link, from its source to its target.")
            types = ["" if each.lower() in _DIRECTIONS else each for each in types]
            rows = zip(sources, targets, ids, strict=True)
            ids = [edge_id(*row) if row[2].isdigit() else row[2] for row in rows]
        types = types if all(types) else [each or self.title for each in types]
        return Names(ids, types, sources, targets)

    def texts(self, chunk: Chunk, meaning: str) -> Sequence[str]:
        position = self.meanings.get(meaning)
        return [""] * len(chunk.lines) if position is None else cell_texts(chunk.columns[position])
