"""The rows of each read. It is fetched once, whole, and then looked up by its outer entities."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from compiler.ontology.ontology import Ontology
from compiler.plan.mir import Fetch
from compiler.plan.operators import Read
from compiler.stdlib.graph.temporal import explicit_axes
from compiler.temporal.axes import Axes
from compiler.temporal.instants import FOREVER, Instant
from compiler.temporal.intervals import ALWAYS, IntervalSet
from compiler.values.kinds import Value
from compiler.vm.budget import Budget
from compiler.vm.code import Source


class ReadRow(NamedTuple):
    bindings: tuple[int, ...]
    columns: Sequence[Value]
    during: IntervalSet
    version: int = 0
    """Tells apart the rows of one binding that hold at once, as on axes of a query's own."""


class Host(Protocol):
    """What the machine needs from outside. All reads see one state of the store."""

    def ontology(self) -> Ontology: ...

    def fetch(self, read: Read, axes: Axes, limit: int | None) -> tuple[list[ReadRow], bool]:
        """The rows in the order of their bindings, and whether the limit left any out."""

    def check_in(self) -> None:
        """Called now and then. It raises if nobody waits for the answer any more."""


class Bucket:
    def __init__(self) -> None:
        self.rows: list[ReadRow] = []

    @cached_property
    def _changes(self) -> list[Instant]:
        return sorted(
            {FOREVER, *(end for row in self.rows for piece in row.during for end in piece)}
        )

    def next_change(self, instant: Instant) -> Instant:
        return self._changes[bisect_right(self._changes, instant)]


class Reads:
    def __init__(self, host: Host, axes: Axes, budget: Budget) -> None:
        self._host, self._axes, self._budget = host, axes, budget
        self._tables: dict[
            tuple[Fetch, Axes | None, int | None], dict[tuple[int, ...], Bucket]
        ] = {}
        self.truncated = False

    def bucket(self, source: Source, limit: int | None = None) -> Bucket:
        fetch, operands = source.fetch, source.operands
        axes = explicit_axes(operands[-1], self._axes.now) if fetch.query.has_axes else None
        if (fetch, axes, limit) not in self._tables:
            self._tables[fetch, axes, limit] = self._load(fetch, axes, limit)
        key = tuple([entity.number for entity in operands[: len(fetch.query.outer)]])
        return self._tables[fetch, axes, limit][key]

    def _load(
        self, fetch: Fetch, axes: Axes | None, limit: int | None
    ) -> dict[tuple[int, ...], Bucket]:
        rows, truncated = self._host.fetch(fetch.read, axes or self._axes, limit)
        self.truncated |= truncated
        self._budget.extend(len(rows))
        table: dict[tuple[int, ...], Bucket] = defaultdict(Bucket)
        for number, row in enumerate(rows):
            key = tuple([row.bindings[place] for place in fetch.query.outer])
            # What is read on axes of its own is the same at every instant of the run's.
            table[key].rows.append(row._replace(during=(ALWAYS,), version=number) if axes else row)
        return table
