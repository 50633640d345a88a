"""One transaction of new types and versions. Everything in it is validated, or nothing is kept."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

import psycopg

from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import base_url
from compiler.sql.catalog import Catalog
from compiler.sql.timing import range_text
from compiler.temporal.instants import FOREVER, Instant, format_timestamp
from compiler.temporal.intervals import Interval
from compiler.values.json import dump_json
from studio.errors import PROBLEMS_SHOWN, ImportRefusedError, Place, Problem
from studio.store import link_checks, locks
from studio.store.record_checks import RecordChecks
from studio.store.records import VersionRecord
from studio.store.staging import StagedRow, Staging
from studio.store.store import Store
from studio.store.vocabulary import READ_VOCABULARY, Vocabulary

_NEXT_TIME = """
    SELECT greatest(clock_timestamp(), max(time) + interval '1 microsecond')
    FROM hashql.transactions
"""


@dataclass(frozen=True, slots=True)
class Written:
    types: int
    entities: int
    versions: int
    unchanged: int
    """Versions that the store believed already."""
    corrected: int = 0
    """Versions that it believes no longer."""


@contextmanager
def open_writer(store: Store) -> Iterator["Writer"]:
    with writing(store) as connection:
        yield Writer(connection)


@contextmanager
def writing(store: Store) -> Iterator[psycopg.Connection]:
    """Waits for other writers. The transaction commits if the block ends normally."""
    with store.connect() as connection, connection.transaction():
        # Whatever the server's default, each statement must see what the last writer left.
        connection.execute("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
        connection.execute("SELECT pg_advisory_xact_lock(%s)", [locks.WRITER])
        yield connection


class Writer:
    def __init__(self, connection: psycopg.Connection) -> None:
        self._connection = connection
        [row] = connection.execute(READ_VOCABULARY)
        self._before = Vocabulary.from_row(row)
        self._type_sets = {urls: number for number, urls in self._before.catalog.type_sets.items()}
        self._property_keys = dict(self._before.catalog.property_keys)
        self._places: list[Place] = []
        self._history_start = FOREVER

    @property
    def ontology(self) -> Ontology:
        return self._before.ontology

    def types_of(self, ids: Iterable[str]) -> dict[str, set[str]]:
        """The types that the stored entities with these ids have ever had."""
        rows = self._connection.execute(
            "SELECT name, array_agg(DISTINCT type_set) FROM hashql.entities"
            " JOIN hashql.versions ON entity = id WHERE name = ANY(%s) GROUP BY name",
            [list(ids)],
        )
        type_sets = self._before.catalog.type_sets
        return {name: {url for one in found for url in type_sets[one]} for name, found in rows}

    def write(
        self,
        ontology: Ontology,
        records: Iterable[VersionRecord | Problem],
        description: str,
        on_step: Callable[[str, float], None],
    ) -> Written:
        """Adds the records, and the types of `ontology` that are new. Call it once.

        A reader passes on its own problems among the records, so that all are listed together.
        """
        staging = Staging(self._connection, self._places)
        problems: list[Problem] = []
        staging.load(self._staged_rows(ontology, records, problems))
        _refuse(problems)
        catalog = Catalog(
            {number: urls for urls, number in self._type_sets.items()}, self._property_keys
        )
        vocabulary = Vocabulary(ontology, catalog)

        on_step("Checking ids", 0.0)
        _refuse(staging.resolve_ids())
        entities = staging.add_entities()
        on_step("Checking times", 0.3)
        problems = staging.moved_ends()
        bare = staging.drop_bare_names()
        _refuse(problems + staging.overlaps())
        families = {number: [*map(base_url, urls)] for number, urls in catalog.type_sets.items()}
        unchanged = staging.drop_known(families)
        corrected = staging.supersede()
        on_step("Checking links", 0.45)
        _refuse([*link_checks.wrong_ends(self._connection, vocabulary, self._places)])
        _refuse([*link_checks.wrong_counts(self._connection, vocabulary, self._places)])

        new_types = len(ontology.schemas) - len(self.ontology.schemas)
        if not (new_types or entities) and unchanged + bare == len(self._places):
            return Written(0, 0, 0, unchanged)
        on_step("Saving", 0.6)
        self._connection.execute("SELECT pg_advisory_xact_lock(%s)", [locks.CLOCK])
        time = self._next_time()
        self._connection.execute(
            "INSERT INTO hashql.transactions VALUES (%s, %s)", [format_timestamp(time), description]
        )
        self._save_vocabulary(vocabulary, known_from=min(time, self._history_start))
        versions = staging.publish(time)
        self._connection.execute("ANALYZE hashql.versions, hashql.entities")
        on_step("Saving", 1.0)
        return Written(new_types, entities, versions, unchanged, corrected)

    def _next_time(self) -> Instant:
        [(time,)] = self._connection.execute(_NEXT_TIME, binary=True)
        return int(time)

    def _staged_rows(
        self,
        ontology: Ontology,
        records: Iterable[VersionRecord | Problem],
        problems: list[Problem],
    ) -> Iterator[StagedRow]:
        # Asked before the first row, since the connection is then busy copying.
        now = self._next_time()
        [(is_empty,)] = self._connection.execute("SELECT NOT EXISTS (SELECT FROM hashql.entities)")
        checks = RecordChecks(ontology, now, accepts_history=is_empty)
        as_text, from_now = cache(range_text), Interval(now, FOREVER)

        def rows() -> Iterator[StagedRow]:
            causes: set[tuple[str, str | None, str]] = set()
            for record in records:
                found = [record] if isinstance(record, Problem) else [*checks.problems(record)]
                for problem in found:
                    # One wrong column would otherwise crowd out every other problem.
                    if (key := (problem.place.file, problem.column, problem.cause)) not in causes:
                        causes.add(key)
                        problems.append(problem)
                if len(problems) > PROBLEMS_SHOWN:
                    return
                if not problems and isinstance(record, VersionRecord):
                    yield self._staged_row(record, as_text, from_now)

        return rows()

    def _staged_row(
        self, record: VersionRecord, as_text: Callable[[Interval], str], from_now: Interval
    ) -> StagedRow:
        self._places.append(record.place)
        if record.transaction:
            self._history_start = min(self._history_start, record.transaction.start)
        keys, type_sets = self._property_keys, self._type_sets
        properties = {
            keys.setdefault(url, str(len(keys) + 1)): value
            for url, value in record.properties.items()
        }
        types = tuple(sorted(record.types))
        source, target = record.ends or (None, None)
        return StagedRow(
            len(self._places) - 1,
            record.id,
            source,
            target,
            type_sets.setdefault(types, len(type_sets) + 1) if types else None,
            as_text(record.decision),
            as_text(record.transaction or from_now),
            record.transaction is not None,
            dump_json(properties),
        )

    def _save_vocabulary(self, vocabulary: Vocabulary, known_from: Instant) -> None:
        cursor, catalog = self._connection.cursor(), vocabulary.catalog
        cursor.executemany(
            "INSERT INTO hashql.ontology VALUES (%s, %s, %s)",
            [
                (url, dump_json(schema.document), format_timestamp(known_from))
                for url, schema in vocabulary.ontology.schemas.items()
                if url not in self.ontology.schemas
            ],
        )
        cursor.executemany(
            "INSERT INTO hashql.type_sets VALUES (%s, %s) ON CONFLICT DO NOTHING",
            [(number, list(urls)) for number, urls in catalog.type_sets.items()],
        )
        cursor.executemany(
            "INSERT INTO hashql.property_keys VALUES (%s, %s) ON CONFLICT DO NOTHING",
            [(int(key), url) for url, key in catalog.property_keys.items()],
        )


def _refuse(problems: list[Problem]) -> None:
    if problems:
        raise ImportRefusedError(problems)
