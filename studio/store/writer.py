"""One transaction of new types and versions. Everything in it is validated, or nothing is kept."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace
from itertools import starmap

import psycopg

from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import base_url
from compiler.temporal.instants import FOREVER, Instant, format_timestamp
from compiler.values.json import dump_json
from studio.errors import PROBLEMS_SHOWN, Place, Problem, RefusedError
from studio.store import link_checks
from studio.store.copying import Copying
from studio.store.indexes import indexes_set_aside
from studio.store.notes import Note, author_at
from studio.store.numbering import Numbering
from studio.store.origins import Origins
from studio.store.outline import Outline
from studio.store.places import Places
from studio.store.record_checks import RecordChecks
from studio.store.records import Batch, Withdrawal
from studio.store.staging import Staging
from studio.store.store import Location, Store
from studio.store.vocabulary import READ_VOCABULARY, Vocabulary
from studio.store.withdrawing import Withdrawing
from studio.store.workspace import Workspace
from studio.store.writing import log_transaction, next_time, writing

_SHARE_THAT_OUTDATES_STATISTICS = 0.02
_WORTH_REINDEXING = 20_000


@dataclass(frozen=True, slots=True)
class Written:
    types: int
    entities: int
    versions: int
    unchanged: int
    """Versions that the store believed already."""
    corrected: int = 0
    """Versions that it believes no longer."""
    missing: int = 0
    """Rows, or parts of their intervals, that have gone from their files."""
    time: Instant | None = None
    """Of the transaction. None if there was nothing to record."""


@contextmanager
def open_writer(store: Store, check_in: Callable[[], None] = lambda: None) -> Iterator["Writer"]:
    with writing(store, check_in) as connection:
        yield Writer(connection, store.location)


class Writer:
    """It makes one transaction: call `write` or `undo`, once."""

    def __init__(self, connection: psycopg.Connection, location: Location) -> None:
        self.connection, self._author = connection, author_at(location, connection)
        # A team's replicas would have to stop their readers for a table that is locked.
        self._is_private = isinstance(location, Workspace)
        [row] = connection.execute(READ_VOCABULARY)
        self._before = Vocabulary.from_row(row)
        self._places, self._now = Places(), next_time(connection)
        self._outline = Outline()
        self._numbering = Numbering(connection, self._places, self._outline)
        self._copying = Copying(self._before.catalog, self._now, self._outline)
        self.accepts_history = not self._numbering.last
        self._origins: Origins | None = None
        self._staging = Staging(connection, self._places)
        self._withdrawing = Withdrawing(connection, self._places, self._now)

    @property
    def ontology(self) -> Ontology:
        return self._before.ontology

    @property
    def vocabulary(self) -> Vocabulary:
        return self._before

    def stored_ids(self, ids: Iterable[str]) -> set[str]:
        query = (
            "SELECT name FROM unnest(%s::text[]) AS wanted (name) JOIN hashql.entities USING (name)"
        )
        return {name for (name,) in self.connection.execute(query, [list(ids)])}

    def types_of(self, ids: Iterable[str]) -> dict[str, set[str]]:
        """The types that the stored entities with these ids have ever had."""
        rows = self.connection.execute(
            "SELECT name, array_agg(DISTINCT type_set) FROM unnest(%s::text[]) AS wanted (name)"
            " JOIN hashql.entities USING (name) JOIN hashql.versions ON entity = id GROUP BY name",
            [[] if self.accepts_history else list(ids)],
        )
        type_sets = self._before.catalog.type_sets
        return {name: {url for one in found for url in type_sets[one]} for name, found in rows}

    def write(
        self,
        ontology: Ontology,
        batches: Iterable[Batch | Problem],
        note: Note,
        on_step: Callable[[str, float], None] = lambda step, done: None,
        *,
        withdrawals: Sequence[Withdrawal] = (),
        from_files: bool = False,
        keeps_missing: bool = False,
    ) -> Written:
        """Adds the versions, and the types of `ontology` that are new.

        A reader passes on its own problems among the batches, so that all are listed together.
        What has gone from a file since its last import is withdrawn, unless `keeps_missing`.
        """
        staging, problems = self._staging, list[Problem]()
        self._origins = Origins(self.connection, self._author) if from_files else None
        checks = RecordChecks(ontology, self._now)
        staging.load(self._checked(batches, checks, problems))
        _refuse(problems)
        on_step("Checking ids", 0.0)
        _refuse(self._numbering.resolve())
        on_step("Checking times", 0.05)
        _refuse(list(starmap(self._overlap, self._outline.overlaps())))
        on_step("Adding entities", 0.1)
        with self._loading("entities", self._numbering.count, lambda _: on_step("Indexing", 0.2)):
            entities = self._numbering.add_entities()
        on_step("Comparing", 0.3)
        if not self._outline["type_set"].all():
            staging.drop_bare_names()
        staging.analyse()
        missing = 0
        if self._origins and self._origins.read_again and not keeps_missing:
            missing = self._withdrawing.missing(self._origins.read_again)
        if withdrawals:
            self._withdrawing.given(withdrawals)
        repeated = 0
        if self._copying.history_start < FOREVER and not self.accepts_history:
            repeated, problems = staging.drop_repeated_history()
            _refuse(problems)
            self._copying.history_start = FOREVER
        written = self._record(ontology, entities, note, on_step)
        return replace(written, missing=missing, unchanged=written.unchanged + repeated)

    def _overlap(self, later: int, first: int) -> Problem:
        cause = f"overlaps in time its row at {self._places[first]}"
        return Problem(self._places[later], f"`{self._numbering.name(later)}` {cause}")

    def undo(self, time: Instant, note: Note) -> Written:
        """Restores what was believed before that transaction, wherever it changed that."""
        self._staging.load(())
        _refuse(self._withdrawing.undone(time, Place(format_timestamp(time))))
        return self._record(self.ontology, 0, note, lambda step, done: None)

    def _record(
        self, ontology: Ontology, entities: int, note: Note, on_step: Callable[[str, float], None]
    ) -> Written:
        """What the staged rows change of the store's belief."""
        staging, vocabulary = self._staging, Vocabulary(ontology, self._copying.catalog)
        type_sets, history_start = vocabulary.catalog.type_sets, self._copying.history_start
        # A file does not say which version of a type it means.
        family = base_url if self._origins else str
        unchanged = staging.drop_known({n: [*map(family, urls)] for n, urls in type_sets.items()})
        corrected = staging.supersede()
        on_step("Checking links", 0.45)
        kinds = self._outline.link_kinds() if self.accepts_history else None
        _refuse([*link_checks.wrong_ends(self.connection, vocabulary, self._places, kinds)])
        _refuse([*link_checks.wrong_counts(self.connection, vocabulary, self._places)])

        new_types = len(ontology.schemas) - len(self.ontology.schemas)
        if not ((count := staging.count()) or new_types or entities or corrected):
            return Written(0, 0, 0, unchanged)
        on_step("Saving", 0.6)
        note = replace(note, has_history=history_start < FOREVER)
        time = log_transaction(self.connection, self._author, note)
        self._save_vocabulary(vocabulary, known_from=min(time, history_start))
        if self._origins:
            self._origins.save()
        staging.close_superseded(time)
        with self._loading("versions", count, lambda done: on_step("Indexing", 0.7 + 0.3 * done)):
            versions = staging.publish(time)
        if versions > self._before.size * _SHARE_THAT_OUTDATES_STATISTICS:
            self.connection.execute("ANALYZE hashql.versions, hashql.entities")
        on_step("Saving", 1.0)
        return Written(new_types, entities, versions, unchanged, corrected, time=time)

    def _loading(
        self, table: str, rows: int, on_built: Callable[[float], None]
    ) -> AbstractContextManager[None]:
        is_bulk = self._is_private and rows > max(_WORTH_REINDEXING, self._before.size)
        return indexes_set_aside(self.connection, table, on_built) if is_bulk else nullcontext()

    def _checked(
        self, batches: Iterable[Batch | Problem], checks: RecordChecks, problems: list[Problem]
    ) -> Iterator[str]:
        causes: dict[tuple[str, str | None, str], Problem] = {}
        files: dict[str, int] = {}
        for batch in batches:
            for each in [batch] if isinstance(batch, Problem) else checks.problems(batch):
                # One wrong column would otherwise crowd out every other problem.
                causes.setdefault((each.place.file, each.column, each.cause), each)
                files.setdefault(each.place.file, len(files))
            if isinstance(batch, Batch) and not causes:
                positions = self._places.add(batch.files, batch.lines)
                yield self._copying.text(batch, positions, self._numbering.mention, self._origins)
            elif isinstance(batch, Batch) and len(causes) > PROBLEMS_SHOWN:
                break
        problems += sorted(causes.values(), key=lambda p: (files[p.place.file], p.place.line or 0))

    def _save_vocabulary(self, vocabulary: Vocabulary, known_from: Instant) -> None:
        cursor, catalog = self.connection.cursor(), vocabulary.catalog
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
        raise RefusedError(problems)
