"""The ontology as static types."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from compiler.ontology.names import ENTITY_FIELDS, pascal_case
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import PropertyType, Shape, base_url
from compiler.types.kinds import (
    BOOLEAN,
    NEVER,
    NULL,
    NUMBER,
    STRING,
    UNKNOWN,
    DictType,
    EntityType,
    ListType,
    Stored,
    Type,
    union,
)

_JSON_TYPES: dict[str, Type] = {
    "string": STRING,
    "number": NUMBER,
    "boolean": BOOLEAN,
    "null": NULL,
    "array": ListType(UNKNOWN),
    "object": DictType(STRING, UNKNOWN),
}


@dataclass(frozen=True, slots=True)
class Holder:
    """One of the forms that something with properties may take."""

    slots: Mapping[str, Shape]
    required: Collection[str]
    readable: Collection[str]
    """The slots, and those that other versions of the type or its ancestors add."""


class Described(Stored):
    __slots__ = ("ontology",)
    ontology: Ontology

    @property
    def holders(self) -> list[Holder]:
        raise NotImplementedError

    def field(self, name: str) -> Type | None:
        urls = self.ontology.properties_called(name)
        if len(urls) != 1 or name in ENTITY_FIELDS:
            return None
        is_everywhere = all(urls[0] in holder.readable for holder in self.holders)
        return property_type(urls, self.holders, self.ontology) if is_everywhere else None

    def names(self) -> list[str]:
        """Of the properties that any of its holders can have."""
        urls = (url for each in self.holders for url in (*each.slots, *sorted(each.readable)))
        return [self.ontology.property_names[url] for url in dict.fromkeys(urls)]

    def fields(self) -> dict[str, Type]:
        return {name: type_ for name in self.names() if (type_ := self.field(name))}


class PropertiesOf(Described):
    """The properties of an entity that has one of these types. Subtypes are listed too."""

    __slots__ = ("urls",)

    def __init__(self, urls: frozenset[str], ontology: Ontology) -> None:
        super().__init__(urls)
        self.urls, self.ontology = urls, ontology

    @property
    def owner(self) -> str:
        return " | ".join(type_names(self.urls, self.ontology))

    @property
    def holders(self) -> list[Holder]:
        by_type = _holders_by_type(self.ontology)
        return [by_type[url] for url in sorted(self.urls)]

    def common(self, other: Stored) -> Type:
        shared = self.urls & other.urls if isinstance(other, PropertiesOf) else frozenset()
        return PropertiesOf(shared, self.ontology) if shared or self == other else NEVER

    def __str__(self) -> str:
        return f"Properties<{self.owner}>"


class ObjectOf(Described):
    """An object inside a property."""

    __slots__ = ("_name", "_shape")

    def __init__(
        self, owner: PropertyType, position: int, shape: Shape, ontology: Ontology
    ) -> None:
        super().__init__((owner.url, position))
        self._name, self._shape, self.ontology = pascal_case(owner.title), shape, ontology

    @property
    def owner(self) -> str:
        return self._name

    @property
    def holders(self) -> list[Holder]:
        slots = self._shape.properties or {}
        return [Holder(slots, self._shape.required, slots)]

    def __str__(self) -> str:
        return self._name


def entity_of(urls: frozenset[str], ontology: Ontology) -> EntityType:
    return EntityType(PropertiesOf(urls, ontology))


def root_types(urls: frozenset[str], ontology: Ontology) -> list[str]:
    """Those of these entity types that have no ancestor among them."""
    bases = {base_url(url) for url in urls}
    return [url for url in urls if len(bases.intersection(ontology.entity_types[url].lineage)) == 1]


def type_names(urls: frozenset[str], ontology: Ontology) -> list[str]:
    """The fewest titles that cover these entity types."""
    if urls == ontology.all_types and len(urls) != 1:
        return ["Entity"]
    return sorted(set(map(ontology.type_name, root_types(urls, ontology))))


@lru_cache(maxsize=4)
def _holders_by_type(ontology: Ontology) -> Mapping[str, Holder]:
    in_any_version: dict[str, set[str]] = defaultdict(set)
    for closed in ontology.entity_types.values():
        in_any_version[closed.lineage[0]].update(closed.slots)
    return {
        url: Holder(
            closed.slots,
            closed.required,
            {key for base in closed.lineage for key in in_any_version[base]},
        )
        for url, closed in ontology.entity_types.items()
    }


def property_type(keys: Collection[str], forms: Iterable[Holder], ontology: Ontology) -> Type:
    """The type of whichever of `keys` a holder has; it is `Null` too where that may be absent."""
    types: list[Type] = []
    for form in forms:
        types += [_slot_type(form.slots[key], ontology) for key in keys if key in form.slots]
        if not any(key in form.required for key in keys):
            types.append(NULL)
    return union(*types)


def numeric_properties(ontology: Ontology) -> frozenset[str]:
    """The base URLs of those that every entity type with them declares a number."""
    slots = [each for closed in ontology.entity_types.values() for each in closed.slots.items()]
    others = {key for key, slot in slots if _slot_type(slot, ontology) is not NUMBER}
    return frozenset(key for key, _ in slots if key not in others)


def _slot_type(slot: Shape, ontology: Ontology) -> Type:
    if slot.items:
        return ListType(_slot_type(slot.items, ontology))
    return _declared_type(str(slot.reference), ontology)


@lru_cache(maxsize=1024)
def _declared_type(url: str, ontology: Ontology) -> Type:
    owner = ontology.property_types[url]
    return _shape_type(Shape(one_of=owner.one_of), owner, ontology)


def _shape_type(shape: Shape, owner: PropertyType, ontology: Ontology) -> Type:
    if shape.reference:
        return union(*(_JSON_TYPES[kind] for kind in ontology.json_kinds(shape.reference)))
    if shape.items:
        return ListType(_shape_type(shape.items, owner, ontology))
    if shape.properties is not None:
        position = [*Shape(one_of=owner.one_of).walk()].index(shape)
        return ObjectOf(owner, position, shape, ontology)
    return union(*(_shape_type(choice, owner, ontology) for choice in shape.one_of))
