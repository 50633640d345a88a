"""A set of events as a comprehension."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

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


@dataclass(eq=False)
class Fresh(Source):
    """The values of a set, under new identities."""

    events: "Events"


@dataclass(eq=False)
class Either(Source):
    """The events of all its sides. Each is its value, and then its event of each in `covered`."""

    sides: tuple["Events", ...]
    covered: tuple[Source, ...]


@dataclass(eq=False)
class Key(Source):
    """A tic variable. Its one value is known once its function is applied or solved."""

    name: str
    term: "Term | None" = None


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


@dataclass(frozen=True, eq=False)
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


class Origin(NamedTuple):
    """Where identities were made."""

    maker: object
    span: Span


@dataclass(frozen=True)
class Events:
    value: Term
    sources: tuple[Source, ...] = ()
    guards: tuple[Term, ...] = ()
    """Each may be evaluated only once those before it, with no further needs, have held."""
    origins: frozenset[Origin] = field(default=frozenset(), compare=False)
    width: int = field(default=0, compare=False)
    """How many identities an event has."""

    @cached_property
    def needs(self) -> frozenset[Source]:
        """The sources that something around it has to bind."""
        terms = (each.needs for each in (self.value, *self.guards))
        return frozenset().union(*terms, *map(needs_of, self.sources)).difference(self.sources)

    def giving(self, value: Term, *guards: Term) -> "Events":
        return Events(value, self.sources, unique(self.guards, guards), self.origins, self.width)


def needs_of(source: Source) -> frozenset[Source]:
    match source:
        case Elements(list=term) | Key(term=Term() as term):
            return term.needs
        case Fresh():
            return source.events.needs
        case Either():
            return frozenset().union(*(each.needs for each in source.sides))
        case Groups():
            return frozenset().union(*(each.needs for each in source.reductions)) - {*source.keys}
    return frozenset()


def unique(*groups: Iterable[_Item]) -> tuple[_Item, ...]:
    return tuple(dict.fromkeys(each for group in groups for each in group))
