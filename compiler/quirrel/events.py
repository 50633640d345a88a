"""A set of events as a comprehension."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from types import MappingProxyType
from typing import NamedTuple, TypeAlias, TypeVar

from compiler.diagnostics.source import Span
from compiler.plan.mir import Build, Constant, Field
from compiler.stdlib.function import Implementation
from compiler.stdlib.graph.aggregates import Recipe
from compiler.types.kinds import Type

_Item = TypeVar("_Item")


class Source:
    """What ranges over something. Terms that name the same source mean the same event."""


@dataclass(eq=False)
class Entities(Source):
    types: frozenset[str]
    name: str


@dataclass(eq=False)
class Elements(Source):
    """Of a list: a file's, or one in the event of another source."""

    list: "Term"
    has_identities: bool = True
    """False if they are several values of one event."""


@dataclass(eq=False)
class Fresh(Source):
    """The values of some sets, under new identities."""

    sides: tuple["Events", ...]


@dataclass(eq=False)
class Key(Source):
    """A tic variable. Its one value is known once its function is applied or solved."""

    name: str
    term: "Term | None" = None
    number: int = field(default_factory=count().__next__)
    """Higher for one that is declared later."""


@dataclass(eq=False)
class Groups(Source):
    """The values of the keys, and then the parts of each reduction. These share their events."""

    keys: dict[Key, "Term"]
    reductions: tuple["Term", ...]


@dataclass(frozen=True)
class Reduction:
    recipe: Recipe
    events: "Events"


@dataclass(frozen=True)
class Attempt:
    """Its last operand if all the others hold, and otherwise `UNDEFINED`."""


Operation = Constant | Implementation | Build | Field | Source | Reduction | Attempt


@dataclass(frozen=True, eq=False, repr=False)  # written out as a tree, it can take gigabytes
class Term:
    operation: Operation
    operands: tuple["Term", ...]
    type: Type
    span: Span
    needs: frozenset[Source]

    def parts(self) -> Iterator["Term"]:
        """It and all within it, outside the sets of reductions."""
        seen, waiting = {self}, [self]
        for term in waiting:
            yield term
            fresh = [each for each in term.operands if each not in seen]
            seen.update(fresh)
            waiting += fresh


@dataclass(frozen=True, eq=False)
class Origin:
    """Where identities were made."""

    span: Span


@dataclass(frozen=True)
class Events:
    value: Term
    sources: tuple[Source, ...] = ()
    guards: tuple[Term, ...] = ()
    """Each may be evaluated only once those before it, with no further needs, have held."""
    origins: frozenset[Origin] = field(default=frozenset(), compare=False)
    """An event has one identity from each."""

    @cached_property
    def needs(self) -> frozenset[Source]:
        """The sources that something around it has to bind."""
        terms = (each.needs for each in (self.value, *self.guards))
        return frozenset().union(*terms, *map(needs_of, self.sources)).difference(self.sources)

    def giving(self, value: Term, *guards: Term) -> "Events":
        return Events(value, self.sources, unique(self.guards, guards), self.origins)


Choices: TypeAlias = Mapping[int, int]
"""For each union that a side stems from, which side of it."""


class Side(NamedTuple):
    events: Events
    choices: Choices = MappingProxyType({})


Sides: TypeAlias = tuple[Side, ...]
"""Any set. It has several sides if it is a union, and none if it is unknown, as after an error."""


def origins_of(sides: Sides) -> frozenset[Origin]:
    return frozenset[Origin]().union(*(each.events.origins for each in sides))


def needs_of(source: Source) -> frozenset[Source]:
    match source:
        case Elements(list=term) | Key(term=Term() as term):
            return term.needs
        case Fresh():
            return frozenset().union(*(each.needs for each in source.sides))
        case Groups():
            return frozenset().union(*(each.needs for each in source.reductions)) - {*source.keys}
    return frozenset()


def unique(*groups: Iterable[_Item]) -> tuple[_Item, ...]:
    return tuple(dict.fromkeys(each for group in groups for each in group))
