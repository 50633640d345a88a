"""New versions wait in a temporary table, where they are checked against each other as a set."""

from collections.abc import Iterable, Mapping

import psycopg

from compiler.temporal.instants import Instant, format_timestamp
from compiler.values.json import dump_json
from studio.errors import PROBLEMS_SHOWN, Problem
from studio.store.places import Places

# A row is not `recorded` if its transaction time only stands in for that of the commit.
_CREATE = """
    SET temp_buffers = '256MB';
    SET LOCAL work_mem = '64MB';
    CREATE TEMPORARY TABLE incoming (
        position integer, name text, source_name text, target_name text, type_set integer,
        decision_time tstzrange, transaction_time tstzrange, recorded boolean, properties jsonb,
        origin integer
    ) ON COMMIT DROP
"""
_NUMBER_ENTITIES = """
    ANALYZE incoming (position);
    CREATE TEMPORARY TABLE newcomers ON COMMIT DROP AS
    SELECT (SELECT coalesce(max(id), 0) FROM hashql.entities)
               + row_number() OVER (ORDER BY position) AS id, *
    FROM (SELECT name, min(position) AS position FROM incoming GROUP BY name) AS first_rows
    WHERE NOT EXISTS (SELECT FROM hashql.entities WHERE entities.name = first_rows.name);
    ANALYZE newcomers (id, position);
    CREATE TEMPORARY VIEW named AS
    SELECT id, name FROM hashql.entities UNION ALL SELECT id, name FROM newcomers;

    CREATE TEMPORARY TABLE staged ON COMMIT DROP AS
    SELECT incoming.*, own.id AS entity, source.id AS source, target.id AS target
    FROM incoming JOIN named AS own USING (name)
    LEFT JOIN named AS source ON source.name = source_name
    LEFT JOIN named AS target ON target.name = target_name;
    DROP VIEW named;
    ANALYZE staged (position, entity, source, target, type_set)
"""
_MISSING_ENDS = """
    SELECT min(position), side, end_name
    FROM staged, LATERAL (VALUES ('source', source_name, source), ('target', target_name, target))
        AS ends (side, end_name, end_id)
    WHERE end_name IS NOT NULL AND end_id IS NULL GROUP BY side, end_name ORDER BY 1 LIMIT %s
"""
_ADD_ENTITIES = """
    INSERT INTO hashql.entities
    SELECT id, staged.name, source, target FROM newcomers JOIN staged USING (position) ORDER BY id
"""
_MOVED_ENDS = """
    SELECT staged.position, staged.name, newcomers.position
    FROM staged JOIN hashql.entities ON entities.id = entity
    LEFT JOIN newcomers ON newcomers.id = entity
    WHERE (staged.source, staged.target) IS DISTINCT FROM (entities.source, entities.target)
    ORDER BY 1 LIMIT %s
"""
# Only a row that starts before an earlier one of its entity has ended can overlap any. Finding
# those by sorting spares an entity with a long, plain history the comparison of every pair.
_OVERLAPS = """
    WITH ordered AS (
        SELECT position, name, entity, decision_time, transaction_time,
               max(coalesce(upper(decision_time), 'infinity')) OVER (
                   PARTITION BY entity ORDER BY decision_time, position
                   ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS reached
        FROM staged)
    SELECT greatest(one.position, other.position), one.name, least(one.position, other.position)
    FROM ordered AS one JOIN staged AS other USING (entity)
    WHERE one.reached > coalesce(lower(one.decision_time), '-infinity')
      AND (other.decision_time, other.position) < (one.decision_time, one.position)
      AND one.decision_time && other.decision_time
      AND one.transaction_time && other.transaction_time
    LIMIT %s
"""
_MEETING = """
    FROM staged JOIN hashql.versions AS known ON known.entity = staged.entity
     AND upper_inf(known.transaction_time) AND known.decision_time && staged.decision_time
"""
_FIND_AGREED = f"""
    CREATE TEMPORARY TABLE agreed ON COMMIT DROP AS
    SELECT position, multirange(staged.decision_time) - range_agg(known.decision_time) AS rest
    {_MEETING}
    WHERE known.properties = staged.properties
      AND %(families)s::jsonb -> known.type_set::text = %(families)s::jsonb -> staged.type_set::text
    GROUP BY position, staged.decision_time
"""
_STAGE = """INSERT INTO staged (position, entity, source, target, type_set, properties, origin,
                                decision_time, transaction_time, recorded)"""
_DROP_AGREED = f"""
    WITH dropped AS (
        DELETE FROM staged USING agreed WHERE agreed.position = staged.position
        RETURNING staged.*, rest)
    {_STAGE}
    SELECT position, entity, source, target, type_set, properties, origin,
           unnest(rest), transaction_time, recorded
    FROM dropped
"""
# Of an entity's current versions, no two have the same decision time.
_FIND_SUPERSEDED = f"""
    CREATE TEMPORARY TABLE superseded ON COMMIT DROP AS
    SELECT known.entity, known.decision_time, min(position) AS position, staged.transaction_time,
           multirange(known.decision_time) - range_agg(staged.decision_time) AS rest
    {_MEETING}
    GROUP BY known.entity, known.decision_time, staged.transaction_time
"""
_STAGE_REMAINDERS = f"""
    {_STAGE}
    SELECT position, entity, source, target, type_set, properties, origin,
           unnest(rest), superseded.transaction_time, false
    FROM superseded JOIN hashql.versions AS known USING (entity, decision_time)
    WHERE upper_inf(known.transaction_time)
"""
_CLOSE_SUPERSEDED = """
    UPDATE hashql.versions AS known
    SET transaction_time = tstzrange(lower(known.transaction_time), %s::timestamptz)
    FROM superseded
    WHERE (known.entity, known.decision_time) = (superseded.entity, superseded.decision_time)
      AND upper_inf(known.transaction_time)
"""
_PUBLISH = """
    INSERT INTO hashql.versions
    SELECT entity, source, target, type_set, decision_time,
           CASE WHEN recorded THEN transaction_time ELSE tstzrange(%s::timestamptz, NULL) END,
           properties, origin
    FROM staged WHERE type_set IS NOT NULL ORDER BY position
"""
_LIMIT = [PROBLEMS_SHOWN + 1]


class Staging:
    """The steps run in the order written. Each check needs those before it to have passed."""

    def __init__(self, connection: psycopg.Connection, places: Places) -> None:
        self._connection = connection
        self._places = places

    def load(self, texts: Iterable[str]) -> None:
        self._connection.execute(_CREATE)
        with self._connection.cursor().copy("COPY incoming FROM STDIN") as copy:
            for text in texts:
                copy.write(text)

    def resolve_ids(self) -> list[Problem]:
        self._connection.execute(_NUMBER_ENTITIES)
        return [
            Problem(self._places[position], f"no entity has the id `{name}`", side)
            for position, side, name in self._connection.execute(_MISSING_ENDS, _LIMIT)
        ]

    def add_entities(self) -> int:
        return self._connection.execute(_ADD_ENTITIES).rowcount

    def moved_ends(self) -> list[Problem]:
        problems = []
        for position, name, first in self._connection.execute(_MOVED_ENDS, _LIMIT):
            other = "in the workspace" if first is None else f"at {self._places[first]}"
            cause = f"`{name}` has another source or target {other}; a link's ends never change"
            problems.append(Problem(self._places[position], cause))
        return problems

    def drop_bare_names(self) -> None:
        """From here on, a row with no type set is a withdrawal."""
        self._connection.execute("DELETE FROM staged WHERE type_set IS NULL")

    def overlaps(self) -> list[Problem]:
        return [
            Problem(
                self._places[later], f"`{name}` overlaps in time its row at {self._places[first]}"
            )
            for later, name, first in sorted(self._connection.execute(_OVERLAPS, _LIMIT))
        ]

    def drop_known(self, families: Mapping[int, object]) -> int:
        """Leaves of each row the times at which the store believes otherwise, or nothing.

        Type sets of equal family count as the same. It counts the rows of which nothing is left.
        """
        # A statement that creates a table can take no parameter on the server.
        with psycopg.ClientCursor(self._connection) as cursor:
            cursor.execute(_FIND_AGREED, {"families": dump_json(families)})
        self._connection.execute(_DROP_AGREED)
        [(count,)] = self._connection.execute("SELECT count(*) FROM agreed WHERE isempty(rest)")
        return int(count)

    def supersede(self) -> int:
        """Counts the versions that the rows contradict, and stages what still holds of them."""
        count = self._connection.execute(_FIND_SUPERSEDED).rowcount
        self._connection.execute("ANALYZE superseded")
        self._connection.execute(_STAGE_REMAINDERS)
        return count

    def has_versions(self) -> bool:
        query = "SELECT FROM staged WHERE type_set IS NOT NULL LIMIT 1"
        return bool(self._connection.execute(query).rowcount)

    def publish(self, time: Instant) -> int:
        self._connection.execute(_CLOSE_SUPERSEDED, [format_timestamp(time)])
        return self._connection.execute(_PUBLISH, [format_timestamp(time)]).rowcount
