"""One consistent view of the store, with one `now`."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any

import psycopg

from compiler.sqltext.fragments import Statement
from compiler.temporal.instants import Instant
from studio.store import locks
from studio.store.store import Store
from studio.store.vocabulary import READ_VOCABULARY, Vocabulary

_BATCH = 2_000
"""Rows turned into Python objects before other work gets a turn."""


@dataclass(frozen=True)
class Snapshot:
    connection: psycopg.AsyncConnection
    now: Instant
    last_write: Instant | None
    vocabulary: Vocabulary

    async def fetch(self, statement: Statement) -> list[tuple[Any, ...]]:
        cursor = psycopg.AsyncRawCursor(self.connection)
        await cursor.execute(statement.text, statement.parameters, binary=True)
        rows: list[tuple[Any, ...]] = []
        while batch := await cursor.fetchmany(_BATCH):
            rows += batch
            await asyncio.sleep(0)
        return rows


@asynccontextmanager
async def open_snapshot(store: Store) -> AsyncIterator[Snapshot]:
    async with store.connect_async() as connection:
        await connection.execute("SELECT pg_advisory_lock_shared(%s)", [locks.CLOCK])
        await connection.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        clock = await connection.execute(
            # The last transaction counts in case the clock has been set back since.
            "SELECT greatest(clock_timestamp(), max(time)), max(time) FROM hashql.transactions",
            binary=True,
        )
        [(now, last_write)] = await clock.fetchall()
        await connection.execute("SELECT pg_advisory_unlock_shared(%s)", [locks.CLOCK])
        [row] = await (await connection.execute(READ_VOCABULARY)).fetchall()
        vocabulary = await asyncio.to_thread(Vocabulary.from_row, row)
        yield Snapshot(connection, now, last_write, vocabulary)
