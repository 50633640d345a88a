"""The answer to a query."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from compiler.temporal.axes import Axes
from compiler.temporal.intervals import format_intervals
from compiler.types.cases import cases
from compiler.types.kinds import StructType, TupleType, Type
from compiler.values.kinds import StructValue, Value
from compiler.vm.rows import Row
from studio.engine.spans import Integers, Mask, Spans
from studio.engine.subgraph import Subgraph, empty_subgraph


@dataclass(frozen=True, eq=False)
class Result:
    axes: Axes
    row_type: Type
    rows: Sequence[Row]
    spans: Spans
    """The rows' `during`, as arrays."""
    entities: Integers
    """The rows' `entities`, end to end."""
    entity_counts: Integers
    truncated: bool = False
    """Whether rows were left out to keep within a limit."""
    subgraph: Subgraph = field(default_factory=empty_subgraph)

    @classmethod
    def of(
        cls, axes: Axes, row_type: Type, rows: Sequence[Row], truncated: bool = False
    ) -> "Result":
        spans = Spans.of([row.during for row in rows])
        entities = np.fromiter((number for row in rows for number in row.entities), np.int64)
        counts = np.fromiter((len(row.entities) for row in rows), np.int64, len(rows))
        # A name for the type says nothing of its columns.
        plain = found[0] if len(found := cases(row_type)) == 1 else row_type
        return cls(axes, plain, rows, spans, entities, counts, truncated)

    def rows_with(self, entity: int) -> Mask:
        mask = np.zeros(len(self.rows), np.bool_)
        places = np.flatnonzero(self.entities == entity)
        mask[np.searchsorted(np.cumsum(self.entity_counts), places, side="right")] = True
        return mask

    def presence(self) -> Spans:
        """While each entity is in some row. An owner is the store's number of the entity."""
        counts = self.entity_counts[self.spans.owner]
        ends = np.cumsum(self.entity_counts)[self.spans.owner]
        places = np.arange(counts.sum()) + (ends - np.cumsum(counts)).repeat(counts)
        start, end = self.spans.start.repeat(counts), self.spans.end.repeat(counts)
        return Spans.coalesced(self.entities[places], start, end)

    @property
    def column_names(self) -> list[str]:
        """For a table: a struct's fields, a tuple's positions, or else one column."""
        match self.row_type:
            case StructType(fields=fields, open=False) if fields:
                return list(fields)
            case TupleType(parts=elements) if elements:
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
            case StructType(fields=fields, open=False), StructValue(values) if fields:
                return [values[name] for name in fields]
            case TupleType(parts=elements), tuple() as values if elements:
                return values
        return [row.value]
