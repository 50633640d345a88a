"""The nodes of a Quirrel query."""

from typing import TypeAlias

from msgspec import Struct

from compiler.diagnostics.source import Span
from compiler.syntax.ast import Literal, Name


class _Node(Struct, frozen=True, eq=False):
    span: Span


class Path(_Node, frozen=True):
    text: str
    """With one slash at its start."""


class Call(_Node, frozen=True):
    """A name, which may have `::` in it or a tic before it, and any arguments."""

    name: Name
    arguments: "tuple[Node, ...]"


class Operation(_Node, frozen=True):
    """An operator, or a keyword with its operands. An array is `[`, and an index `[]`."""

    operator: str
    operands: "tuple[Node, ...]"


class Object(_Node, frozen=True):
    fields: "tuple[tuple[Name, Node], ...]"


class Descent(_Node, frozen=True):
    subject: "Node"
    field: Name


class Definition(Struct, frozen=True):
    name: Name
    parameters: tuple[Name, ...]
    value: "Node"


class Import(Struct, frozen=True):
    path: Name


class Block(_Node, frozen=True):
    declarations: tuple[Definition | Import, ...]
    body: "Node"


class Solve(_Node, frozen=True):
    header: "tuple[Node, ...]"
    variables: tuple[Name, ...]
    body: "Node"


Node: TypeAlias = Literal | Path | Call | Operation | Object | Descent | Block | Solve
