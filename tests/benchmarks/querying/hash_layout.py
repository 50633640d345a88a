"""Copies a workspace's graph into the schema `hash`, with HASH's tables and indexes.

Tables that no case would read are left out, and so are foreign keys, which only slow the loading.
"""

WEB = "'00000000-0000-4000-8000-000000000001'::uuid"

# The ids are random to look at, as HASH's are, but the same in each build.
_TABLES = f"""
CREATE SCHEMA hash;
CREATE TYPE hash.edge_kind AS ENUM ('has-left-entity', 'has-right-entity');
CREATE TYPE hash.edge_direction AS ENUM ('outgoing', 'incoming');

CREATE TEMPORARY TABLE editions ON COMMIT DROP AS
SELECT md5('edition' || row_number() OVER ())::uuid AS entity_edition_id, * FROM hashql.versions;

CREATE TABLE hash.entity_editions AS
SELECT entity_edition_id,
       (SELECT coalesce(jsonb_object_agg(url, properties -> id::text), '{{}}')
        FROM hashql.property_keys WHERE properties ? id::text) AS properties,
       NULL::jsonb AS property_metadata, false AS archived,
       jsonb_build_object('createdById', {WEB}) AS provenance, NULL::float8 AS confidence
FROM editions;

CREATE TABLE hash.entity_temporal_metadata AS
SELECT {WEB} AS web_id, md5(entity::text)::uuid AS entity_uuid, NULL::uuid AS draft_id,
       entity_edition_id, decision_time, transaction_time
FROM editions;

CREATE TABLE hash.entity_is_of_type AS
SELECT entity_edition_id, md5(url)::uuid AS entity_type_ontology_id, inheritance_depth
FROM editions JOIN hashql.type_sets ON id = type_set,
     LATERAL (VALUES (types[1], 0), ('Link', 1)) AS ancestry (url, inheritance_depth)
WHERE inheritance_depth = 0 OR source IS NOT NULL;

CREATE TABLE hash.entity_edge AS
SELECT {WEB} AS source_web_id, md5(near::text)::uuid AS source_entity_uuid,
       {WEB} AS target_web_id, md5(far::text)::uuid AS target_entity_uuid,
       kind::hash.edge_kind, direction::hash.edge_direction,
       NULL::jsonb AS provenance, NULL::float8 AS confidence
FROM hashql.entities, LATERAL (VALUES
    (id, source, 'has-left-entity', 'outgoing'), (source, id, 'has-left-entity', 'incoming'),
    (id, target, 'has-right-entity', 'outgoing'), (target, id, 'has-right-entity', 'incoming')
) AS edges (near, far, kind, direction)
WHERE source IS NOT NULL;
"""

_INDEXES = """
ALTER TABLE hash.entity_editions ADD PRIMARY KEY (entity_edition_id);

CREATE INDEX ON hash.entity_temporal_metadata (entity_edition_id);

ALTER TABLE hash.entity_is_of_type ADD PRIMARY KEY (entity_edition_id, entity_type_ontology_id);
CREATE INDEX ON hash.entity_is_of_type (entity_type_ontology_id, entity_edition_id);

CREATE UNIQUE INDEX ON hash.entity_edge
    (source_web_id, source_entity_uuid, kind, direction, target_web_id, target_entity_uuid);
CREATE INDEX ON hash.entity_edge (source_web_id, source_entity_uuid, kind, direction);
CREATE INDEX ON hash.entity_edge (target_web_id, target_entity_uuid, kind, direction);
"""

# With no drafts, the indexes of HASH's exclusion constraints would only repeat this one.
_TEMPORAL_INDEXES = """
CREATE EXTENSION btree_gist;
CREATE INDEX ON hash.entity_temporal_metadata
    USING gist (web_id, entity_uuid, transaction_time, decision_time);
"""
# For a build of PostgreSQL without that extension. They serve the same searches.
_STAND_INS = """
CREATE INDEX ON hash.entity_temporal_metadata
    (web_id, entity_uuid, transaction_time, decision_time) WHERE draft_id IS NULL;
CREATE INDEX ON hash.entity_temporal_metadata USING gist (transaction_time, decision_time);
"""
_HAS_EXTENSION = "SELECT FROM pg_available_extensions WHERE name = 'btree_gist'"


def has_hash_layout(connection):
    return bool(connection.execute("SELECT FROM pg_namespace WHERE nspname = 'hash'").rowcount)


def add_hash_layout(connection):
    with connection.transaction():
        connection.execute("SET LOCAL maintenance_work_mem = '512MB'")
        connection.execute(_TABLES)
        connection.execute(_INDEXES)
        has_extension = connection.execute(_HAS_EXTENSION).rowcount
        connection.execute(_TEMPORAL_INDEXES if has_extension else _STAND_INS)
