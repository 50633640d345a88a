"""The entities being looked at."""

from collections.abc import Iterable

import numpy as np
from psygnal import Signal

from studio.engine.spans import Integers
from studio.engine.subgraph import Subgraph


class Selection:
    """It holds the store's numbers, so that it outlasts a new answer."""

    changed = Signal()

    def __init__(self) -> None:
        self.numbers: tuple[int, ...] = ()
        self.array: Integers = np.empty(0, np.int64)

    def select(self, numbers: Iterable[int]) -> None:
        if (chosen := tuple(dict.fromkeys(numbers))) != self.numbers:
            self.numbers, self.array = chosen, np.array(chosen, np.int64)
            self.changed.emit()

    def toggle(self, number: int) -> None:
        others = [each for each in self.numbers if each != number]
        self.select(others if number in self.numbers else [*others, number])

    def within(self, graph: Subgraph) -> Integers:
        return graph.positions(self.array)
