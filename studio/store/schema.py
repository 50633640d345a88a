"""Brings a database up to the newest schema, in one transaction."""

from collections.abc import Sequence
from pathlib import Path

import psycopg

from studio.errors import StudioError
from studio.store import locks

MIGRATIONS = tuple(sorted(Path(__file__).with_name("migrations").glob("[0-9]*.sql")))
"""The schema's version is the number of these that have run."""

_OLDEST_POSTGRES = 15


def too_new(where: str, found: int, known: int) -> StudioError:
    return StudioError(
        "store::newer-release",
        f"{where} was written by a newer release of HashQL Studio (format {found}; this one reads"
        f" up to {known}). It has not been changed: upgrade to open it",
    )


def migrate(
    connection: psycopg.Connection, where: str, migrations: Sequence[Path] = MIGRATIONS
) -> None:
    _check_server(connection, where)
    # Looking first lets a read-only role, or a reader during an import, straight through.
    if _checked_version(connection, where, len(migrations)) == len(migrations):
        return
    if connection.execute("SHOW transaction_read_only").fetchone() == ("on",):
        message = f"{where} is read-only, and must first be opened by a role that may set it up"
        raise StudioError("store::read-only", message)
    # Taken before the transaction begins, so that it sees the tables of one that went before.
    connection.execute("SELECT pg_advisory_lock(%s)", [locks.WRITER])
    with connection.transaction():
        applied = _checked_version(connection, where, len(migrations))
        if not applied:
            if not _exists(connection, "SELECT to_regnamespace('hashql')"):
                connection.execute("CREATE SCHEMA hashql")
            connection.execute(
                "CREATE TABLE hashql.migrations (number integer PRIMARY KEY, name text NOT NULL)"
            )
        for number, path in enumerate(migrations[applied:], applied + 1):
            connection.execute(path.read_bytes())
            connection.execute("INSERT INTO hashql.migrations VALUES (%s, %s)", [number, path.stem])
    connection.execute("SELECT pg_advisory_unlock(%s)", [locks.WRITER])


def _exists(connection: psycopg.Connection, look_up: str) -> bool:
    return connection.execute(look_up).fetchone() != (None,)


def _checked_version(connection: psycopg.Connection, where: str, known: int) -> int:
    if not _exists(connection, "SELECT to_regclass('hashql.migrations')"):
        return 0
    [(version,)] = connection.execute("SELECT coalesce(max(number), 0) FROM hashql.migrations")
    if version > known:
        raise too_new(where, version, known)
    return int(version)


def _check_server(connection: psycopg.Connection, where: str) -> None:
    major = connection.info.server_version // 10_000
    if major < _OLDEST_POSTGRES:
        message = f"{where} runs PostgreSQL {major}; {_OLDEST_POSTGRES} or later is needed"
        raise StudioError("store::unsupported-server", message)
    if (encoding := connection.info.parameter_status("server_encoding")) != "UTF8":
        message = f"{where} has the encoding {encoding}; UTF8 is needed"
        raise StudioError("store::unsupported-server", message)
