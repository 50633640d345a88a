"""The instants at which something changes along one axis, and how much changes at each."""

from dataclasses import dataclass, field

import numpy as np

from compiler.temporal.instants import BEGINNING, FOREVER, Instant
from compiler.temporal.intervals import Interval
from studio.engine.spans import Integers


@dataclass(frozen=True, eq=False)
class Changes:
    instants: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    """Sorted, each once."""
    before: Integers = field(default_factory=lambda: np.zeros(1, np.int64))
    """How many changes come before each instant, and last how many there are."""

    @classmethod
    def of(cls, bounds: Integers) -> "Changes":
        """In any order, with repeats and unbounded ends."""
        finite = bounds[(bounds > BEGINNING) & (bounds < FOREVER)]
        return cls.counted(*np.unique(finite, return_counts=True))

    @classmethod
    def counted(cls, instants: Integers, counts: Integers) -> "Changes":
        return cls(instants, np.concatenate([[0], np.cumsum(counts)]))

    def histogram(self, edges: Integers) -> Integers:
        return np.diff(self.before[np.searchsorted(self.instants, edges)])

    def passed(self, instant: Instant) -> int:
        """Equal for two instants only if nothing changes between them."""
        return int(np.searchsorted(self.instants, instant, side="right"))

    def within(self, interval: Interval) -> Integers:
        return self.instants[slice(*np.searchsorted(self.instants, interval))]
