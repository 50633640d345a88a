"""Which file said what. A file is known by its whole path, and by who imported it."""

import os
from collections.abc import Mapping

import psycopg

from studio.store.notes import storable


class Origins:
    def __init__(self, connection: psycopg.Connection, author: str) -> None:
        self._connection, self._author = connection, author
        rows = connection.execute("SELECT id, author, path FROM hashql.origins").fetchall()
        self._last_stored = max((number for number, _, _ in rows), default=0)
        self._stored = {path: number for number, by, path in rows if by == author}
        self._new: dict[str, int] = {}
        self._numbers: dict[str, int] = {}

    def number(self, file: str) -> int:
        """`file` is as a `Place` names it."""
        if file not in self._numbers:
            path, unused = storable(os.path.realpath(file)), self._last_stored + len(self._new) + 1
            self._numbers[file] = self._stored.get(path) or self._new.setdefault(path, unused)
        return self._numbers[file]

    @property
    def read_again(self) -> Mapping[int, str]:
        return {
            number: file for file, number in self._numbers.items() if number <= self._last_stored
        }

    def save(self) -> None:
        self._connection.cursor().executemany(
            "INSERT INTO hashql.origins VALUES (%s, %s, %s)",
            [(number, self._author, path) for path, number in self._new.items()],
        )
