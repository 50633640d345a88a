"""The resolved tree. Nodes compare by identity, so later stages keep their findings beside it."""

from typing import TypeAlias

from msgspec import Struct

from compiler.diagnostics.source import Span
from compiler.stdlib.function import Function
from compiler.syntax.ast import Name, Repeat
from compiler.types.kinds import Generic, Type
from compiler.types.records import Reshaping
from compiler.values.kinds import Tag, Value


class _Node(Struct, frozen=True, eq=False):
    span: Span


class Variable(_Node, frozen=True):
    """Each binding is one object, so no later stage thinks about scopes."""

    name: str | None


class Annotation(_Node, frozen=True):
    """A type as it was written."""

    type: Type


class Constant(_Node, frozen=True):
    value: Value


class Reference(_Node, frozen=True):
    variable: Variable
    type_arguments: tuple[Annotation, ...] = ()


class Argument(Struct, frozen=True):
    value: "Node"
    label: Name | None = None


class Apply(_Node, frozen=True):
    """A call of a library function or a constructor."""

    function: Function
    arguments: tuple[Argument, ...]
    type_arguments: tuple[Annotation, ...] = ()


class Call(_Node, frozen=True):
    callee: "Node"
    arguments: tuple[Argument, ...]


class Closure(_Node, frozen=True):
    generics: tuple[Generic, ...]
    parameters: tuple[tuple[Variable, Annotation | None], ...]
    result: Annotation | None
    body: "Node"
    itself: Variable | None = None
    """The name by which a recursive function calls itself."""


class Binding(Struct, frozen=True):
    variable: Variable
    value: "Node"


class Block(_Node, frozen=True):
    """A whole run of `let`s, so that a long one is not a deep one."""

    bindings: tuple[Binding, ...]
    body: "Node"


class If(_Node, frozen=True):
    test: "Node"
    then: "Node"
    otherwise: "Node | None"


class Test(_Node, frozen=True):
    value: "Node"
    test: Annotation


class Arm(Struct, frozen=True):
    test: Annotation
    """Its pattern as a type."""
    variable: Variable
    """The value that has passed. The body starts by taking the pattern's names out of it."""
    body: "Node"


class Case(_Node, frozen=True):
    subject: "Node"
    arms: tuple[Arm, ...]


class Tagged(_Node, frozen=True):
    tag: Tag
    value: "Node"


class Payload(_Node, frozen=True):
    """What a tag or a newtype holds."""

    subject: "Node"
    tag: Tag


class Reshape(_Node, frozen=True):
    reshaping: Reshaping
    operands: "tuple[Node, ...]"


class Ascription(_Node, frozen=True):
    value: "Node"
    annotation: Annotation
    role: str


class Input(_Node, frozen=True):
    name: Name
    annotation: Annotation
    default: "Node | None"


class Access(_Node, frozen=True):
    subject: "Node"
    field: Name
    is_checked: bool = False
    """Whether it gives null for a subject that lacks the field."""


class Index(_Node, frozen=True):
    subject: "Node"
    key: "Node"


class Record(_Node, frozen=True):
    fields: "tuple[tuple[str, Node], ...]"
    open: bool = False


class Tuple(_Node, frozen=True):
    elements: "tuple[Node, ...]"


class List(_Node, frozen=True):
    elements: "tuple[Node, ...]"


class Dict(_Node, frozen=True):
    entries: "tuple[tuple[Node, Node], ...]"


class Mention(_Node, frozen=True):
    """One place where a pattern names a variable."""

    variable: Variable
    type_name: Name | None
    types: frozenset[str] | None
    """What the type written here admits; None if its name is unknown."""


class Connection(Struct, frozen=True, eq=False):
    link: Mention
    source: Mention
    target: Mention
    forward: bool
    """Whether it is written with the source first."""
    repeat: Repeat | None = None
    """Then the link's variable is the list of the links of a shortest way."""


class Pattern(_Node, frozen=True):
    variables: tuple[Variable, ...]
    """Those that it binds. It may mention outer ones too."""
    mentions: tuple[Mention, ...]
    connections: tuple[Connection, ...]
    condition: "Node | None"


class SortKey(Struct, frozen=True):
    value: "Node"
    descending: bool


class Match(_Node, frozen=True):
    patterns: tuple[Pattern, ...]
    """All but the first are optional."""
    result: "Node | None"
    distinct: bool = False
    fields: tuple[Variable, ...] = ()
    """The fields of the result, as the sort keys name them."""
    order: tuple[SortKey, ...] = ()
    limit: "Node | None" = None

    @property
    def variables(self) -> list[Variable]:
        return [variable for pattern in self.patterns for variable in pattern.variables]


class Creation(_Node, frozen=True):
    variable: Variable
    types: tuple[tuple[Name, str | None], ...]
    """Each with its URL, or None if it is unknown."""
    fields: "tuple[tuple[Name, Node], ...]"


class Assignment(_Node, frozen=True):
    subject: "Node"
    path: tuple[Name, ...]
    value: "Node"


class Write(_Node, frozen=True):
    pattern: Pattern
    """What `create` draws. Its variables are the new entities."""
    creations: tuple[Creation, ...]
    ends: tuple[Reference, ...]
    """The entities from outside that the pattern names."""
    assignments: tuple[Assignment, ...]
    archived: "tuple[Node, ...]"


class End(_Node, frozen=True):
    """The file has declarations and no result."""


class Invalid(_Node, frozen=True):
    """Stands for something whose error has been reported."""


Node: TypeAlias = (
    Constant
    | Reference
    | Apply
    | Call
    | Closure
    | Block
    | If
    | Test
    | Case
    | Tagged
    | Payload
    | Reshape
    | Ascription
    | Input
    | Access
    | Index
    | Record
    | Tuple
    | List
    | Dict
    | Match
    | Write
    | End
    | Invalid
)


class BoundCheck(Struct, frozen=True):
    """A type argument, which must lie within the bound of its parameter."""

    argument: Annotation
    bound: Type
    role: str


def result_of(node: Node) -> Node:
    """What is left after the declarations."""
    while isinstance(node, Block):
        node = node.body
    return node
