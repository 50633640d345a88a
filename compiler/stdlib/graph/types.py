"""`graph::types`: ids, URLs and metadata, as HASH spells them."""

from compiler.ontology.schemas import split_url
from compiler.stdlib.core.wrappers import OPTION, URL, UUID
from compiler.stdlib.graph.temporal import DECISION_TIME, LEFT_CLOSED, TIMESTAMP, TRANSACTION_TIME
from compiler.stdlib.kernel import T
from compiler.stdlib.module import Newtype, module, newtype
from compiler.types.kinds import (
    BOOLEAN,
    NUMBER,
    STRING,
    UNKNOWN,
    Definition,
    EntityType,
    ListType,
    StructType,
    Type,
)
from compiler.values.kinds import StructValue, Wrapped


def _struct(name: str, **fields: Newtype | Type) -> Newtype:
    types = {key: each.of() if isinstance(each, Newtype) else each for key, each in fields.items()}
    return newtype(name, StructType(types))


ACTOR_GROUP = newtype("ActorGroupEntityUuid", UUID.of())
WEB_ID = newtype("WebId", ACTOR_GROUP.of())

BASE_URL, VERSION = newtype("BaseUrl", URL.of()), newtype("OntologyTypeVersion", STRING)
VERSIONED_URL = _struct("VersionedUrl", base_url=BASE_URL, version=VERSION)
_TYPE_METADATA = _struct("EntityTypeMetadata", web_id=OPTION(WEB_ID.of()))
_ENTITY_TYPE = _struct("EntityType", id=VERSIONED_URL, metadata=_TYPE_METADATA)

ENTITY_UUID, DRAFT_ID, EDITION_ID, CREATED_BY, EDITION_CREATED_BY = (
    newtype(name, UUID.of())
    for name in ("EntityUuid", "DraftId", "EntityEditionId", "CreatedById", "EditionCreatedById")
)
ENTITY_ID = _struct(
    "EntityId", web_id=WEB_ID, entity_uuid=ENTITY_UUID, draft_id=OPTION(DRAFT_ID.of())
)
ENTITY_RECORD_ID, RECORD_ID = (
    _struct(name, entity_id=ENTITY_ID, edition_id=EDITION_ID)
    for name in ("EntityRecordId", "RecordId")
)
_CONFIDENCE = newtype("Confidence", NUMBER)
CREATED_AT_TRANSACTION = newtype("CreatedAtTransactionTime", TIMESTAMP.of())
CREATED_AT_DECISION = newtype("CreatedAtDecisionTime", TIMESTAMP.of())
INFERRED_PROVENANCE, EDITION_PROVENANCE, PROPERTY_PROVENANCE, PROPERTY_METADATA = (
    newtype(name, UNKNOWN)
    for name in (
        "InferredEntityProvenance",
        "EntityEditionProvenance",
        "PropertyProvenance",
        "PropertyObjectMetadata",
    )
)
LINK_DATA = _struct(
    "LinkData",
    left_entity_id=ENTITY_ID,
    right_entity_id=ENTITY_ID,
    left_entity_confidence=OPTION(_CONFIDENCE.of()),
    right_entity_confidence=OPTION(_CONFIDENCE.of()),
    left_entity_provenance=PROPERTY_PROVENANCE,
    right_entity_provenance=PROPERTY_PROVENANCE,
)
TEMPORAL_METADATA = _struct(
    "TemporalMetadata",
    decision_time=DECISION_TIME.of(LEFT_CLOSED()),
    transaction_time=TRANSACTION_TIME.of(LEFT_CLOSED()),
)
PROVENANCE = _struct(
    "EntityProvenance",
    created_by_id=CREATED_BY,
    edition_created_by_id=EDITION_CREATED_BY,
    created_at_transaction_time=CREATED_AT_TRANSACTION,
    created_at_decision_time=CREATED_AT_DECISION,
    inferred=INFERRED_PROVENANCE,
    edition=EDITION_PROVENANCE,
)
METADATA = _struct(
    "EntityMetadata",
    record_id=RECORD_ID,
    temporal_versioning=TEMPORAL_METADATA,
    entity_type_ids=ListType(VERSIONED_URL.of()),
    archived=BOOLEAN,
    read_only=BOOLEAN,
    provenance=PROVENANCE,
    confidence=OPTION(_CONFIDENCE.of()),
    properties=PROPERTY_METADATA,
)
ENCODINGS = _struct("EntityEncodings", vectors=UNKNOWN)
ENTITY = Definition("Entity", (T,), EntityType(T), is_built_in=True)

MODULE = module(
    "types",
    module("principal", module("actor_group", ACTOR_GROUP, module("web", WEB_ID))),
    module(
        "ontology",
        *(BASE_URL, VERSION, VERSIONED_URL),
        module("entity_type", _TYPE_METADATA, _ENTITY_TYPE),
    ),
    module(
        "knowledge",
        module(
            "entity",
            *(ENTITY, ENTITY_UUID, DRAFT_ID, EDITION_ID, ENTITY_ID, ENTITY_RECORD_ID, RECORD_ID),
            *(LINK_DATA, METADATA, TEMPORAL_METADATA, ENCODINGS, _CONFIDENCE, PROPERTY_METADATA),
            *(PROVENANCE, CREATED_BY, EDITION_CREATED_BY, CREATED_AT_TRANSACTION),
            *(CREATED_AT_DECISION, INFERRED_PROVENANCE, EDITION_PROVENANCE, PROPERTY_PROVENANCE),
        ),
    ),
)


def versioned_url(url: str) -> Wrapped:
    base, version = split_url(url)
    fields = {"base_url": BASE_URL(URL(base)), "version": VERSION(str(version))}
    return VERSIONED_URL(StructValue(fields))
