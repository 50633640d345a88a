"""The syntax tree. Names are still only text, and an operator is a call of its library path."""

from dataclasses import dataclass
from typing import TypeAlias

from compiler.diagnostics.source import Span
from compiler.values import Scalar


@dataclass(frozen=True, slots=True)
class Name:
    span: Span
    text: str
    """Without backticks, in NFC."""

    @property
    def is_url(self) -> bool:
        return "://" in self.text


@dataclass(frozen=True, slots=True)
class Literal:
    span: Span
    value: Scalar


@dataclass(frozen=True, slots=True)
class Path:
    span: Span
    segments: tuple[str, ...]
    rooted: bool = False

    def __str__(self) -> str:
        return "::" * self.rooted + "::".join(self.segments)


@dataclass(frozen=True, slots=True)
class Call:
    span: Span
    callee: "Expression"
    arguments: "tuple[Expression, ...]"


@dataclass(frozen=True, slots=True)
class Access:
    span: Span
    subject: "Expression"
    field: Name


@dataclass(frozen=True, slots=True)
class Struct:
    span: Span
    fields: "tuple[tuple[Name, Expression], ...]"


@dataclass(frozen=True, slots=True)
class Tuple:
    span: Span
    elements: "tuple[Expression, ...]"


@dataclass(frozen=True, slots=True)
class List:
    span: Span
    elements: "tuple[Expression, ...]"


@dataclass(frozen=True, slots=True)
class Element:
    """`(variable: Type)`, or the same in square brackets."""

    span: Span
    variable: Name | None
    type: Name | None


@dataclass(frozen=True, slots=True)
class Step:
    """A link and the element after it."""

    link: Element
    forward: bool
    end: Element


@dataclass(frozen=True, slots=True)
class Chain:
    start: Element
    steps: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class Match:
    span: Span
    chains: tuple[Chain, ...]
    condition: "Expression | None"
    result: "Expression | None"


@dataclass(frozen=True, slots=True)
class Missing:
    """Stands where the text could not be read; an error has been reported."""

    span: Span


Expression: TypeAlias = Literal | Path | Call | Access | Struct | Tuple | List | Match | Missing


def children(node: Expression) -> tuple[Expression, ...]:
    match node:
        case Call():
            return (node.callee, *node.arguments)
        case Access():
            return (node.subject,)
        case Struct():
            return tuple(value for _, value in node.fields)
        case Tuple() | List():
            return node.elements
        case Match():
            return tuple(part for part in (node.condition, node.result) if part)
    return ()


def walk(root: Expression) -> list[tuple[Expression, int]]:
    """Every node with its depth. It does not recurse, so it can measure any tree."""
    nodes = [(root, 1)]
    for node, depth in nodes:
        nodes.extend((child, depth + 1) for child in children(node))
    return nodes
