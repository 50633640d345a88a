-- Who made a transaction, why, which earlier one it takes back, and whether it brought recorded
-- transaction times.
ALTER TABLE hashql.transactions
    ADD author text NOT NULL DEFAULT '',
    ADD reason text NOT NULL DEFAULT '',
    ADD undoes timestamptz,
    ADD has_history boolean NOT NULL DEFAULT false;

-- The files that versions came from, so that a row that has gone from its file can be told.
CREATE TABLE hashql.origins (
    id integer PRIMARY KEY,
    author text NOT NULL,
    path text NOT NULL
);

ALTER TABLE hashql.versions ADD origin integer;

-- The latest transaction time that a query has asked about. Every later write gets a later time,
-- even if the clock steps back. The function lets a role that can only read move it on.
CREATE TABLE hashql.horizon (time timestamptz NOT NULL);
INSERT INTO hashql.horizon VALUES ('1970-01-01Z');

CREATE FUNCTION hashql.advance_horizon() RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
AS 'UPDATE hashql.horizon SET time = greatest(time, clock_timestamp())';
