"""The parts of a sketch. A change works on a copy, in place."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple, TypeAlias

from compiler.values.kinds import Scalar

Key: TypeAlias = int
"""Of an entity or a link. Keys count up in the order of the text."""
Place: TypeAlias = tuple[int, int]
"""In the text that was read. What a change adds has none."""


class Standing(Enum):
    REQUIRED = "required"
    OPTIONAL = "optional"
    FORBIDDEN = "forbidden"


class Operator(Enum):
    EQUAL = "=="
    UNEQUAL = "!="
    LESS = "<"
    AT_MOST = "<="
    GREATER = ">"
    AT_LEAST = ">="
    CONTAINS = "contains"
    STARTS_WITH = "starts_with"
    ENDS_WITH = "ends_with"
    PRESENT = "present"
    ABSENT = "absent"


AGGREGATES = ("count", "sum", "mean", "min", "max")


@dataclass
class Element:
    """An entity or a link: one variable of the pattern."""

    name: str | None
    kind: str | None
    """The one type name that covers what it may be, if there is one."""
    types: frozenset[str] = frozenset()
    """As the checker has narrowed them. Empty after an error."""


@dataclass
class Mention:
    key: Key
    type: str | None = None
    place: Place | None = None


@dataclass
class Step:
    link: Mention
    forward: bool
    end: Mention
    repeat: str = ""
    """Such as `{1,3}`."""


@dataclass
class Chain:
    start: Mention
    steps: list[Step] = field(default_factory=list)

    @property
    def mentions(self) -> list[Mention]:
        return [self.start, *(each for step in self.steps for each in (step.link, step.end))]


class Connection(NamedTuple):
    link: Key
    source: Key
    target: Key
    repeat: str


class Reading(NamedTuple):
    """An element, or a property of it, perhaps inside others."""

    key: Key
    path: tuple[str, ...] = ()


@dataclass(frozen=True)
class Code:
    text: str
    uses: frozenset[Key] = frozenset()
    place: Place | None = None
    is_loose: bool = False
    """Whether it needs brackets beside `&&`."""


@dataclass(frozen=True)
class Literal:
    value: Scalar


@dataclass(frozen=True)
class Input:
    name: str
    type: str
    default: Literal | None


Operand: TypeAlias = Literal | Input | Code


@dataclass(frozen=True)
class Comparison:
    subject: Reading
    operator: Operator
    operand: Operand | None = None
    fallback: str | list[str] | None = None
    """The empty text or list, which stands in for an absent property in a call."""
    place: Place | None = None


@dataclass(frozen=True)
class Aggregate:
    function: str
    subject: Reading | None = None
    is_distinct: bool = False


@dataclass(frozen=True)
class Field:
    """A column, as a sort key names it."""

    label: str


Value: TypeAlias = Reading | Aggregate | Code


@dataclass
class Column:
    value: Value
    label: str | None = None
    place: Place | None = None


@dataclass
class SortKey:
    value: Value | Field
    is_descending: bool = False
    place: Place | None = None


@dataclass(eq=False)
class Part:
    standing: Standing
    chains: list[Chain] = field(default_factory=list)
    conditions: "list[Condition]" = field(default_factory=list)
    """A forbidden part is a condition of the part around it."""
    pattern_place: Place | None = None
    """In J-Expr, of the string that holds the chains."""

    @property
    def mentions(self) -> list[Mention]:
        return [mention for chain in self.chains for mention in chain.mentions]

    @property
    def connections(self) -> Iterator[Connection]:
        for chain in self.chains:
            previous = chain.start.key
            for step in chain.steps:
                ends = (previous, step.end.key) if step.forward else (step.end.key, previous)
                yield Connection(step.link.key, *ends, step.repeat)
                previous = step.end.key

    def family(self) -> "Iterator[Part]":
        yield self
        for condition in self.conditions:
            if isinstance(condition, Part):
                yield from condition.family()


Condition: TypeAlias = Comparison | Code | Part


@dataclass
class Sketch:
    place: Place
    """Of the `match`, or where one would go."""
    elements: dict[Key, Element] = field(default_factory=dict)
    parts: list[Part] = field(default_factory=list)
    """The required part, then the optional ones. Empty if there is no `match`."""
    columns: list[Column] = field(default_factory=list)
    is_distinct: bool = False
    order: list[SortKey] = field(default_factory=list)
    limit: Operand | None = None
    limit_place: Place | None = None
    around: list[Code] = field(default_factory=list)
    """What stands before and after the `match`."""
    is_open: bool = True
    """False if the query's result is no `match`, so that there is nowhere to draw."""
    taken: frozenset[str] = frozenset()
    """The words of the text, which a new name must not be."""

    def all_parts(self) -> list[Part]:
        return [each for part in self.parts for each in part.family()]

    def connections(self) -> list[Connection]:
        return [each for part in self.all_parts() for each in part.connections]

    def conditions(self) -> list[tuple[Part, Comparison | Code]]:
        """A condition is known by its position in this list."""
        pairs = ((part, each) for part in self.all_parts() for each in part.conditions)
        return [(part, each) for part, each in pairs if not isinstance(each, Part)]

    def users(self) -> list[Comparison | Value | Field]:
        """All but the pattern that may use an element."""
        return [
            *(condition for _, condition in self.conditions()),
            *(column.value for column in self.columns),
            *(key.value for key in self.order),
        ]

    def home(self, key: Key) -> Part:
        """The part that binds it."""
        return next(p for p in self.all_parts() if any(each.key == key for each in p.mentions))

    def own_keys(self, part: Part) -> list[Key]:
        keys = dict.fromkeys(each.key for each in part.mentions)
        return [key for key in keys if self.home(key) is part]

    def parent(self, part: Part) -> Part | None:
        return next((each for each in self.all_parts() if part in each.conditions), None)

    def seen_from(self, part: Part) -> list[Part]:
        """Those whose variables it can use: itself, and those before and around it."""
        if parent := self.parent(part):
            return [*self.seen_from(parent), part]
        return self.parts[: self.parts.index(part) + 1]

    def is_returnable(self, key: Key) -> bool:
        return self.home(key) in self.parts


def uses(item: Condition | Value | Field | Operand | None) -> frozenset[Key]:
    match item:
        case Reading():
            return frozenset({item.key})
        case Code():
            return item.uses
        case Comparison():
            return uses(item.subject) | uses(item.operand)
        case Aggregate():
            return uses(item.subject)
        case Part():
            return frozenset(each.key for each in item.mentions).union(*map(uses, item.conditions))
    return frozenset()
