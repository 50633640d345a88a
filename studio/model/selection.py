"""The entities being looked at."""

from collections.abc import Iterable

import numpy as np
from psygnal import Signal

from studio.engine.subgraph import Subgraph


class Selection:
    """It holds the store's numbers, so that it outlasts a new answer."""

    changed = Signal()

    def __init__(self) -> None:
        self.numbers: tuple[int, ...] = ()

    def select(self, numbers: Iterable[int]) -> None:
        if (chosen := tuple(dict.fromkeys(numbers))) != self.numbers:
            self.numbers = chosen
            self.changed.emit()

    def within(self, graph: Subgraph) -> list[int]:
        """The positions of those that the subgraph has."""
        positions = np.searchsorted(graph.numbers, self.numbers).tolist()
        return [
            position
            for position, number in zip(positions, self.numbers, strict=True)
            if position < len(graph) and graph.numbers[position] == number
        ]
