"""The middle IR. An instruction is also the name of its value, and may hold blocks of its own.

A block sees the values of the blocks around it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias

from compiler.diagnostics.source import Span
from compiler.plan.operators import Read
from compiler.stdlib.function import Implementation
from compiler.stdlib.graph.aggregates import Aggregate
from compiler.temporal.axes import Axis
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


class Repetition(NamedTuple):
    """A way of several links between two scans."""

    source: int
    target: int
    types: frozenset[str]
    least: int
    most: int | None


@dataclass(frozen=True, slots=True)
class Query:
    """A stream. Its block is given an entity for each scan, and gives the element."""

    scans: tuple[frozenset[str], ...]
    """The types that each entity may have."""
    names: tuple[str | None, ...]
    connections: tuple[tuple[int, int, int], ...] = ()
    """A link, its source and its target, as positions among the scans."""
    repetitions: tuple[Repetition, ...] = ()
    outer_count: int = 0
    """The last so many scans are the entities whose numbers the first operands hold."""
    has_axes: bool = False
    """Whether the last operand gives it axes of its own."""


@dataclass(frozen=True, slots=True, eq=False)
class Fetch:
    """A query after placement, with the same operands. Its block is given the read's columns."""

    read: Read
    query: Query
    conditions: tuple[Span, ...] = ()
    """The guards that the read has taken over."""


@dataclass(frozen=True, slots=True)
class Group:
    """From tuples of keys and one value for each aggregate, to tuples of keys and results."""

    key_count: int
    aggregates: tuple[Aggregate, ...] = ()
    of_nothing: bool = False
    """Whether it has its one element even while it is given none."""


@dataclass(frozen=True, slots=True)
class Order:
    """From tuples of an element and its keys, to the elements."""

    descending: tuple[bool, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Route:
    """The links of a shortest way between two entities, given by number, as a stream of one list.

    Its block is given a number, and gives a stream of each link from there with its far end's.
    """

    least: int


class Pipe(Enum):
    """Each makes a stream of its first operand."""

    EACH = auto()
    """Its block is given an element, and gives the new one."""
    ELEMENTS = auto()
    """Of a list."""
    FLATTEN = auto()
    PAD = auto()
    """One null while there is no element."""
    LIMIT = auto()
    SCHEMAS = auto()
    """Of a list of types, each while it is known. A second operand gives it axes."""


@dataclass(frozen=True, slots=True)
class At:
    """The value of its block, with these axes pinned to the instants that the operands hold."""

    axes: tuple[Axis, ...]


class Control(Enum):
    PARAMETER = auto()
    CLOSURE = auto()
    RECURSIVE = auto()
    """A closure whose block has one more parameter, which is the closure itself."""
    CALL = auto()
    """The first operand is the closure."""
    BRANCH = auto()
    """Evaluates its first block if the operand is true, and otherwise its second."""
    GUARD = auto()
    """Directly in the block of a query or `EACH`: drops the element unless the operand is true."""
    EVER = auto()
    """Whether its block is true at some instant."""


Streaming: TypeAlias = Query | Fetch | Group | Order | Route | Pipe
"""These do no work until something reads the stream."""
Operation: TypeAlias = Constant | Implementation | Build | Field | Streaming | At | Control


@dataclass(slots=True, eq=False)
class Instruction:
    operation: Operation
    span: Span
    operands: "tuple[Instruction, ...]" = field(default=(), repr=False)
    blocks: "tuple[Block, ...]" = field(default=(), repr=False)
    is_redundant: bool = False
    """Whether its work has been copied, so that it need not run just in case it fails."""
    reason: str | None = None
    """Why PostgreSQL was not given this."""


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


def guards_of(block: Block) -> list[Instruction]:
    return [each for each in block.instructions if each.operation is Control.GUARD]
