"""What can follow a dot."""

from typing import NamedTuple

from compiler.check.fields import Property, look_up
from compiler.diagnostics.source import Source, Span
from compiler.ontology.names import ENTITY_FIELDS
from compiler.stdlib.graph.entity import FIELDS
from compiler.syntax.ast import Name
from compiler.types.cases import cases
from compiler.types.graph import Described
from compiler.types.kinds import (
    NEVER,
    NULL,
    Computed,
    EntityType,
    Generic,
    Intersection,
    Opaque,
    StructType,
    TupleType,
    Type,
    optional,
    union,
)
from compiler.types.subtyping import widened

_NOWHERE = Span(0, 0, Source("", ""))
_MOST_WRAPPERS = 8


class Member(NamedTuple):
    type: Type
    url: str | None = None
    """Of a property."""


def members(type_: Type, depth: int = 0) -> dict[str, Member]:
    """Those that every case has. A property whose name is taken goes by its URL."""
    present = [case for case in cases(type_) if case is not NULL]
    may_be_absent = len(present) < len(cases(type_))
    if may_be_absent and not all(isinstance(case, EntityType | Described) for case in present):
        return {}
    tables = [_of_case(case, depth) for case in present]
    found = {
        name: member._replace(type=union(*(table[name].type for table in tables)))
        for name, member in (tables[0] if tables else {}).items()
        if all(name in table for table in tables)
    }
    if may_be_absent:
        return {name: each._replace(type=optional(each.type)) for name, each in found.items()}
    return found


def _of_case(case: Type, depth: int) -> dict[str, Member]:
    match case:
        case EntityType():
            fields = {name: Member(field.type(case)) for name, field in FIELDS.items()}
            return members(case.element, depth) | fields
        case Described():
            return _properties(case)
        case StructType():
            present = ((name, each) for name, each in case.fields.items() if each is not NEVER)
            return {n: Member(each if case.has(n) else optional(each)) for n, each in present}
        case Computed() if depth < _MOST_WRAPPERS:
            return members(widened(case), depth + 1)
        case TupleType():
            return {str(position): Member(type_) for position, type_ in enumerate(case.parts)}
        case Generic(bound=inner) | Opaque(inner=inner) if depth < _MOST_WRAPPERS:
            return members(inner, depth + 1)
        case Intersection():
            return {
                name: each for part in case.parts for name, each in members(part, depth).items()
            }
    return {}


def _properties(subject: Described) -> dict[str, Member]:
    names, found = subject.ontology.property_names, {}
    readable = {url for holder in subject.holders for url in holder.readable}
    for url in sorted(readable, key=lambda each: (names[each], each)):
        for name in (url,) if names[url] in ENTITY_FIELDS else (names[url], url):
            if isinstance(read := look_up([subject], Name(_NOWHERE, name), subject), Property):
                found[name] = Member(read.type, url)
                break
    return found
