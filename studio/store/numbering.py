"""Gives each entity of the staged rows its number, and adds those that are new.

The rows are staged with provisional numbers, in the order in which ids are first mentioned. Those
are often the final ones, and the rows then need no rewriting.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import LiteralString

import numpy as np
import psycopg
from numpy.typing import NDArray

from studio.errors import PROBLEMS_SHOWN, Problem
from studio.store.copying import copy_lines, copy_numbers, copy_text
from studio.store.outline import Outline
from studio.store.places import Places

_CREATE = """
    CREATE TEMPORARY TABLE mentioned (provisional bigint, name text) ON COMMIT DROP;
    CREATE TEMPORARY TABLE numbers (provisional bigint, id bigint) ON COMMIT DROP
"""
_KNOWN = """
    SELECT provisional, id, coalesce(source, 0), coalesce(target, 0)
    FROM mentioned JOIN hashql.entities USING (name)
"""
_RENUMBER = """
    ANALYZE numbers;
    CREATE TEMPORARY TABLE renumbered ON COMMIT DROP AS
    SELECT position, own.id AS entity, source.id AS source, target.id AS target, type_set,
           decision_time, transaction_time, recorded, properties, origin
    FROM staged JOIN numbers AS own ON own.provisional = entity
    LEFT JOIN numbers AS source ON source.provisional = staged.source
    LEFT JOIN numbers AS target ON target.provisional = staged.target ORDER BY position;
    DROP TABLE staged;
    ALTER TABLE renumbered RENAME TO staged
"""
_AT_ONCE, _MOST = 20_000, PROBLEMS_SHOWN + 1


class Numbering:
    """Call `mention` for all ids, then `resolve`, then if that finds nothing `add_entities`.

    Here an id has an index from 1, and 0 is no entity. Its provisional number is that after `last`.
    """

    def __init__(self, connection: psycopg.Connection, places: Places, outline: Outline) -> None:
        self._connection, self._places, self._outline = connection, places, outline
        [(self.last,)] = connection.execute("SELECT coalesce(max(id), 0) FROM hashql.entities")
        self._indexes = defaultdict(count(1).__next__, {"": 0})
        self._names: list[str] = []
        self._entities = np.zeros((3, 1), np.int64)
        """By index: the final number of each, of its source and of its target."""

    def mention(self, ids: Sequence[str]) -> tuple[Sequence[int], Sequence[str]]:
        """Their indexes, and their provisional numbers as text for `COPY`."""
        indexes = array("i", [*map(self._indexes.__getitem__, ids)])
        numbers = np.asarray(indexes, np.int64)
        return indexes, copy_numbers(np.where(numbers, numbers + self.last, 0))

    def name(self, row: int) -> str:
        return self._names[int(self._outline["entity"][row])]

    def resolve(self) -> list[Problem]:
        self._names, size = list(self._indexes), len(self._indexes)
        self._indexes.clear()
        own, *ends = (self._outline[each] for each in ("entity", "source", "target"))
        entities = self._entities = np.zeros((3, size), np.int64)
        self._connection.execute(_CREATE)
        self._look_up()
        defined, firsts = np.unique(own, return_index=True)
        new = np.sort(firsts[entities[0, defined] == 0])
        entities[0, own[new]] = self.last + 1 + np.arange(len(new))
        if problems := sorted(self._missing_ends(), key=lambda found: found[0])[:_MOST]:
            return [problem for _, problem in problems]
        numbered = entities[0, np.array(ends, np.int32).reshape(2, -1)]
        entities[1:, own[new]] = numbered[:, new]
        return [
            self._moved(row, int(firsts[np.searchsorted(defined, own[row])]))
            for row in np.flatnonzero((entities[1:, own] != numbered).any(axis=0))[:_MOST].tolist()
        ]

    def _look_up(self) -> None:
        if not self.last:
            return
        lines = (
            copy_lines([map(str, count(start)), copy_text(self._names[start : start + _AT_ONCE])])
            for start in range(1, len(self._names), _AT_ONCE)
        )
        self._copy("mentioned", lines)
        self._connection.execute("ANALYZE mentioned (provisional)")
        cursor = self._connection.execute(_KNOWN, binary=True)
        while rows := cursor.fetchmany(_AT_ONCE):
            known = np.array(rows, np.int64).T
            self._entities[:, known[0]] = known[1:]

    def _missing_ends(self) -> Iterator[tuple[int, Problem]]:
        for side in ("source", "target"):
            ends = self._outline[side]
            rows = np.flatnonzero((ends != 0) & (self._entities[0, ends] == 0))
            for row in np.sort(rows[np.unique(ends[rows], return_index=True)[1]])[:_MOST].tolist():
                cause = f"no entity has the id `{self._names[ends[row]]}`"
                yield row, Problem(self._places[row], cause, side)

    def _moved(self, row: int, first: int) -> Problem:
        is_new = self._entities[0, self._outline["entity"][row]] > self.last
        other = f"at {self._places[first]}" if is_new else "in the workspace"
        cause = f"`{self.name(row)}` has another source or target {other}"
        return Problem(self._places[row], f"{cause}; a link's ends never change")

    @property
    def count(self) -> int:
        """Of the new entities."""
        return int((self._entities[0] > self.last).sum())

    def add_entities(self) -> int:
        numbers, provisional = self._entities[0], self.last + np.arange(len(self._names))
        if (numbers[1:] != provisional[1:]).any():
            parts = (slice(start, start + _AT_ONCE) for start in range(1, len(numbers), _AT_ONCE))
            self._copy(
                "numbers",
                (
                    copy_lines([copy_numbers(provisional[each]), copy_numbers(numbers[each])])
                    for each in parts
                ),
            )
            self._connection.execute(_RENUMBER)
        new = np.flatnonzero(numbers > self.last)
        new = new[np.argsort(numbers[new])]
        self._copy(
            "hashql.entities", map(self._lines, np.split(new, range(_AT_ONCE, len(new), _AT_ONCE)))
        )
        self._names = []
        return len(new)

    def _lines(self, indexes: NDArray[np.intp]) -> str:
        own, sources, targets = map(copy_numbers, self._entities[:, indexes])
        names = copy_text([self._names[each] for each in indexes.tolist()])
        return copy_lines([own, names, sources, targets])

    def _copy(self, table: LiteralString, texts: Iterable[str]) -> None:
        with self._connection.cursor().copy(f"COPY {table} FROM STDIN") as copy:
            for text in texts:
                copy.write(text)
