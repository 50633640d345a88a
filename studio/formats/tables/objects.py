"""Tables of values that have types of their own, such as JSON's."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice, repeat
from typing import TypeAlias
from unicodedata import normalize

from compiler.diagnostics.wording import shortened
from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Json
from studio.errors import PROBLEMS_SHOWN, ImportRefusedError, Place, Problem, refusal
from studio.files import InputFile
from studio.formats.import_options import FileOptions, ImportOptions, table_name
from studio.formats.json_text import lines_of_objects, parse_storable_json, syntax_problem
from studio.formats.tables import numerals
from studio.formats.tables.cells import TRUTHS, exact_cell, quoted
from studio.formats.tables.table import ROWS_IN_A_CHUNK, Chunk, Table
from studio.formats.text_files import TextFile

Objects: TypeAlias = Callable[[], Iterable[tuple[int, Mapping[str, Json]]]]
"""Each with its line."""
MOST_COLUMNS = 2_000
_TITLES = {"nodes": "Node", "vertices": "Node", "edges": "Edge", "links": "Edge"}


def object_table(
    file: InputFile,
    sheet: str | None,
    objects: Objects,
    options: FileOptions,
    check_in: Callable[[], None],
) -> Table:
    """Keys that differ only in letter case are one column, unless an object has both."""
    positions, header, size = dict[str, int](), list[str](), 0
    for _, members in objects():
        check_in()
        size += 1
        for key in (each for each in members if each not in positions):
            others = (other for other in positions if other not in members)
            alike = (positions[other] for other in others if other.casefold() == key.casefold())
            positions[key] = next(alike, len(header))
            header += [normalize("NFC", key.strip())] * (positions[key] == len(header))
            if len(header) > MOST_COLUMNS:
                raise refusal(table_name(file, sheet), None, f"it has over {MOST_COLUMNS:,} keys")

    def chunks() -> Iterator[Chunk]:
        waiting = iter(objects())
        while own := list(islice(waiting, ROWS_IN_A_CHUNK)):
            columns = [[""] * len(own) for _ in header]
            for row, (_, members) in enumerate(own):
                for key, value in members.items():
                    columns[positions[key]][row] = typed_cell(value)
            yield Chunk([line for line, _ in own], columns)

    return Table(file, sheet, header, None, chunks, size, options, is_typed=True)


def typed_cell(value: Json) -> str:
    if not isinstance(value, str):
        return "" if value is None else dump_json(to_json(value))
    text = normalize("NFC", value)
    is_other = text[:1] in ("[", "{") or text.lower() in TRUTHS or numerals.PLAIN.fullmatch(text)
    return quoted(text) if is_other else text and exact_cell(text)


def read_json_lines(text: TextFile, options: FileOptions, check_in: Callable[[], None]) -> Table:
    def objects() -> Iterator[tuple[int, Mapping[str, Json]]]:
        problems: list[Problem] = []
        with text.open() as stream:
            for line, written in enumerate(stream, 1):
                if not written.strip() or len(problems) > PROBLEMS_SHOWN:
                    continue
                place = Place(str(text.file), line)
                try:
                    content = parse_storable_json(written)
                except ValueError as error:
                    problems.append(syntax_problem(place, written.rstrip(), error))
                    continue
                if isinstance(content, dict):
                    yield line, content
                else:
                    problems.append(Problem(place, _no_object(content)))
        if problems:
            raise ImportRefusedError(problems)

    table = object_table(
        text.file, None, objects, replace(options, encoding=text.encoding), check_in
    )
    if not table.size:
        raise refusal(text.file, None, "the file is empty")
    return table


def read_json_tables(
    file: InputFile, text: str, content: Json, options: ImportOptions, check_in: Callable[[], None]
) -> list[Table]:
    """Each array of objects is a table. One object that has an id is a table by itself."""
    if isinstance(content, dict) and {"id", "source"} & {key.lower() for key in content}:
        is_row = not _TITLES.keys() & content.keys()
        content, text = ([content], f"[{text}]") if is_row else (content, text)
    arrays, lines = dict(_arrays(content, ())), defaultdict[tuple[str, ...], list[int]](list)
    if not arrays:
        cause = "it has no array of objects, and is no ontology, subgraph or snapshot"
        raise refusal(file, None, cause)
    for path, line in lines_of_objects(text):
        lines[path].append(line)
    tables = []
    for path, array in arrays.items():
        sheet = path[-1] if path and (len(arrays) > 1 or path[-1] in _TITLES) else None
        for number, each in enumerate(array, 1):
            if not isinstance(each, dict):
                raise refusal(table_name(file, sheet), None, f"item {number}: {_no_object(each)}")
        own = options.of(file, sheet)
        own = replace(own, entity_type=own.entity_type or _TITLES.get(sheet or ""))
        rows = list(zip(chain(lines[path], repeat(0)), map(_unwrapped, array), strict=False))
        tables.append(object_table(file, sheet, rows.copy, own, check_in))
    return tables


def _arrays(content: Json, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], list[Json]]]:
    if isinstance(content, list) and any(isinstance(each, dict) for each in content):
        yield path, content
    elif isinstance(content, dict):
        for key, member in content.items():
            yield from _arrays(member, (*path, key))


def _unwrapped(row: Json) -> Mapping[str, Json]:
    """Cytoscape keeps an element's own values under `data`."""
    assert isinstance(row, dict)
    inner = row.get("data")
    is_wrapped = isinstance(inner, dict) and row.keys().isdisjoint(("id", "source"))
    return (
        inner if is_wrapped and isinstance(inner, dict) and inner.keys() & {"id", "source"} else row
    )


def _no_object(content: Json) -> str:
    return f"a row must be an object, but this is {shortened(dump_json(content))}"
