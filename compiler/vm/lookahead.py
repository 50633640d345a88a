"""Guesses the keys that a read is about to be asked for, so that one statement serves a batch.

Every entity has come in a column of some batch. Its neighbours there are likely to be next.
"""

from array import array
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple, TypeAlias

Key: TypeAlias = tuple[int, ...]
_MOST_KEYS = 20_000
_RECENT = 8


class Guess(NamedTuple):
    keys: set[Key]
    is_recent: bool
    """Whether they come from a batch that is still under way, so that older keys are done with."""


class Lookahead:
    def __init__(self) -> None:
        self._batches: list[list[array[int]]] = []

    def announce(self, columns: Sequence[Sequence[int]]) -> None:
        self._batches.append([array("q", column) for column in columns])

    def guess(self, key: Key) -> Guess:
        for age, columns in enumerate(reversed(self._batches)):
            if not all(any(number in column for column in columns) for number in key):
                continue
            for row in zip(*columns, strict=True):
                if all(number in row for number in key):
                    chosen = [columns[row.index(number)] for number in key]
                    return Guess(set(zip(*chosen, strict=True)), age < _RECENT)
        return Guess(set(islice(product(*map(self._from, key)), _MOST_KEYS)), False)

    def _from(self, number: int) -> Iterator[int]:
        """The number, and the rest of a column that has it."""
        columns = (column for batch in reversed(self._batches) for column in batch)
        found: Sequence[int] = next((each for each in columns if number in each), [])
        return iter(dict.fromkeys((number, *found)))
