"""Checks that every reference between types leads to a type of the right kind."""

from collections.abc import Iterator, Mapping

from compiler.ontology.schemas import (
    DataType,
    Definition,
    EntityType,
    OntologyError,
    PropertyType,
    Shape,
    base_url,
)

_KIND_NAMES = {DataType: "data type", PropertyType: "property type", EntityType: "entity type"}
_Need = tuple[str, type[Definition]]


def check_references(definitions: Mapping[str, Definition]) -> None:
    for owner in definitions.values():
        try:
            for url, kind in _needs(owner):
                if not isinstance(definitions.get(url), kind):
                    raise OntologyError(
                        f"it refers to the {_KIND_NAMES[kind]} `{url}`, which is neither in the"
                        " workspace nor in these files"
                    )
        except OntologyError as error:
            raise OntologyError(f"`{owner.title}`: {error}", owner.url) from None


def referred_to(owner: Definition) -> list[str]:
    """Raises `OntologyError` if a reference is malformed."""
    return list(dict.fromkeys(url for url, _ in _needs(owner)))


def _needs(owner: Definition) -> Iterator[_Need]:
    yield from ((parent, type(owner)) for parent in owner.parents)
    if isinstance(owner, PropertyType):
        if not owner.one_of:
            raise OntologyError("its `oneOf` is empty")
        for shape in (shape for choice in owner.one_of for shape in choice.walk()):
            if shape.reference:
                yield shape.reference, DataType
            elif shape.properties is not None:
                yield from _slot_needs(shape.properties)
            elif not (shape.one_of or shape.items):
                raise OntologyError("each choice must be a `$ref`, an object or an array")
    elif isinstance(owner, EntityType):
        yield from _slot_needs(owner.properties)
        yield from ((end, EntityType) for ends in owner.joins for end in ends)
        for link, rule in owner.links.items():
            yield link, EntityType
            yield from ((shape.reference, EntityType) for shape in rule.walk() if shape.reference)


def _slot_needs(slots: Mapping[str, Shape]) -> Iterator[_Need]:
    for key, slot in slots.items():
        url = slot_reference(slot)
        if base_url(url) != key:
            raise OntologyError(f"the key `{key}` must be the base URL of `{url}`")
        yield url, PropertyType


def slot_reference(slot: Shape) -> str:
    """The property type in a slot, which holds one value of it or a list."""
    url = (slot.items or slot).reference
    if url is None:
        raise OntologyError("each property must be a `$ref` or an array of one")
    return url
