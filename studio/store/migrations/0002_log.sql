-- Who made a transaction, why, and which earlier one it takes back.
ALTER TABLE hashql.transactions
    ADD author text NOT NULL DEFAULT '',
    ADD reason text NOT NULL DEFAULT '',
    ADD undoes timestamptz;

-- The files that versions came from, so that a row that has gone from its file can be told.
CREATE TABLE hashql.origins (
    id integer PRIMARY KEY,
    author text NOT NULL,
    path text NOT NULL
);

ALTER TABLE hashql.versions ADD origin integer;
