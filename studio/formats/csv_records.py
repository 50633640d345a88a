"""Turns the rows of the CSV layout into versions."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from compiler.diagnostics.wording import listing, nearest
from compiler.ontology.matching import properties_called, types_called, with_urls
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import Shape, base_url
from compiler.ontology.validation import Validator
from compiler.temporal.instants import BEGINNING, FOREVER, Instant, TimeError, parse_instant
from compiler.temporal.intervals import ALWAYS, Interval
from compiler.values.json import dump_json
from compiler.values.kinds import Json
from studio.errors import Problem
from studio.formats.csv_cells import cell_value
from studio.formats.csv_table import NO_TYPE, CsvRow, CsvTable
from studio.store.records import VersionRecord


class _RowError(Exception):
    def __init__(self, cause: str, column: str | None = None) -> None:
        self.cause, self.column = cause, column


@dataclass(frozen=True, slots=True)
class _Column:
    key: str
    slot: Shape
    kinds: frozenset[str]


class RecordReader:
    """One serves all the files of an import."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._validator = Validator(ontology)
        self._unnamed_links: Counter[str] = Counter()
        # A file repeats a few types, columns and times very often.
        self._type = cache(self._find_type)
        self._column = cache(self._find_column)
        self._instant = cache(parse_instant)

    def read(self, table: CsvTable) -> Iterator[VersionRecord | Problem]:
        for row in table.rows:
            try:
                yield self._record(table, row)
            except _RowError as error:
                yield Problem(table.place(row), error.cause, error.column)

    def _record(self, table: CsvTable, row: CsvRow) -> VersionRecord:
        source, target = table.cell(row, "source"), table.cell(row, "target")
        if bool(source) != bool(target):
            raise _RowError("a link needs both ends", "target" if source else "source")
        ends = (source, target) if source else None
        if table.type_name(row) == NO_TYPE and (name := table.cell(row, "id")):
            if any(row.cells[position].strip() for position in table.property_columns):
                raise _RowError(f"a row of the type `{NO_TYPE}` can have no properties", "type")
            return VersionRecord(table.place(row), name, (), ends, {}, ALWAYS, None)
        type_url = self._type(table.type_name(row))
        if isinstance(type_url, _RowError):
            named = table.cell(row, "type")
            advice = "" if named else " (with no `type` column, the file's name is the type)"
            raise _RowError(type_url.cause + advice, "type" if named else None)
        properties: dict[str, Json] = {}
        for position in table.property_columns:
            if (cell := row.cells[position]).strip():
                column = self._column(type_url, table.header[position])
                if isinstance(column, _RowError):
                    raise _RowError(column.cause, table.header[position])
                value = cell_value(cell, column.kinds)
                properties[column.key] = with_urls(value, column.slot, self._ontology)
        decision = Interval(
            self._time(table, row, "decision_from", BEGINNING),
            self._time(table, row, "decision_to", FOREVER),
        )
        believed = Interval(
            self._time(table, row, "transaction_from", BEGINNING),
            self._time(table, row, "transaction_to", FOREVER),
        )
        if believed.start == BEGINNING and believed.end != FOREVER:
            raise _RowError("a row with a `transaction_to` needs this too", "transaction_from")
        record = VersionRecord(
            table.place(row),
            table.cell(row, "id"),
            (type_url,),
            ends,
            properties,
            decision,
            None if believed.start == BEGINNING else believed,
        )
        if record.id:
            return record
        if not source:
            raise _RowError("an entity that is not a link needs an id", "id")
        return record._replace(id=self._link_id(record))

    def _link_id(self, link: VersionRecord) -> str:
        """Made from the content, so that importing a file again names the same links."""
        content = (
            base_url(link.types[0]),
            link.ends,
            sorted(link.properties.items()),
            link.decision,
        )
        digest = hashlib.sha256(dump_json(content).encode()).hexdigest()[:16]
        self._unnamed_links[digest] += 1
        repeat = self._unnamed_links[digest]
        return f"link-{digest}" if repeat == 1 else f"link-{digest}-{repeat}"

    def _time(self, table: CsvTable, row: CsvRow, meaning: str, unbounded: Instant) -> Instant:
        text = table.cell(row, meaning)
        try:
            return self._instant(text) if text else unbounded
        except TimeError as error:
            raise _RowError(str(error), table.header[table.meanings[meaning]]) from None

    def _find_type(self, name: str) -> str | _RowError:
        match types_called(name, self._ontology):
            case [url]:
                return url
            case []:
                titles = map(self._ontology.title, self._ontology.all_types)
                return _RowError(f"the ontology has no type `{name}`{_hint(name, list(titles))}")
            case urls:
                return _RowError(f"several types are called `{name}`; write {listing(urls, 'or')}")

    def _find_column(self, type_url: str, name: str) -> _Column | _RowError:
        slots, title = self._ontology.entity_types[type_url].slots, self._ontology.title(type_url)
        match properties_called(name, slots, self._ontology):
            case [key]:
                return _Column(key, slots[key], self._validator.json_kinds(slots[key]))
            case []:
                names = [self._ontology.property_names[key] for key in slots]
                return _RowError(f"`{title}` has no such property{_hint(name, names)}")
            case keys:
                return _RowError(
                    f"`{title}` has several such properties; write {listing(keys, 'or')}"
                )


def _hint(name: str, known: list[str]) -> str:
    if suggestion := nearest(name, known):
        return f"; did you mean `{suggestion}`?"
    return f"; it has {listing(sorted(set(known)))}" if known else ""
