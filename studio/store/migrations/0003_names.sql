-- A writer has its turn and looks each id up before it adds it, so the constraint only repeated
-- that work. Plain indexes can also be built last, after a great many rows.
ALTER TABLE hashql.entities DROP CONSTRAINT entities_name_excl;
CREATE INDEX ON hashql.entities USING hash (name);
