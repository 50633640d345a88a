"""The fields of `Entity`, and `graph::entity`."""

import re
from collections.abc import Callable
from operator import attrgetter
from typing import Literal, NamedTuple
from uuid import NAMESPACE_URL, UUID, uuid5

from compiler.stdlib.core import wrappers
from compiler.stdlib.core.wrappers import JSON_PATH, NONE, OPTION, SOME
from compiler.stdlib.function import Function, Implementation, function, overload, planned, quick
from compiler.stdlib.graph import temporal, types
from compiler.stdlib.graph.heads import EVERY_ENTITY
from compiler.stdlib.graph.ontology import TYPES_OF
from compiler.stdlib.kernel import T, U
from compiler.stdlib.module import Newtype, module
from compiler.stdlib.run import Run
from compiler.types.graph import PropertiesOf
from compiler.types.kinds import BOOLEAN, INTEGER, UNKNOWN, EntityType, GraphType, KindType, Type
from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Entity, Properties, StructValue, Value, Wrapped

_NOBODY = wrappers.UUID(str(UUID(int=0)))
_UUID = "([0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12})"
HASH_ID = re.compile(f"{_UUID}~{_UUID}(?:~{_UUID})?")


def _make(type_: Newtype, **fields: Value) -> Wrapped:
    return type_(StructValue(fields))


def _entity_id(name: str) -> Wrapped:
    """HASH's `web~entity~draft` is taken apart. Any other id is the `entity_uuid` as it stands."""
    web, entity, draft = (
        parts.groups() if (parts := HASH_ID.fullmatch(name)) else (None, name, None)
    )
    return _make(
        types.ENTITY_ID,
        web_id=types.WEB_ID(types.ACTOR_GROUP(wrappers.UUID(web) if web else _NOBODY)),
        entity_uuid=types.ENTITY_UUID(wrappers.UUID(entity)),
        draft_id=SOME(types.DRAFT_ID(wrappers.UUID(draft))) if draft else NONE(),
    )


def _record_id(type_: Newtype, entity: Entity) -> Wrapped:
    content = dump_json([entity.id, entity.type_urls, to_json(dict(entity.properties))])
    edition = types.EDITION_ID(wrappers.UUID(str(uuid5(NAMESPACE_URL, content))))
    return _make(type_, entity_id=_entity_id(entity.id), edition_id=edition)


def _link_data(entity: Entity) -> Wrapped:
    if entity.source is None or entity.target is None:
        return NONE()
    data = _make(
        types.LINK_DATA,
        left_entity_id=_entity_id(entity.source),
        right_entity_id=_entity_id(entity.target),
        left_entity_confidence=NONE(),
        right_entity_confidence=NONE(),
        left_entity_provenance=types.PROPERTY_PROVENANCE(),
        right_entity_provenance=types.PROPERTY_PROVENANCE(),
    )
    return SOME(data)


def _metadata(entity: Entity) -> Wrapped:
    history = entity.history
    assert history
    versioning = _make(
        types.TEMPORAL_METADATA,
        decision_time=temporal.DECISION_TIME(
            temporal.left_closed(history.decision_from, history.decision_to)
        ),
        transaction_time=temporal.TRANSACTION_TIME(
            temporal.left_closed(history.transaction_from, history.transaction_to)
        ),
    )
    provenance = _make(
        types.PROVENANCE,
        created_by_id=types.CREATED_BY(_NOBODY),
        edition_created_by_id=types.EDITION_CREATED_BY(_NOBODY),
        created_at_transaction_time=types.CREATED_AT_TRANSACTION(
            temporal.timestamp(history.first_transaction)
        ),
        created_at_decision_time=types.CREATED_AT_DECISION(
            temporal.timestamp(history.first_decision)
        ),
        inferred=types.INFERRED_PROVENANCE(),
        edition=types.EDITION_PROVENANCE(),
    )
    return _make(
        types.METADATA,
        record_id=_record_id(types.RECORD_ID, entity),
        temporal_versioning=versioning,
        entity_type_ids=[types.versioned_url(url) for url in entity.type_urls],
        archived=False,
        read_only=False,
        provenance=provenance,
        confidence=NONE(),
        properties=types.PROPERTY_METADATA(),
    )


def _link_data_type(entity: EntityType) -> Type:
    properties = entity.element
    is_link = (
        isinstance(properties, PropertiesOf) and properties.urls <= properties.ontology.link_types
    )
    return (SOME.definition if is_link else OPTION)(types.LINK_DATA.of())


class EntityField(NamedTuple):
    type: Callable[[EntityType], Type]
    value: Callable[[Entity], Value]


FIELDS = {
    "id": EntityField(
        lambda _: types.ENTITY_RECORD_ID.of(),
        lambda entity: _record_id(types.ENTITY_RECORD_ID, entity),
    ),
    "properties": EntityField(lambda type_: type_.element, lambda entity: entity.properties),
    "link_data": EntityField(_link_data_type, _link_data),
    "metadata": EntityField(lambda _: types.METADATA.of(), _metadata),
    "encodings": EntityField(
        lambda _: types.ENCODINGS.of(), lambda _: _make(types.ENCODINGS, vectors=None)
    ),
}


def _is_of_type(run: Run, entity: Entity, depth: int, url: Wrapped) -> bool:
    parts = url.value.fields
    wanted = f"{parts['base_url'].value.value}v/{parts['version'].value}"
    generation, known = set(entity.type_urls), run.ontology.entity_types
    while generation and depth >= 0:
        if wanted in generation:
            return True
        generation = {parent for each in generation for parent in known[each].definition.parents}
        depth -= 1
    return False


def _property(run: Run, entity: Entity, path: list[str | int]) -> Wrapped:
    run.spend(len(path))
    value: Value = entity.properties
    for step in path:
        if isinstance(value, Properties) and isinstance(step, str):
            members = value if step in value else value.by_name()
            if step not in members:
                return NONE()
            value = members[step]
        elif isinstance(value, list) and isinstance(step, int) and 0 <= step < len(value):
            value = value[step]
        else:
            return NONE()
    return SOME(value)


def _links(name: str, summary: str) -> Function:
    typed = overload({"entity": EntityType(T), "type": KindType(U)}, GraphType(U), planned)
    return Function(
        (name,), summary, (overload({"entity": EntityType(T)}, EVERY_ENTITY, planned), typed)
    )


OUTGOING = _links("outgoing", "The links that leave it, of a type or of any.")
INCOMING = _links("incoming", "The links that reach it, of a type or of any.")
SOURCE = function("source", {"link": EntityType(T)}, EVERY_ENTITY, "What it leaves.", planned)
TARGET = function("target", {"link": EntityType(T)}, EVERY_ENTITY, "What it reaches.", planned)
HOPS = {OUTGOING: (1, 0), INCOMING: (2, 0), SOURCE: (0, 1), TARGET: (0, 2)}
"""The part that each is given and the one that it gives, of a link, its source and its target."""
NUMBER_OF = Implementation(quick(lambda entity: entity and entity.number))
"""All that a pattern needs of an entity that is bound outside it."""
IDS: dict[Literal["entity", "source", "target"], Implementation] = {
    "entity": Implementation(quick(attrgetter("id"))),
    "source": Implementation(quick(attrgetter("source"))),
    "target": Implementation(quick(attrgetter("target"))),
}
"""The ids of an entity and of its ends, by the column that has their numbers."""

MODULE = module(
    "entity",
    *HOPS,
    TYPES_OF,
    function(
        "is_of_type",
        {"entity": EntityType(T), "depth": INTEGER, "url": types.VERSIONED_URL.of()},
        BOOLEAN,
        "Whether it has the type, or one that inherits from it in at most `depth` steps.",
        _is_of_type,
    ),
    function(
        "property",
        {"entity": EntityType(T), "path": JSON_PATH()},
        OPTION(UNKNOWN),
        "What lies at a path of URLs, names and positions in its properties.",
        _property,
    ),
)
