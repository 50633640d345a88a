"""Building an index at the end takes half the time of adding a great many rows to it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import psycopg
from psycopg.errors import LockNotAvailable
from psycopg.sql import SQL, Identifier

_INDEXES = """
    SELECT indexname, indexdef FROM pg_indexes
    WHERE schemaname = 'hashql' AND tablename = %s AND indexdef !~ '^CREATE UNIQUE'
"""


@contextmanager
def indexes_set_aside(
    connection: psycopg.Connection, table: str, on_built: Callable[[float], None]
) -> Iterator[None]:
    """Within the transaction. If anyone is reading the table, they stay."""
    name, indexes = Identifier("hashql", table), []
    with suppress(LockNotAvailable), connection.transaction():
        connection.execute(SQL("LOCK TABLE {} NOWAIT").format(name))
        indexes = connection.execute(_INDEXES, [table]).fetchall()
    for index, _ in indexes:
        connection.execute(SQL("DROP INDEX {}").format(Identifier("hashql", index)))
    if indexes and not connection.execute(SQL("SELECT FROM {} LIMIT 1").format(name)).rowcount:
        # A table that is new in this transaction is written once, and not to the WAL as well.
        connection.execute(SQL("TRUNCATE {}").format(name))
    yield
    for number, (_, definition) in enumerate(indexes):
        on_built(number / len(indexes))
        connection.execute(definition.encode())
