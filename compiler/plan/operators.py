"""Operators on relations. A row binds variables, and holds during a set of instants."""

from dataclasses import dataclass
from typing import TypeAlias

from compiler.plan.terms import Bound, Flag, Stored, Term


@dataclass(frozen=True, slots=True)
class Scan:
    """A row for each version of an entity that has one of `types`."""

    entity: Bound
    types: frozenset[str]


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

    inputs: "tuple[Relation, ...]" = ()
    connections: tuple[Connection, ...] = ()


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


Relation: TypeAlias = Scan | Join | Restrict | Filter | Mark


@dataclass(frozen=True, slots=True)
class Read:
    """One statement. It depends on no row of another, so it is run at most once."""

    relation: Relation
    bindings: tuple[Bound, ...]
    """They tell rows apart, and make the subgraph."""
    columns: tuple[Stored, ...]
    with_history: bool = False
    """Whether an entity among the columns comes with its place in time."""
