"""The resolved tree. Nodes compare by identity, so later stages keep their findings beside it."""

from dataclasses import dataclass
from typing import TypeAlias

from compiler.diagnostics.source import Span
from compiler.stdlib.function import Function
from compiler.syntax.ast import Name
from compiler.values import Scalar


@dataclass(frozen=True, slots=True, eq=False)
class Variable:
    """Each binding is one object, so no later stage thinks about scopes."""

    name: str | None
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Constant:
    span: Span
    value: Scalar


@dataclass(frozen=True, slots=True, eq=False)
class Reference:
    span: Span
    variable: Variable


@dataclass(frozen=True, slots=True, eq=False)
class Apply:
    span: Span
    function: Function
    arguments: "tuple[Node, ...]"


@dataclass(frozen=True, slots=True, eq=False)
class Access:
    span: Span
    subject: "Node"
    field: Name


@dataclass(frozen=True, slots=True, eq=False)
class Struct:
    span: Span
    fields: "tuple[tuple[str, Node], ...]"


@dataclass(frozen=True, slots=True, eq=False)
class Tuple:
    span: Span
    elements: "tuple[Node, ...]"


@dataclass(frozen=True, slots=True, eq=False)
class List:
    span: Span
    elements: "tuple[Node, ...]"


@dataclass(frozen=True, slots=True, eq=False)
class Mention:
    """One place where a pattern names a variable."""

    span: Span
    variable: Variable
    type_name: Name | None
    types: frozenset[str] | None
    """What the type written here admits; None if its name is unknown."""


@dataclass(frozen=True, slots=True, eq=False)
class Connection:
    link: Mention
    source: Mention
    target: Mention
    forward: bool
    """Whether it is written with the source first."""


@dataclass(frozen=True, slots=True, eq=False)
class Match:
    span: Span
    variables: tuple[Variable, ...]
    """Those that this pattern binds. It may mention outer ones too."""
    mentions: tuple[Mention, ...]
    connections: tuple[Connection, ...]
    condition: "Node | None"
    result: "Node | None"


@dataclass(frozen=True, slots=True, eq=False)
class Invalid:
    """Stands for something whose error has been reported. Its parts are still checked."""

    span: Span
    parts: "tuple[Node, ...]" = ()


Node: TypeAlias = Constant | Reference | Apply | Access | Struct | Tuple | List | Match | Invalid
