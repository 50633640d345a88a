"""Statements on one connection, with their rows in batches, for work that may be abandoned."""

import pickle
import selectors
from collections.abc import Callable, Iterator
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from time import monotonic
from typing import Any, TypeAlias

import psycopg
from psycopg.adapt import Transformer
from psycopg.errors import error_from_result
from psycopg.pq import ExecStatus, Format, TransactionStatus
from psycopg.pq.abc import PGresult

from compiler.sqltext.fragments import BULK_SETTING, Statement

Rows: TypeAlias = list[tuple[Any, ...]]
Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)
"""Unlike the default, these cost no system call to make."""
BATCH = 4096
_POLL_SECONDS = 0.01
_CANCEL_SECONDS = 2
_SPOOLED_BYTES = 16 << 20


class Channel:
    """While it waits it calls `check_in`, which may raise."""

    def __init__(self, connection: psycopg.Connection, check_in: Callable[[], None]) -> None:
        self._connection, self._libpq, self._check_in = connection, connection.pgconn, check_in
        self._selector = Selector()
        self._selector.register(self._libpq.socket, selectors.EVENT_READ)
        self._current: _Answer | None = None
        self._is_bulk = False

    def script(self, text: str) -> Iterator[Rows]:
        """Sends several statements at once. The rows of those that have any must be read next."""
        self._make_way()
        self._libpq.send_query(text.encode())
        return self._results()

    def fetch(self, statement: Statement) -> Rows:
        return [row for batch in self.batches(statement) for row in batch]

    def batches(self, statement: Statement, size: int = BATCH) -> Iterator[Rows]:
        """It is sent at once. In a transaction it needs a savepoint `reading` to go back to."""
        self._make_way()
        if statement.is_bulk != self._is_bulk:
            self._run(BULK_SETTING if statement.is_bulk else "SET LOCAL enable_nestloop TO DEFAULT")
            self._is_bulk = statement.is_bulk
        parameters = [each.encode() for each in statement.parameters]
        self._libpq.send_query_params(
            statement.text.encode(), parameters, None, None, Format.BINARY
        )
        self._libpq.set_chunked_rows_mode(size)
        self._current = answer = _Answer(self._results())
        return answer.read()

    def close(self) -> None:
        """Ends the statement that is under way, if there is one."""
        with suppress(psycopg.Error):
            self._interrupt()
        self._selector.close()

    def _make_way(self) -> None:
        answer, self._current = self._current, None
        if answer and answer.is_wanted:
            answer.set_aside()
        elif self._interrupt() and self._libpq.transaction_status == TransactionStatus.INERROR:
            self._run("ROLLBACK TO reading")
            self._is_bulk = False

    def _run(self, command: str) -> None:
        list(self.script(command))

    def _results(self) -> Iterator[Rows]:
        transformer, failure = Transformer(self._connection), None
        while result := self._next_result(self._check_in):
            if result.status == ExecStatus.FATAL_ERROR:
                failure = failure or error_from_result(result)
            elif result.ntuples:
                transformer.set_pgresult(result)
                yield transformer.load_rows(0, result.ntuples, tuple)
        if failure:
            raise failure

    def _next_result(self, check_in: Callable[[], None]) -> PGresult | None:
        check_in()
        while self._libpq.flush() or self._libpq.is_busy():
            self._selector.select(_POLL_SECONDS)
            self._libpq.consume_input()
            check_in()
        return self._libpq.get_result()

    def _interrupt(self) -> bool:
        if self._connection.closed or self._libpq.transaction_status != TransactionStatus.ACTIVE:
            return False
        deadline, next_try = monotonic() + _CANCEL_SECONDS, monotonic() + _POLL_SECONDS / 5

        def cancel() -> None:
            """Again and again, since a request that comes before the statement starts is lost."""
            nonlocal next_try
            if monotonic() > deadline:
                raise psycopg.OperationalError("the server does not answer")
            if monotonic() > next_try:
                self._connection.cancel_safe(timeout=_CANCEL_SECONDS)
                next_try = monotonic() + 5 * _POLL_SECONDS

        while self._next_result(cancel):
            pass
        return True


class _Answer:
    def __init__(self, batches: Iterator[Rows]) -> None:
        self.batches, self.is_wanted = batches, True

    def read(self) -> Iterator[Rows]:
        try:
            while batch := next(self.batches, None):
                yield batch
        finally:
            self.is_wanted = False

    def set_aside(self) -> None:
        """Frees the connection: the rest goes to a file."""
        file, count = SpooledTemporaryFile(_SPOOLED_BYTES), 0  # noqa: SIM115
        for batch in self.batches:
            pickle.dump(batch, file)
            count += 1
        file.seek(0)

        def read_back() -> Iterator[Rows]:
            with file:
                for _ in range(count):
                    yield pickle.load(file)

        self.batches = read_back()
