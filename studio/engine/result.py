"""The answer to a query."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from compiler.temporal.axes import Axes
from compiler.temporal.intervals import format_intervals
from compiler.types.cases import cases
from compiler.types.kinds import StructType, TupleType, Type
from compiler.values.kinds import StructValue, Value
from compiler.vm.pieces import Row
from studio.engine.presence import entities_of
from studio.engine.spans import Integers, Mask, Spans
from studio.engine.subgraph import Subgraph, empty_subgraph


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

    def rows_with(self, entity: int) -> Mask:
        (numbers, counts), mask = self.entities, np.zeros(len(self.rows), np.bool_)
        places = np.flatnonzero(numbers == entity)
        mask[np.searchsorted(np.cumsum(counts), places, side="right")] = True
        return mask

    @property
    def column_names(self) -> list[str]:
        """For a table: a struct's fields, a tuple's positions, or else one column."""
        match self.row_type:
            case StructType(fields=fields, open=False) if fields:
                return list(fields)
            case TupleType(parts=elements) if elements:
                return [str(position) for position in range(len(elements))]
        return ["value"]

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
            case StructType(fields=fields, open=False), StructValue(values) if fields:
                return [values[name] for name in fields]
            case TupleType(parts=elements), tuple() as values if elements:
                return values
        return [row.value]
