"""Ontology types as their JSON spells them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import msgspec
from msgspec import Struct, field

from compiler.values.kinds import Json

_VERSIONED_URL = re.compile(r"([a-z][a-z0-9+.-]*://[^\s`]+/)v/([0-9]{1,10})")
_CONSTRAINT_KEYS = frozenset(
    {"type", "const", "enum", "anyOf", "items", "prefixItems", "minItems", "maxItems"}
    | {"minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"}
    | {"minLength", "maxLength", "pattern", "format"}
)


class OntologyError(ValueError):
    """Types that are malformed or do not fit together. `url` names the one at fault."""

    def __init__(self, message: str, url: str | None = None) -> None:
        super().__init__(message)
        self.url = url


def split_url(url: str) -> tuple[str, int]:
    """The base URL and the version of a versioned URL."""
    if not (parts := _VERSIONED_URL.fullmatch(url)):
        raise OntologyError(f"`{url}` is not a versioned URL, such as https://example.org/ship/v/1")
    return parts[1], int(parts[2])


def base_url(url: str) -> str:
    return split_url(url)[0]


class Shape(Struct, frozen=True, rename="camel"):
    """What a value may look like: a reference, a choice, a list or an object."""

    reference: str | None = field(default=None, name="$ref")
    one_of: "tuple[Shape, ...]" = ()
    items: "Shape | None" = None
    min_items: int = 0
    max_items: int | None = None
    properties: "dict[str, Shape] | None" = None
    required: tuple[str, ...] = ()

    def walk(self) -> "Iterator[Shape]":
        """This shape and all that are written inside it, the slots of an object excepted."""
        yield self
        for inner in (*self.one_of, *([self.items] if self.items else [])):
            yield from inner.walk()


class _Reference(Struct, frozen=True):
    url: str = field(name="$ref")


class _Named(Struct, frozen=True, rename="camel", kw_only=True):
    url: str = field(name="$id")
    title: str
    description: str = ""
    all_of: tuple[_Reference, ...] = ()

    @property
    def parents(self) -> list[str]:
        return [parent.url for parent in self.all_of]


class DataType(_Named, frozen=True):
    constraints: dict[str, object] = {}
    """The JSON Schema keywords of the type itself, without its parents'."""


class PropertyType(_Named, frozen=True):
    one_of: tuple[Shape, ...]


class EntityType(_Named, frozen=True):
    properties: dict[str, Shape] = {}
    required: tuple[str, ...] = ()
    links: dict[str, Shape] = {}
    label_property: str | None = None
    joins: tuple[tuple[str, str], ...] = field(default=(), name="x-joins")
    """Source and target types of an inferred link type, which no source type can know of."""


Definition: TypeAlias = DataType | PropertyType | EntityType
_KINDS: dict[str, type[Definition]] = {
    "dataType": DataType,
    "propertyType": PropertyType,
    "entityType": EntityType,
}


@dataclass(frozen=True, slots=True)
class Schema:
    """A type, with the JSON that it was read from."""

    definition: Definition
    document: Mapping[str, Json]

    @property
    def url(self) -> str:
        return self.definition.url


def read_schema(document: Json) -> Schema:
    if not isinstance(document, Mapping) or str(document.get("kind")) not in _KINDS:
        raise OntologyError(
            "expected an object whose `kind` is `dataType`, `propertyType` or `entityType`"
        )
    constraints = {key: value for key, value in document.items() if key in _CONSTRAINT_KEYS}
    try:
        definition = msgspec.convert(
            {**document, "constraints": constraints}, _KINDS[str(document["kind"])]
        )
    except (msgspec.ValidationError, RecursionError) as error:
        raise OntologyError(f"`{document.get('title', 'a type')}` is malformed: {error}") from None
    split_url(definition.url)
    if not definition.title.strip():
        raise OntologyError(f"`{definition.url}` has an empty title")
    return Schema(definition, document)
