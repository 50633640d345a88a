"""Expressions that PostgreSQL evaluates over one row. Within it, time changes nothing."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from compiler.sqltext.fragments import sql
from compiler.sqltext.operands import Form, Operand, constant, either
from compiler.stdlib.function import Implementation
from compiler.types.kinds import BOOLEAN, NUMBER, STRING, Type
from compiler.types.lattice import may_be_null, without_null
from compiler.values.kinds import Scalar


@dataclass(frozen=True, slots=True, eq=False)
class Constant:
    value: Scalar


@dataclass(frozen=True, slots=True)
class Bound:
    """The entity that a `Scan` binds."""

    number: int


@dataclass(frozen=True, slots=True)
class Identity:
    """The store's number of an entity."""

    entity: Bound


@dataclass(frozen=True, slots=True)
class Output:
    """A key or a result of an `Aggregation`."""

    number: int
    form: Form
    nullable: bool


@dataclass(frozen=True, slots=True)
class Flag:
    """The Boolean that a `Mark` binds."""

    number: int


@dataclass(frozen=True, slots=True)
class Property:
    """A stored value: the first of `urls` that the entity or object has, or null."""

    subject: "Bound | Property"
    urls: tuple[str, ...]
    type: Type
    form: Form = field(compare=False)
    nullable: bool = field(compare=False)

    @classmethod
    def of(cls, subject: "Bound | Property", urls: tuple[str, ...], type_: Type) -> "Property":
        form = _NATIVE.get(without_null(type_), Form.JSON)
        return cls(subject, urls, type_, form, type_ not in _NATIVE and may_be_null(type_))


@dataclass(frozen=True, slots=True)
class HasType:
    entity: Bound
    types: frozenset[str]


@dataclass(frozen=True, slots=True)
class SameId:
    """Each side is an entity's own id, or that of one of its ends."""

    entities: tuple[Bound, ...]
    columns: tuple[Literal["entity", "source", "target"], ...]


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


Stored: TypeAlias = Bound | Identity | Output | Flag | Property
"""The terms that only the database can evaluate."""
Term: TypeAlias = Constant | Stored | HasType | SameId | Apply | Construct | Choice

_NATIVE: dict[Type, Form] = {STRING: Form.TEXT, NUMBER: Form.NUMBER, BOOLEAN: Form.BOOLEAN}
_NO_TEXT = sql("")


def outline(term: Term) -> Operand:
    """The form that it has in SQL, with no text to rely on."""
    match term:
        case Constant():
            return constant(term.value)
        case Bound() | Identity():
            return Operand(_NO_TEXT, Form.ENTITY)
        case Output():
            return Operand(_NO_TEXT, term.form, term.nullable)
        case Flag() | HasType() | SameId():
            return Operand(_NO_TEXT, Form.BOOLEAN)
        case Property() if term.form is not Form.JSON:
            return Operand(_NO_TEXT, term.form, term.nullable)
        case Apply():
            assert term.implementation.sql
            return term.implementation.sql(*map(outline, term.arguments))
        case Choice():
            then, otherwise = outline(term.then), outline(term.otherwise)
            *_, form = either(then, otherwise)
            is_nullable = form is not Form.JSON and (then.nullable or otherwise.nullable)
            return Operand(_NO_TEXT, form, is_nullable)
    return Operand(_NO_TEXT, Form.JSON)


def parts_of(term: Term) -> Iterator[Term]:
    """The term, and all within it."""
    waiting = [term]
    while waiting:
        yield (term := waiting.pop())
        match term:
            case Identity(entity=only) | HasType(entity=only) | Property(subject=only):
                waiting.append(only)
            case Apply(arguments=members) | Construct(members=members):
                waiting += members
            case SameId():
                waiting += term.entities
            case Choice():
                waiting += (term.test, term.then, term.otherwise)
