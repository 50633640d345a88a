"""Building an index at the end takes half the time of adding a great many rows to it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import psycopg
from psycopg.errors import LockNotAvailable
from psycopg.sql import SQL, Identifier

_INDEXES = """
    SELECT indexname, indexdef FROM pg_indexes
    WHERE schemaname = 'hashql' AND tablename = 'versions'
"""


@contextmanager
def indexes_set_aside(
    connection: psycopg.Connection, on_built: Callable[[float], None]
) -> Iterator[None]:
    """Those of `versions`, within the transaction. If anyone is reading, they stay."""
    try:
        with connection.transaction():
            connection.execute("LOCK TABLE hashql.versions NOWAIT")
        indexes = connection.execute(_INDEXES).fetchall()
    except LockNotAvailable:
        indexes = []
    for name, _ in indexes:
        connection.execute(SQL("DROP INDEX {}").format(Identifier("hashql", name)))
    yield
    for number, (_, definition) in enumerate(indexes):
        on_built(number / len(indexes))
        connection.execute(definition.encode())
