"""New versions wait in a temporary table, where they are checked against each other as a set."""

from collections.abc import Iterable, Mapping

import psycopg

from compiler.temporal.instants import Instant, format_timestamp
from compiler.values.json import dump_json
from studio.errors import Problem
from studio.store.places import Places

# A row is not `recorded` if its transaction time only stands in for that of the commit.
_CREATE = """
    SET temp_buffers = '32MB';
    SET LOCAL work_mem = '48MB';
    SET LOCAL maintenance_work_mem = '128MB';
    SET LOCAL enable_mergejoin = off;
    CREATE TEMPORARY TABLE staged (
        position integer, entity bigint, source bigint, target bigint, type_set integer,
        decision_time tstzrange, transaction_time tstzrange, recorded boolean, properties jsonb,
        origin integer
    ) ON COMMIT DROP
"""
_DROP_REPEATED = """
    DELETE FROM staged USING hashql.versions AS known
    WHERE recorded AND (known.entity, known.decision_time, known.type_set, known.properties)
                     = (staged.entity, staged.decision_time, staged.type_set, staged.properties)
      AND lower(known.transaction_time) = lower(staged.transaction_time)
      AND (upper_inf(staged.transaction_time) OR known.transaction_time = staged.transaction_time)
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
    FROM staged WHERE type_set IS NOT NULL
"""


class Staging:
    """The steps run in the order written. Each check needs those before it to have passed."""

    def __init__(self, connection: psycopg.Connection, places: Places) -> None:
        self._connection = connection
        self._places = places

    def load(self, texts: Iterable[str]) -> None:
        self._connection.execute(_CREATE)
        with self._connection.cursor().copy("COPY staged FROM STDIN") as copy:
            for text in texts:
                copy.write(text)

    def drop_bare_names(self) -> None:
        """From here on, a row with no type set is a withdrawal."""
        self._connection.execute("DELETE FROM staged WHERE type_set IS NULL")

    def analyse(self) -> None:
        self._connection.execute("ANALYZE staged (position, entity, source, target, type_set)")

    def drop_repeated_history(self) -> tuple[int, list[Problem]]:
        """The past cannot be added to, but a file may tell it again."""
        repeated = self._connection.execute(_DROP_REPEATED).rowcount
        cause = "recorded transaction times need a workspace with no entities yet"
        others = self._connection.execute(
            "SELECT min(position) FROM staged WHERE recorded GROUP BY origin"
        )
        return repeated, [Problem(self._places[position], cause) for (position,) in sorted(others)]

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

    def count(self) -> int:
        """Of the versions to be added."""
        [(count,)] = self._connection.execute("SELECT count(type_set) FROM staged")
        return int(count)

    def close_superseded(self, time: Instant) -> None:
        self._connection.execute(_CLOSE_SUPERSEDED, [format_timestamp(time)])

    def publish(self, time: Instant) -> int:
        return self._connection.execute(_PUBLISH, [format_timestamp(time)]).rowcount
