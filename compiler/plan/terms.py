"""Expressions that PostgreSQL evaluates over one row. Within it, time changes nothing."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from compiler.stdlib.function import Implementation
from compiler.types.kinds import Type
from compiler.values.kinds import Scalar


@dataclass(frozen=True, slots=True, eq=False)
class Constant:
    value: Scalar


@dataclass(frozen=True, slots=True)
class Bound:
    """The entity that a `Scan` binds."""

    number: int


@dataclass(frozen=True, slots=True)
class Flag:
    """The Boolean that a `Mark` binds."""

    number: int


@dataclass(frozen=True, slots=True)
class Property:
    """A stored value: the first of `urls` that the entity or object has, or null."""

    subject: "Term"
    urls: tuple[str, ...]
    type: Type


@dataclass(frozen=True, slots=True)
class Apply:
    implementation: Implementation
    arguments: "tuple[Term, ...]"


@dataclass(frozen=True, slots=True)
class Construct:
    kind: Literal["struct", "tuple", "list"]
    members: "tuple[Term, ...]"
    names: tuple[str, ...] = ()
    """A struct's field names."""


@dataclass(frozen=True, slots=True)
class Choice:
    test: "Term"
    then: "Term"
    otherwise: "Term"


Stored: TypeAlias = Bound | Flag | Property
"""The terms that only the database can evaluate."""
Term: TypeAlias = Constant | Stored | Apply | Construct | Choice
