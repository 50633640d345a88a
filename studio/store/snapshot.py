"""One consistent view of the store, with one `now`."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from weakref import WeakKeyDictionary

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


@dataclass(frozen=True)
class Snapshot:
    channel: Channel
    now: Instant
    last_write: Instant | None
    vocabulary: Vocabulary


@contextmanager
def open_snapshot(store: Store, check_in: Callable[[], None]) -> Iterator[Snapshot]:
    with store.borrow() as connection:
        with closing(Channel(connection, check_in)) as channel:
            _, [(now, last_write)], _ = channel.script(_BEGIN)
            known = _VOCABULARIES.get(store)
            if not known or known[0] != last_write:
                [row] = channel.fetch(Statement(READ_VOCABULARY, ()))
                known = _VOCABULARIES[store] = last_write, Vocabulary.from_row(row)
            yield Snapshot(channel, now, last_write, known[1])
        connection.rollback()
