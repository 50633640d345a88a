"""The answer to a query."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from compiler.temporal.axes import Axes
from compiler.temporal.intervals import format_intervals
from compiler.types.kinds import StructType, TupleType, Type
from compiler.values import StructValue, Value
from studio.engine.rows import Row
from studio.engine.spans import Integers, Spans
from studio.engine.subgraph import Subgraph, empty_subgraph


@dataclass(frozen=True, eq=False)
class Result:
    axes: Axes
    row_type: Type
    rows: Sequence[Row]
    spans: Spans
    """The rows' `during`, as arrays."""
    bindings: Integers
    """The rows' `bindings`, as one array."""
    truncated: bool = False
    """Whether rows were left out to keep within a limit."""
    subgraph: Subgraph = field(default_factory=empty_subgraph)

    @classmethod
    def of(
        cls, axes: Axes, row_type: Type, rows: Sequence[Row], truncated: bool = False
    ) -> "Result":
        width = len(rows[0].bindings) if rows else 0
        numbers = np.fromiter((number for row in rows for number in row.bindings), np.int64)
        spans = Spans.of([row.during for row in rows])
        return cls(axes, row_type, rows, spans, numbers.reshape(len(rows), width), truncated)

    @property
    def column_names(self) -> list[str]:
        """For a table: a struct's fields, a tuple's positions, or else one column."""
        match self.row_type:
            case StructType(fields):
                return [name for name, _ in fields]
            case TupleType(elements) if elements:
                return [str(position) for position in range(len(elements))]
        return ["value"]

    def table(self, as_text: Callable[[Value], str]) -> Iterator[list[str]]:
        """The header, then each row. With a variable axis, `during` is the last column."""
        timed = self.axes.variable is not None
        yield [*map(as_text, self.column_names), *(["during"] if timed else [])]
        for row in self.rows:
            during = [format_intervals(row.during)] if timed else []
            yield [*map(as_text, self.cells(row)), *during]

    def cells(self, row: Row) -> Sequence[Value]:
        match self.row_type, row.value:
            case StructType(fields), StructValue(values):
                return [values[name] for name, _ in fields]
            case TupleType(elements), tuple() as values if elements:
                return values
        return [row.value]
