"""Puts a whole history into an empty store, with the times that it had."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import LiteralString, NamedTuple

import msgspec
import psycopg

from compiler.ontology.ontology import Ontology
from compiler.sql.timing import range_text
from compiler.temporal.instants import BEGINNING, FOREVER, Instant, format_timestamp
from compiler.temporal.intervals import Interval
from compiler.values.json import dump_json
from studio.errors import StudioError
from studio.store import locks
from studio.store.notes import Note
from studio.store.store import Store
from studio.store.writing import writing

_OVERLAPPING = """
    SELECT name FROM hashql.entities WHERE id = (
        SELECT entity FROM hashql.versions AS one JOIN hashql.versions AS other USING (entity)
        WHERE one.ctid < other.ctid AND NOT isempty(one.decision_time * other.decision_time)
          AND NOT isempty(one.transaction_time * other.transaction_time)
        ORDER BY entity LIMIT 1)"""
_as_text = lru_cache(maxsize=1 << 16)(range_text)


class StoredVersion(NamedTuple):
    id: str
    types: tuple[str, ...]
    decision: Interval
    transaction: Interval
    properties: Mapping[str, msgspec.Raw]
    origin: int | None


@contextmanager
def open_filling(store: Store) -> Iterator["Filling"]:
    with writing(store) as connection:
        if connection.execute("SELECT FROM hashql.transactions LIMIT 1").rowcount:
            message = f"{store.location} is not empty. Restore into a new one, with --workspace"
            raise StudioError("restore::not-empty", message)
        connection.execute("SELECT pg_advisory_xact_lock(%s)", [locks.CLOCK])
        yield Filling(connection)
        connection.execute("ANALYZE hashql.versions, hashql.entities")


class Filling:
    """The steps run in the order written. What does not fit together raises `ValueError`."""

    def __init__(self, connection: psycopg.Connection) -> None:
        self._connection, self._ontology, self._last_write = connection, Ontology(), BEGINNING
        self._keys: dict[str, str] = {}
        self._origins = range(0)
        self._entities: dict[str, tuple[int, int | None, int | None]] = {}

    def add_transactions(self, transactions: Iterable[tuple[Instant, str, Note]]) -> None:
        """Each has its time and its author."""

        def row(time: Instant, author: str, note: Note) -> tuple[object, ...]:
            if time <= self._last_write:
                raise ValueError("its time is not later than that of the line before")
            undoes = None if note.undoes is None else format_timestamp(self._written(note.undoes))
            self._last_write = time
            return (
                format_timestamp(time),
                note.description,
                author,
                note.reason,
                undoes,
                note.has_history,
            )

        self._copy("transactions", (row(*each) for each in transactions))

    def add_origins(self, origins: Sequence[tuple[str, str]]) -> None:
        """Each is an author and a path. They are numbered from 1."""
        self._origins = range(1, len(origins) + 1)
        self._copy("origins", ((number, *each) for number, each in enumerate(origins, 1)))

    def add_vocabulary(
        self, ontology: Ontology, known_from: Mapping[str, Instant], properties: Sequence[str]
    ) -> None:
        self._ontology = ontology
        self._keys = {url: str(key) for key, url in enumerate(dict.fromkeys(properties), 1)}
        schemas = ontology.schemas.items()
        self._copy(
            "ontology",
            (
                (url, dump_json(each.document), format_timestamp(self._written(known_from[url])))
                for url, each in schemas
            ),
        )
        self._copy("property_keys", ((key, url) for url, key in self._keys.items()))

    def add_entities(self, entities: Iterable[tuple[str, str | None, str | None]]) -> None:
        """They keep their order, which is that of a result's rows."""
        ends: dict[str, tuple[str | None, str | None]] = {}
        for name, source, target in entities:
            if name in ends or (source is None) != (target is None):
                raise ValueError(
                    f"`{name}` {'comes twice' if name in ends else 'has only one end'}"
                )
            ends[name] = source, target
        numbers: dict[str | None, int] = {name: number for number, name in enumerate(ends, 1)}
        for name, (source, target) in ends.items():
            if source is not None and not (source in numbers and target in numbers):
                raise ValueError(f"an end of the link `{name}` is not among the entities")
            self._entities[name] = numbers[name], numbers.get(source), numbers.get(target)
        self._copy(
            "entities", ((own, name, *pair) for name, (own, *pair) in self._entities.items())
        )

    def add_versions(self, versions: Iterable[StoredVersion]) -> None:
        type_sets: dict[tuple[str, ...], int] = {}
        keys = {url: key for url, key in self._keys.items() if url in self._ontology.property_names}

        def row(version: StoredVersion) -> tuple[object, ...]:
            name, types, decision, transaction, properties, origin = version
            if origin is not None and origin not in self._origins:
                raise ValueError("its origin is not among those of the manifest")
            if name not in self._entities:
                raise ValueError(f"no entity has the id `{name}`")
            if not (types in type_sets or (types and self._ontology.all_types.issuperset(types))):
                raise ValueError("its types are not those of the ontology")
            if unknown := properties.keys() - keys.keys():
                raise ValueError(f"`{min(unknown)}` is not among the properties")
            if decision.start >= decision.end or transaction.start >= transaction.end:
                raise ValueError("an interval is empty")
            self._written(transaction.start if transaction.end == FOREVER else transaction.end)
            stored = msgspec.json.encode({keys[url]: each for url, each in properties.items()})
            type_set = type_sets.setdefault(types, len(type_sets) + 1)
            return (
                *self._entities[name],
                type_set,
                _as_text(decision),
                _as_text(transaction),
                stored.decode(),
                origin,
            )

        self._copy("versions", map(row, versions))
        self._copy("type_sets", ((number, list(urls)) for urls, number in type_sets.items()))
        self._connection.execute("ANALYZE hashql.versions (entity)")
        for (name,) in self._connection.execute(_OVERLAPPING):
            raise ValueError(f"two versions of `{name}` overlap in both times")

    def _written(self, time: Instant) -> Instant:
        """A later write could otherwise get an earlier time."""
        if time > self._last_write:
            raise ValueError(f"{format_timestamp(time)} is later than the last transaction")
        return time

    def _copy(self, table: LiteralString, rows: Iterable[Sequence[object]]) -> None:
        with self._connection.cursor().copy(f"COPY hashql.{table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
