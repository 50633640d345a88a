"""A block that only arranges its columns needs no steps: it is applied to a whole batch at once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from compiler.plan.mir import Block, Build, Constant, Instruction
from compiler.values.kinds import Scalar, StructValue, Value

_MOST_PARTS = 100


@dataclass(frozen=True, slots=True, eq=False)
class Projection:
    block: Block

    def values(self, columns: Sequence[Sequence[Any]], size: int) -> Iterable[Value]:
        given = dict(zip(self.block.parameters, columns, strict=True))
        return _column(self.block.result, given, size)


def _column(
    part: Instruction, given: Mapping[Instruction, Sequence[Any]], size: int
) -> Iterable[Any]:
    """Not a closure: one that calls itself is a cycle, and would keep its batch alive."""
    if isinstance(operation := part.operation, Constant):
        return repeat(operation.value, size)
    if not isinstance(operation, Build):
        return given[part]
    members = rows_of([_column(each, given, size) for each in part.operands], size)
    if operation.kind == "struct":
        return map(StructValue, map(dict, map(zip, repeat(operation.names), members)))
    return members if operation.kind == "tuple" else map(list, members)


def rows_of(columns: Sequence[Iterable[Any]], size: int) -> Iterable[tuple[Any, ...]]:
    return zip(*columns, strict=True) if columns else repeat((), size)


def projection_of(block: Block) -> Projection | None:
    if not all(isinstance(each.operation, Build | Constant) for each in block.instructions):
        return None
    parts = [block.result]
    for part in parts:
        if isinstance(part.operation, Build) and len(parts) < _MOST_PARTS:
            parts += part.operands
        elif isinstance(part.operation, Constant):
            if not isinstance(part.operation.value, Scalar):
                return None
        elif part not in block.parameters:
            return None
    return Projection(block)
