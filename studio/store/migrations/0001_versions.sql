-- Times strictly increase in commit order.
CREATE TABLE hashql.transactions (
    time timestamptz PRIMARY KEY,
    description text NOT NULL
);

-- Data, property and entity types. A row never changes: a changed type has a new URL.
CREATE TABLE hashql.ontology (
    url text PRIMARY KEY,
    document json NOT NULL,
    known_from timestamptz NOT NULL
);

-- These two keep URLs out of the versions, and give the planner one column to have statistics on.
CREATE TABLE hashql.type_sets (
    id integer PRIMARY KEY,
    types text[] NOT NULL UNIQUE
);

CREATE TABLE hashql.property_keys (
    id integer PRIMARY KEY,
    url text NOT NULL UNIQUE
);

-- What never changes of an entity. `name` is the id that users know it by.
CREATE TABLE hashql.entities (
    id bigint PRIMARY KEY,
    name text NOT NULL,
    source bigint,
    target bigint,
    CHECK ((source IS NULL) = (target IS NULL)),
    -- A B-tree would limit the length of a name.
    EXCLUDE USING hash (name WITH =)
);

-- The ends are repeated here so that a hop needs no further join. Writers take turns and check
-- each import as a set, so there is no foreign key or exclusion constraint to slow loading.
CREATE TABLE hashql.versions (
    entity bigint NOT NULL,
    source bigint,
    target bigint,
    type_set integer NOT NULL,
    decision_time tstzrange NOT NULL CHECK (NOT isempty(decision_time)),
    transaction_time tstzrange NOT NULL CHECK (lower_inc(transaction_time)),
    properties jsonb NOT NULL
);

CREATE INDEX ON hashql.versions (entity);
CREATE INDEX ON hashql.versions (source) WHERE source IS NOT NULL;
CREATE INDEX ON hashql.versions (target) WHERE target IS NOT NULL;
CREATE INDEX ON hashql.versions (type_set);
CREATE INDEX ON hashql.versions USING gin (properties jsonb_path_ops);
