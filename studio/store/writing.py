"""A writer's turn at the store, and the time that its transaction gets."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import psycopg

from compiler.temporal.instants import Instant, format_timestamp
from studio.errors import StudioError
from studio.store import locks
from studio.store.notes import Note
from studio.store.store import Store

_POLL_SECONDS = 0.02
_MAY_WRITE = """
    SELECT has_table_privilege('hashql.versions', 'INSERT')
       AND NOT current_setting('transaction_read_only')::boolean
"""
_BE_DURABLE = """
    SELECT set_config('synchronous_commit', 'local', true)
    WHERE current_setting('synchronous_commit') = 'off'
"""
_NEXT_TIME = """
    SELECT greatest(clock_timestamp(),
                    greatest(max(time), (TABLE hashql.horizon)) + interval '1 microsecond')
    FROM hashql.transactions
"""


@contextmanager
def writing(
    store: Store, check_in: Callable[[], None] = lambda: None
) -> Iterator[psycopg.Connection]:
    """The transaction commits if the block ends normally, and not on `psycopg.Rollback`.

    While it waits for other writers it calls `check_in`, which may raise.
    """
    with store.connect() as connection, _transaction(connection, store):
        # Whatever the server's default, each statement must see what the last writer left.
        connection.execute("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
        if connection.execute(_MAY_WRITE).fetchone() != (True,):
            message = f"{store.location} is read-only for the role `{connection.info.user}`"
            raise StudioError("store::read-only", message)
        connection.execute(_BE_DURABLE)
        take_turn = "SELECT pg_try_advisory_xact_lock(%s)"
        while connection.execute(take_turn, [locks.WRITER]).fetchone() != (True,):
            check_in()
            time.sleep(_POLL_SECONDS)
        yield connection


@contextmanager
def _transaction(connection: psycopg.Connection, store: Store) -> Iterator[None]:
    is_committing = False
    try:
        with connection.transaction():
            yield
            is_committing = True
    except psycopg.Error:
        if not (is_committing and connection.closed):
            raise
        message = f"lost the connection to {store.location} while saving"
        advice = "all of it was saved or none; the log tells which"
        raise StudioError("store::connection-lost", f"{message}: {advice}") from None


def next_time(connection: psycopg.Connection) -> Instant:
    [(instant,)] = connection.execute(_NEXT_TIME, binary=True)
    return int(instant)


def log_transaction(connection: psycopg.Connection, author: str, note: Note) -> Instant:
    """Chooses its time. From here to the commit, readers wait to learn what `now` is."""
    connection.execute("SELECT pg_advisory_xact_lock(%s)", [locks.CLOCK])
    instant = next_time(connection)
    undoes = None if note.undoes is None else format_timestamp(note.undoes)
    connection.execute(
        "INSERT INTO hashql.transactions VALUES (%s, %s, %s, %s, %s, %s)",
        [
            format_timestamp(instant),
            note.description,
            author,
            note.reason,
            undoes,
            note.has_history,
        ],
    )
    return instant
