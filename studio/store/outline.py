"""The staged rows without their properties, as arrays: about 50 bytes for each."""

from array import array
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from studio.errors import PROBLEMS_SHOWN


class Outline:
    def __init__(self) -> None:
        self._small = {name: array("i") for name in ("entity", "source", "target", "type_set")}
        self._times = [array("q") for _ in range(4)]

    def add(self, times: Sequence[Sequence[int]], **numbers: Sequence[int]) -> None:
        """The times are the starts and the ends of decision time, then of transaction time."""
        for name, column in numbers.items():
            self._small[name].extend(column)
        for own, column in zip(self._times, times, strict=True):
            own.fromlist(list(column))

    def __getitem__(self, name: str) -> NDArray[np.int32]:
        """0 is no entity, or no type set."""
        return np.asarray(self._small[name])

    def overlaps(self) -> list[tuple[int, int]]:
        """Some pairs of rows of one entity that overlap on both axes, the later row first."""
        entity, found = self["entity"], list[tuple[int, int]]()
        start, end, since, until = map(np.asarray, self._times)
        rows = np.flatnonzero(self["type_set"])
        rows = rows[np.lexsort((start[rows], entity[rows]))]
        # A row can overlap only those that start before it ends, and they come right after it.
        places, step = np.arange(len(rows)), 0
        while len(places) and len(found) <= PROBLEMS_SHOWN:
            step += 1
            places = places[places + step < len(rows)]
            one, other = rows[places], rows[places + step]
            meet = (entity[one] == entity[other]) & (start[other] < end[one])
            places, one, other = places[meet], one[meet], other[meet]
            clash = (since[one] < until[other]) & (since[other] < until[one])
            pairs = np.stack([one[clash], other[clash]])[:, : PROBLEMS_SHOWN + 1]
            found += zip(pairs.max(axis=0).tolist(), pairs.min(axis=0).tolist(), strict=True)
        return sorted(found)

    def link_kinds(self) -> Iterator[tuple[int, int, int]] | None:
        """The type sets of each link and its ends. None if some entity has had several."""
        entity, source, target, type_set = map(self.__getitem__, self._small)
        kinds = np.zeros(entity.max(initial=0) + 1, np.int64)
        kinds[entity] = type_set
        if (kinds[entity] != type_set).any():
            return None
        links, base = np.flatnonzero((source > 0) & (type_set > 0)), int(kinds.max()) + 1
        packed = (kinds[entity[links]] * base + kinds[source[links]]) * base + kinds[target[links]]
        return (
            (each // base**2, each // base % base, each % base)
            for each in np.unique(packed).tolist()
        )
