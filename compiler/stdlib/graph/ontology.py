"""`graph::ontology`. Each function computes a list of types, which the planner makes a stream."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from compiler.ontology.inheritance import ancestry
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import Definition, Shape, split_url
from compiler.stdlib.function import Function, Overload, overload
from compiler.stdlib.graph import types
from compiler.stdlib.graph.temporal import AXES
from compiler.stdlib.kernel import T
from compiler.stdlib.module import Newtype, module, newtype
from compiler.stdlib.run import Run
from compiler.types.kinds import BOOLEAN, INTEGER, STRING, EntityType, GraphType, StructType, Type
from compiler.values.kinds import StructValue, Value, Wrapped

_FIELDS = {
    "title": STRING,
    "url": STRING,
    "version": INTEGER,
    "description": STRING,
    "id": types.VERSIONED_URL.of(),
}
_ENTITY = newtype("EntitySchema", StructType({**_FIELDS, "is_link": BOOLEAN}))
_PROPERTY = newtype("PropertySchema", StructType(_FIELDS))
_DATA = newtype("DataSchema", StructType(_FIELDS))
_Urls = Callable[..., Iterable[str]]
"""It is given the ontology, then the arguments."""
LISTING: set[Overload] = set()


def url_of(schema: Any) -> str:
    return str(schema.value.fields["url"])


def _definition(ontology: Ontology, url: str) -> Definition:
    if url in ontology.entity_types:
        return ontology.entity_types[url].definition
    return ontology.property_types.get(url) or ontology.data_types[url]


def _schema(kind: Newtype, ontology: Ontology, url: str) -> Wrapped:
    written = _definition(ontology, url)
    values = (written.title, url, split_url(url)[1], written.description, types.versioned_url(url))
    fields: dict[str, Value] = dict(zip(_FIELDS, values, strict=True))
    if kind is _ENTITY:
        fields["is_link"] = ontology.entity_types[url].is_link
    return kind(StructValue(fields))


def _listing(parameters: Mapping[str, Type], kind: Newtype, urls: _Urls) -> Overload:
    def evaluate(run: Run, *arguments: Value) -> list[Value]:
        found = sorted(set(urls(run.ontology, *arguments)), key=split_url)
        run.spend(10 * len(found))
        return [_schema(kind, run.ontology, url) for url in found]

    LISTING.add(made := overload(parameters, GraphType(kind.of()), evaluate))
    return made


def _head(name: str, kind: Newtype, urls: _Urls) -> Function:
    forms = tuple(_listing(parameters, kind, urls) for parameters in ({}, {"axes": AXES()}))
    return Function(
        (name,), f"The {name.replace('_', ' ')} that are known, in each version.", forms
    )


def _step(name: str, summary: str, *forms: tuple[Newtype, Newtype, _Urls]) -> Function:
    def by_url(urls: _Urls) -> _Urls:
        return lambda ontology, schema: urls(ontology, url_of(schema))

    overloads = (_listing({"type": given.of()}, kind, by_url(urls)) for given, kind, urls in forms)
    return Function((name,), summary, tuple(overloads))


def _references(shapes: Iterable[Shape]) -> Iterator[str]:
    return (part.reference for shape in shapes for part in shape.walk() if part.reference)


def _links(ontology: Ontology, url: str) -> list[tuple[str, Shape]]:
    written = {key: closed.definition for key, closed in ontology.entity_types.items()}
    return [link for kin in ancestry(url, written) for link in written[kin].links.items()]


def _inner_properties(ontology: Ontology, url: str) -> Iterator[str]:
    shapes = (part for choice in ontology.property_types[url].one_of for part in choice.walk())
    return _references(slot for shape in shapes for slot in (shape.properties or {}).values())


def _parents(ontology: Ontology, url: str) -> list[str]:
    return _definition(ontology, url).parents


HEADS = (
    _head("entity_types", _ENTITY, lambda ontology, *_: ontology.entity_types),
    _head("property_types", _PROPERTY, lambda ontology, *_: ontology.property_types),
    _head("data_types", _DATA, lambda ontology, *_: ontology.data_types),
)
TYPES_OF = Function(
    ("types_of",),
    "The types that it has, without those that they inherit from.",
    (_listing({"entity": EntityType(T)}, _ENTITY, lambda _, entity: entity.type_urls),),
)
STEPS = (
    _step("inherits_from", "Its parents.", (_ENTITY, _ENTITY, _parents), (_DATA, _DATA, _parents)),
    _step(
        "constrains_properties_on",
        "The properties that it lists or inherits.",
        (
            _ENTITY,
            _PROPERTY,
            lambda known, url: _references(known.entity_types[url].slots.values()),
        ),
        (_PROPERTY, _PROPERTY, _inner_properties),
    ),
    _step(
        "constrains_values_on",
        "The data types that its values may have.",
        (_PROPERTY, _DATA, lambda known, url: _references(known.property_types[url].one_of)),
    ),
    _step(
        "constrains_links_on",
        "The link types that it lists or inherits.",
        (_ENTITY, _ENTITY, lambda known, url: dict(_links(known, url))),
    ),
    _step(
        "constrains_link_destinations_on",
        "The types that it names as the targets of those links.",
        (_ENTITY, _ENTITY, lambda known, url: _references(to for _, to in _links(known, url))),
    ),
)
MODULE = module("ontology", *STEPS)
# Without constructors, so that every such value names a type that exists.
MODULE.items |= module("", _ENTITY.definition, _PROPERTY.definition, _DATA.definition).items
