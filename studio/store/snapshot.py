"""One consistent view of the store, with one `now`."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from weakref import WeakKeyDictionary

from compiler.ontology.ontology import Ontology
from compiler.sqltext.fragments import Statement
from compiler.temporal.instants import Instant
from studio.store import locks
from studio.store.channel import Channel
from studio.store.store import Store
from studio.store.vocabulary import READ_VOCABULARY, Vocabulary

# The last transaction counts towards `now` in case the clock has been set back since.
_BEGIN = f"""
    BEGIN; SELECT pg_advisory_lock_shared({locks.CLOCK}); COMMIT;
    BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
    SELECT (extract(epoch FROM greatest(clock_timestamp(), last)) * 1000000)::bigint,
           (extract(epoch FROM last) * 1000000)::bigint
    FROM (SELECT max(time) AS last FROM hashql.transactions) AS latest;
    SELECT pg_advisory_unlock_shared({locks.CLOCK});
    SAVEPOINT reading"""

_VOCABULARIES = WeakKeyDictionary[Store, tuple[Instant | None, Vocabulary]]()
"""Each as of a last write."""


class Snapshot:
    """The server opens it while the caller works on. Asking anything of it waits for that."""

    def __init__(self, store: Store, channel: Channel) -> None:
        self._store, self._channel = store, channel
        self._opening = channel.script(_BEGIN)
        self._guess: Ontology | None = None

    @property
    def channel(self) -> Channel:
        _ = self.now
        return self._channel

    @property
    def now(self) -> Instant:
        return self._clock[0]

    @property
    def last_write(self) -> Instant | None:
        return self._clock[1]

    @cached_property
    def vocabulary(self) -> Vocabulary:
        known = _VOCABULARIES.get(self._store)
        if not known or known[0] != self.last_write:
            [row] = self.channel.fetch(Statement(READ_VOCABULARY, ()))
            known = _VOCABULARIES[self._store] = self.last_write, Vocabulary.from_row(row)
        return known[1]

    def likely_ontology(self) -> Ontology:
        """It does not wait, if an earlier snapshot has read one."""
        known = _VOCABULARIES.get(self._store)
        self._guess = self._guess or (known[1] if known else self.vocabulary).ontology
        return self._guess

    def has_misled(self) -> bool:
        return self._guess not in (None, self.vocabulary.ontology)

    @cached_property
    def _clock(self) -> tuple[Instant, Instant | None]:
        _, [(now, last_write)], _ = self._opening
        return now, last_write


@contextmanager
def open_snapshot(store: Store, check_in: Callable[[], None]) -> Iterator[Snapshot]:
    with store.borrow() as connection, closing(Channel(connection, check_in)) as channel:
        yield (snapshot := Snapshot(store, channel))
        _ = snapshot.now  # or the connection could go back with the clock's lock held
