"""Operators on relations. A row binds variables, and holds during a set of instants."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from compiler.plan.terms import Bound, Flag, Identity, Output, Stored, Term
from compiler.stdlib.graph.aggregates import Aggregate
from compiler.temporal.axes import Axes
from compiler.temporal.intervals import IntervalSet


@dataclass(frozen=True, slots=True)
class Scan:
    """A row for each version of an entity that has one of `types`."""

    entity: Bound
    types: frozenset[str]
    name: str | None


@dataclass(frozen=True, slots=True)
class Reach:
    """Holds while a way of so many links, and every entity on it, exists."""

    number: int
    source: Bound
    target: Bound
    types: frozenset[str]
    least: int
    most: int | None
    is_forward: bool = True
    """Whether the search starts at the source."""


@dataclass(frozen=True, slots=True)
class Connection:
    link: Bound
    source: Bound
    target: Bound


@dataclass(frozen=True, slots=True)
class Join:
    """Rows that agree on the links' ends, during the intersection of their times.

    With no input it has one row, which always holds.
    """

    inputs: tuple[Scan, ...] = ()
    connections: tuple[Connection, ...] = ()
    reaches: tuple[Reach, ...] = ()


@dataclass(frozen=True, slots=True)
class Restrict:
    """Keeps the rows in which an entity bound further out has one of `types`."""

    input: "Relation"
    entity: Bound
    types: frozenset[str]


@dataclass(frozen=True, slots=True)
class Filter:
    input: "Relation"
    conditions: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Mark:
    """Splits each row in time: `flag` is true while `subquery` has a row, and false otherwise.

    The flag is then a plain Boolean, so `exists` may stand wherever a value may.
    """

    input: "Relation"
    flag: Flag
    subquery: "Relation"


@dataclass(frozen=True, slots=True)
class Aggregation:
    """A row for each group. An entity that is a key stays bound."""

    input: "Relation"
    number: int
    keys: tuple[tuple[Output, Term], ...]
    results: tuple[tuple[Output, Aggregate, Term], ...]
    of_nothing: bool


Relation: TypeAlias = Scan | Join | Restrict | Filter | Mark | Aggregation


class Sorting(NamedTuple):
    term: Term
    descending: bool


@dataclass(frozen=True, slots=True)
class Read:
    """One statement."""

    relation: Relation
    identity: tuple[Identity | Output, ...]
    """Tells rows apart, and orders those that `order` leaves equal."""
    columns: tuple[Stored, ...]
    outer: tuple[Bound, ...] = ()
    """The entities by which the rows are looked up. They come last in `identity`."""
    order: tuple[Sorting, ...] = ()
    limit: int | None = None
    """Only where both axes are pinned."""
    with_history: bool = False
    """Whether an entity among the columns comes with its place in time."""

    @property
    def is_grouped(self) -> bool:
        return any(isinstance(each, Aggregation) for each in spine(self.relation))

    @property
    def outputs(self) -> list[Stored]:
        """What the statement selects."""
        return list(dict.fromkeys((*self.identity, *self.columns)))


class Request(NamedTuple):
    """One use of a read."""

    read: Read
    axes: Axes
    keys: Collection[tuple[int, ...]] | None = None
    """The numbers of the outer entities to read for, if not for all."""
    most_pieces: int | None = None
    within: IntervalSet | None = None
    """For a part of a ranking: the time to read. A row's equal pieces may then come apart."""
    is_sorted: bool = True
    """If not, the rows come as they are found. Only for a read with no order and no limit."""


def spine(relation: Relation) -> Iterator[Relation]:
    """The relation, its input, and so on down to the join."""
    yield relation
    while not isinstance(relation, Scan | Join):
        yield (relation := relation.input)


def walk(relation: Relation) -> Iterator[Relation]:
    """With the scans and the subqueries."""
    for each in spine(relation):
        yield each
        if isinstance(each, Join):
            yield from each.inputs
        elif isinstance(each, Mark):
            yield from walk(each.subquery)
