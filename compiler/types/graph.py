"""The ontology as static types."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from compiler.ontology.names import pascal_case
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import PropertyType, Shape, base_url
from compiler.types.kinds import (
    BOOLEAN,
    NULL,
    NUMBER,
    STRING,
    UNKNOWN,
    DictType,
    EntityOf,
    ListType,
    ObjectOf,
    Type,
)
from compiler.types.lattice import join

_JSON_TYPES: dict[str, Type] = {
    "string": STRING,
    "number": NUMBER,
    "boolean": BOOLEAN,
    "null": NULL,
    "array": ListType(UNKNOWN),
    "object": DictType(STRING, UNKNOWN),
}


def entity_of(urls: frozenset[str], ontology: Ontology) -> EntityOf:
    """The type of these entity types, named by the fewest titles that cover them."""
    if urls == ontology.all_types and len(urls) != 1:
        return EntityOf(urls, frozenset({"Entity"}))
    bases = {base_url(url) for url in urls}
    roots = (
        url for url in urls if len(bases.intersection(ontology.entity_types[url].lineage)) == 1
    )
    return EntityOf(urls, frozenset(map(ontology.type_name, roots)))


@dataclass(frozen=True, slots=True)
class Holder:
    """One of the forms that something with properties may take."""

    slots: Mapping[str, Shape]
    required: Collection[str]
    readable: Collection[str]
    """The slots, and those that other versions of the type or its ancestors add."""


def holders(subject: EntityOf | ObjectOf, ontology: Ontology) -> list[Holder]:
    if isinstance(subject, ObjectOf):
        slots = subject.shape.properties or {}
        return [Holder(slots, subject.shape.required, slots)]
    in_any_version: dict[str, set[str]] = defaultdict(set)
    for closed in ontology.entity_types.values():
        in_any_version[closed.lineage[0]].update(closed.slots)
    return [
        Holder(
            closed.slots,
            closed.required,
            {key for base in closed.lineage for key in in_any_version[base]},
        )
        for closed in map(ontology.entity_types.__getitem__, sorted(subject.urls))
    ]


def property_type(keys: Collection[str], forms: Iterable[Holder], ontology: Ontology) -> Type:
    """The type of whichever of `keys` a holder has; it is `Null` too where that may be absent."""
    types: list[Type] = []
    for form in forms:
        types += [_slot_type(form.slots[key], ontology) for key in keys if key in form.slots]
        if not any(key in form.required for key in keys):
            types.append(NULL)
    return join(*types)


def _slot_type(slot: Shape, ontology: Ontology) -> Type:
    if slot.items:
        return ListType(_slot_type(slot.items, ontology))
    owner = ontology.property_types[str(slot.reference)]
    return _shape_type(Shape(one_of=owner.one_of), owner, ontology)


def _shape_type(shape: Shape, owner: PropertyType, ontology: Ontology) -> Type:
    if shape.reference:
        return join(*(_JSON_TYPES[kind] for kind in ontology.json_kinds(shape.reference)))
    if shape.items:
        return ListType(_shape_type(shape.items, owner, ontology))
    if shape.properties is not None:
        position = [*Shape(one_of=owner.one_of).walk()].index(shape)
        return ObjectOf(owner.url, position, pascal_case(owner.title), shape)
    return join(*(_shape_type(choice, owner, ontology) for choice in shape.one_of))
