"""The answer to a query."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from compiler.temporal.axes import Axes
from compiler.temporal.intervals import format_intervals
from compiler.types.cases import cases
from compiler.types.kinds import UNKNOWN, StructType, TupleType, Type
from compiler.values.kinds import StructValue, Value
from compiler.vm.pieces import Row
from studio.engine.changes import Changes
from studio.engine.presence import entities_of
from studio.engine.spans import Integers, Mask, Spans
from studio.engine.subgraph import Subgraph, empty_subgraph

_MOST_COLUMNS = 200
"""Objects with more keys than this among them are tables of their own, and stay one cell."""


@dataclass(frozen=True, eq=False)
class Result:
    axes: Axes
    row_type: Type
    rows: Sequence[Row]
    truncated: bool = False
    """Whether rows were left out to keep within a limit."""
    subgraph: Subgraph = field(default_factory=empty_subgraph)
    lacks_members: bool = False
    """Whether the subgraph is without what its groups sum up, to keep within that limit."""
    lacks_neighbours: bool = False
    """Whether it is without some links of the entities that were expanded."""

    @classmethod
    def of(
        cls, axes: Axes, row_type: Type, rows: Sequence[Row], truncated: bool = False
    ) -> "Result":
        # A name for the type says nothing of its columns.
        return cls(
            axes, found[0] if len(found := cases(row_type)) == 1 else row_type, rows, truncated
        )

    @cached_property
    def spans(self) -> Spans:
        """The rows' `during`, as arrays."""
        return Spans.of([row.during for row in self.rows])

    @cached_property
    def entities(self) -> tuple[Integers, Integers]:
        return entities_of(self.rows)

    @cached_property
    def changes(self) -> Changes:
        """Of the rows, and of the subgraph's entities while they are present."""
        presence, versions = self.subgraph.presence, self.subgraph.versions
        renewed = versions.start[presence.is_inside(versions.owner, versions.start)]
        bounds = [self.spans.start, self.spans.end, presence.start, presence.end, renewed]
        return Changes.of(np.concatenate(bounds))

    def under(self, axes: Axes) -> "Result":
        """For axes at which the answer is known to be the same."""
        same = copy(self)  # with all that has been worked out
        vars(same)["axes"] = axes
        return same

    def rows_about(self, chosen: Integers) -> Mask:
        """Those that bind all the chosen entities, or else those that bind no others."""
        numbers, counts = self.entities
        places = np.flatnonzero(np.isin(numbers, chosen))
        rows = np.searchsorted(np.cumsum(counts), places, side="right")
        if len(chosen) <= counts.max(initial=0):
            different = np.unique(np.stack([rows, numbers[places]]), axis=1)[0]
            if (with_all := np.bincount(different, minlength=len(counts)) == len(chosen)).any():
                return np.asarray(with_all)
        return np.asarray((np.bincount(rows, minlength=len(counts)) == counts) & (counts > 0))

    @property
    def has_open_columns(self) -> bool:
        """Whether the rows may be structs whose fields the type does not tell, as a file's are."""
        if isinstance(self.row_type, StructType):
            return self.row_type.open
        return any(e is UNKNOWN or isinstance(e, StructType) for e in cases(self.row_type))

    @cached_property
    def _fields(self) -> Sequence[str]:
        if not self.has_open_columns:
            return list(self.row_type.fields) if isinstance(self.row_type, StructType) else ()
        found: dict[str, Value] = {}
        for row in self.rows:
            if not isinstance(row.value, StructValue) or len(found) > _MOST_COLUMNS:
                return ()
            found |= row.value.fields
        return list(found)

    @property
    def column_names(self) -> list[str]:
        """For a table: a struct's fields, a tuple's positions, or else one column."""
        if isinstance(self.row_type, TupleType) and self.row_type.parts:
            return [str(position) for position in range(len(self.row_type.parts))]
        return list(self._fields) or ["value"]

    def header(self, as_text: Callable[[Value], str]) -> list[str]:
        """With a variable axis, `during` is the last column."""
        return [*map(as_text, self.column_names), *(["during"] if self.axes.variable else [])]

    def lines(self, as_text: Callable[[Value], str]) -> Iterator[list[str]]:
        is_timed = self.axes.variable is not None
        for row in self.rows:
            during = [format_intervals(row.during)] if is_timed else []
            yield [*map(as_text, self.cells(row)), *during]

    def cells(self, row: Row) -> Sequence[Value]:
        match self.row_type, row.value:
            case _, StructValue(values) if self._fields:
                return [values.get(name) for name in self._fields]
            case TupleType(parts=elements), tuple() as values if elements:
                return values
        return [row.value]
