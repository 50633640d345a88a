"""The syntax tree. It is as small as J-Expr: names, calls and data.

A keyword or an operator is a call of its path in the library, and a type is written with the same
nodes as a value. Only the resolver can tell what a call is, since any name can be rebound.
"""

from collections.abc import Iterator
from enum import Enum, auto
from typing import TypeAlias

from msgspec import Struct

from compiler.diagnostics.source import Span
from compiler.values.kinds import Scalar


class _Node(Struct, frozen=True, eq=False):
    span: Span


class Name(_Node, frozen=True):
    text: str
    """Without backticks, in NFC."""

    @property
    def is_url(self) -> bool:
        return "://" in self.text


class Literal(_Node, frozen=True):
    value: Scalar


class Underscore(_Node, frozen=True):
    pass


class Constraint(_Node, frozen=True):
    """`T: Bound` between angle brackets."""

    name: Name
    bound: "Expression"


class Path(_Node, frozen=True):
    segments: tuple[str, ...]
    rooted: bool = False
    arguments: "tuple[Expression | Constraint, ...]" = ()
    segment_spans: tuple[Span, ...] = ()
    """Empty if the text does not spell the segments out."""

    def __str__(self) -> str:
        return "::" * self.rooted + "::".join(self.segments)

    def segment(self, position: int) -> Name:
        span = self.segment_spans[position] if self.segment_spans else self.span
        return Name(span, self.segments[position])


class Labelled(_Node, frozen=True):
    label: Name
    value: "Expression"


class Style(Enum):
    """How a call was written. Only the formatter cares."""

    PLAIN = auto()
    PIPE = auto()
    RUN = auto()
    """A part of a long run of one operator, which the parser groups as it likes."""


class Call(_Node, frozen=True):
    callee: "Expression"
    arguments: "tuple[Expression | Labelled, ...]"
    style: Style = Style.PLAIN


class Record(_Node, frozen=True):
    """A struct."""

    fields: "tuple[tuple[Name, Expression], ...]"
    open: bool = False


class Tuple(_Node, frozen=True):
    elements: "tuple[Expression, ...]"


class List(_Node, frozen=True):
    elements: "tuple[Expression, ...]"
    is_script: bool = False
    """Whether it is written as writes with `;` between them. Only the formatter cares."""


class Dict(_Node, frozen=True):
    entries: "tuple[tuple[Expression, Expression], ...]"


class Element(_Node, frozen=True):
    """`(variable: Type)`, or the same in square brackets."""

    variable: Name | None
    type: Name | None


class NewElement(Element, frozen=True):
    """In `create`, an element that has a type: `(variable: Type & Other(name: value))`."""

    others: tuple[Name, ...]
    fields: Record


class Repeat(_Node, frozen=True):
    """`{1,3}` after a link. With no `most` it may repeat without end."""

    least: int
    most: int | None


class Step(Struct, frozen=True):
    """A link and the element after it."""

    link: Element
    forward: bool
    end: Element
    repeat: Repeat | None = None


class Chain(_Node, frozen=True):
    start: Element
    steps: tuple[Step, ...]

    @property
    def elements(self) -> tuple[Element, ...]:
        return (self.start, *(each for step in self.steps for each in (step.link, step.end)))


class SortKey(Struct, frozen=True):
    value: "Expression"
    descending: bool


class Match(_Node, frozen=True):
    chains: tuple[Chain, ...]
    condition: "Expression | None"
    optionals: "tuple[Match, ...]" = ()
    """Each has only chains and a condition."""
    result: "Expression | None" = None
    distinct: bool = False
    order: tuple[SortKey, ...] = ()
    limit: "Expression | None" = None


class Create(_Node, frozen=True):
    chains: tuple[Chain, ...]


class Assignment(_Node, frozen=True):
    subject: Name
    path: tuple[Name, ...]
    value: "Expression"


class Set(_Node, frozen=True):
    assignments: tuple[Assignment, ...]


class Archive(_Node, frozen=True):
    subjects: "tuple[Expression, ...]"


Clause: TypeAlias = Create | Set | Archive


class Write(_Node, frozen=True):
    """It has each kind of clause at most once. After a pattern, it is the result of the `match`."""

    clauses: tuple[Clause, ...]


class End(_Node, frozen=True):
    """Follows the last declaration of a file that has no result, as a module has none."""


class Missing(_Node, frozen=True):
    """Stands where the text could not be read; an error has been reported."""


Expression: TypeAlias = (
    Literal
    | Underscore
    | Path
    | Call
    | Record
    | Tuple
    | List
    | Dict
    | Match
    | Write
    | End
    | Missing
)
Part: TypeAlias = Expression | Labelled | Constraint


def path_of(name: Name) -> Path:
    return Path(name.span, (name.text,))


def as_name(node: Part) -> Name | None:
    """The name, if `node` is one identifier and nothing more."""
    if isinstance(node, Path) and len(node.segments) == 1 and not (node.rooted or node.arguments):
        return Name(node.span, node.segments[0])
    return None


def children(node: Part) -> tuple[Part, ...]:
    match node:
        case Path():
            return node.arguments
        case Call():
            return (node.callee, *node.arguments)
        case Record():
            return tuple([value for _, value in node.fields])
        case Tuple() | List():
            return node.elements
        case Dict():
            return tuple([part for entry in node.entries for part in entry])
        case Match():
            keys = (key.value for key in node.order)
            parts = (node.condition, *node.optionals, node.result, *keys, node.limit)
            return tuple([part for part in parts if part])
        case Write():
            return tuple([part for clause in node.clauses for part in _values_in(clause)])
        case Labelled():
            return (node.value,)
        case Constraint():
            return (node.bound,)
    return ()


def _values_in(clause: Clause) -> Iterator[Expression]:
    match clause:
        case Create():
            elements = (each for chain in clause.chains for each in chain.elements)
            yield from (each.fields for each in elements if isinstance(each, NewElement))
        case Set():
            yield from (each.value for each in clause.assignments)
        case Archive():
            yield from clause.subjects


def walk(root: Part) -> Iterator[Part]:
    """Every node. It does not recurse, so it can read any tree."""
    waiting = [root]
    while waiting:
        yield (node := waiting.pop())
        waiting += children(node)
