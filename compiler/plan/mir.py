"""The middle IR. An instruction is also the name of its value, and may hold blocks of its own.

A block sees the values of the blocks around it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, TypeAlias

from compiler.diagnostics.source import Span
from compiler.plan.operators import Read
from compiler.stdlib.function import Implementation
from compiler.values.kinds import Value


@dataclass(frozen=True, slots=True, eq=False)
class Constant:
    value: Value


@dataclass(frozen=True, slots=True)
class Build:
    kind: Literal["struct", "tuple", "list"]
    names: tuple[str, ...] = ()
    """A struct's field names."""


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    urls: tuple[str, ...]
    """Under which a stored thing may have it."""


@dataclass(frozen=True, slots=True)
class Query:
    """A stream. Its block is given an entity for each scan, and gives the element."""

    scans: tuple[frozenset[str], ...]
    """The types that each entity may have."""
    connections: tuple[tuple[int, int, int], ...] = ()
    """A link, its source and its target, as positions among the scans."""
    outer: tuple[int, ...] = ()
    """The scans that must be the entities that the first operands hold."""
    has_axes: bool = False
    """Whether the last operand gives it axes of its own."""


@dataclass(frozen=True, slots=True, eq=False)
class Fetch:
    """A query after placement, with the same operands. Its block is given the read's columns."""

    read: Read
    query: Query


class Control(Enum):
    PARAMETER = auto()
    CLOSURE = auto()
    CALL = auto()
    """The first operand is the closure."""
    BRANCH = auto()
    """Evaluates its first block if the operand is true, and otherwise its second."""
    GUARD = auto()
    """Directly in the block of a query: the row is dropped unless the operand is true."""


Operation: TypeAlias = Constant | Implementation | Build | Field | Query | Fetch | Control


@dataclass(slots=True, eq=False)
class Instruction:
    operation: Operation
    span: Span
    operands: "tuple[Instruction, ...]" = field(default=(), repr=False)
    blocks: "tuple[Block, ...]" = field(default=(), repr=False)
    is_redundant: bool = False
    """Whether its work has been copied, so that it need not run just in case it fails."""


@dataclass(slots=True, eq=False)
class Block:
    parameters: tuple[Instruction, ...]
    instructions: list[Instruction]
    result: Instruction

    def walk(self) -> Iterator[Instruction]:
        """Every instruction, those of inner blocks included."""
        waiting = [self]
        while waiting:
            for instruction in waiting.pop().instructions:
                yield instruction
                waiting += instruction.blocks


def is_constant(instruction: Instruction, value: bool) -> bool:
    return isinstance(instruction.operation, Constant) and instruction.operation.value is value


def constant_operands(instruction: Instruction) -> dict[int, Value]:
    operations = enumerate(operand.operation for operand in instruction.operands)
    return {position: each.value for position, each in operations if isinstance(each, Constant)}
