"""Finds the types and properties that a file names, whatever its letter case and spacing."""

from collections.abc import Iterable

from compiler.ontology.builtin import LINK
from compiler.ontology.names import loose_key
from compiler.ontology.ontology import Ontology
from compiler.ontology.references import slot_reference
from compiler.ontology.schemas import Shape, base_url
from compiler.values.kinds import Json


def types_called(name: str, ontology: Ontology) -> list[str]:
    """Versioned URLs for a title or a URL. Unless it gives a version, the newest is meant."""
    newest = [url for url in ontology.newest.values() if url != LINK]
    if name in ontology.all_types:
        return [name]
    exact = [url for url in newest if name in (base_url(url), ontology.title(url))]
    return exact or [url for url in newest if _same(name, ontology.title(url))]


def properties_called(name: str, keys: Iterable[str], ontology: Ontology) -> list[str]:
    """Those of the base URLs `keys` that a title, a name or a URL stands for."""
    url = base_url(name) if name in ontology.property_types else name
    return [key for key in keys if key == url or _same(name, ontology.property_title(key))]


def with_urls(value: Json, shape: Shape, ontology: Ontology) -> Json:
    """Lets the objects inside a value use names for keys. What is not known stays as it is."""
    if not isinstance(value, list | dict):
        return value
    if shape.items and isinstance(value, list):
        return [with_urls(member, shape.items, ontology) for member in value]
    if (slots := shape.properties) is not None and isinstance(value, dict):
        renamed = {}
        for name, member in value.items():
            keys = properties_called(name, slots, ontology)
            if len(keys) == 1 and keys[0] not in renamed:
                renamed[keys[0]] = with_urls(member, slots[keys[0]], ontology)
            else:
                renamed[name] = member
        return renamed
    is_slot = shape.reference in ontology.property_types
    for choice in (
        ontology.property_types[slot_reference(shape)].one_of if is_slot else shape.one_of
    ):
        value = with_urls(value, choice, ontology)
    return value


def _same(name: str, title: str) -> bool:
    return loose_key(name) == loose_key(title)
