"""Stages what is to be believed no longer, as rows with no type set."""

from collections.abc import Mapping, Sequence

import psycopg

from compiler.sql.timing import range_text
from compiler.temporal.instants import Instant, format_timestamp
from studio.errors import PROBLEMS_SHOWN, Place, Problem
from studio.store.places import Places
from studio.store.records import Withdrawal

_STAGE = "INSERT INTO staged (position, entity, source, target, decision_time, transaction_time)"
_GIVEN = f"""
    {_STAGE}
    SELECT position, id, source, target, decision_time, tstzrange(%s::timestamptz, NULL)
    FROM unnest(%s::integer[], %s::text[], %s::tstzrange[]) AS given (position, name, decision_time)
    JOIN hashql.entities USING (name)
"""
# An edge list makes its nodes only once. Their absence from it says nothing while links need them.
_MISSING = f"""
    WITH said AS (SELECT entity, range_agg(decision_time) AS during FROM staged GROUP BY entity),
    needed AS (
        SELECT unnest(ARRAY[source, target]) AS entity FROM staged WHERE source IS NOT NULL
        UNION SELECT unnest(ARRAY[source, target]) FROM hashql.versions
        WHERE source IS NOT NULL AND upper_inf(transaction_time)
          AND coalesce(origin, 0) <> ALL(%(origins)s))
    {_STAGE}
    SELECT position, entity, source, target,
           unnest(multirange(decision_time) - coalesce(said.during, '{{}}')),
           tstzrange(%(now)s::timestamptz, NULL)
    FROM unnest(%(origins)s::integer[], %(positions)s::integer[]) AS files (origin, position)
    JOIN hashql.versions USING (origin)
    LEFT JOIN said USING (entity) LEFT JOIN needed USING (entity)
    WHERE upper_inf(transaction_time) AND NOT (
        said.entity IS NULL AND needed.entity IS NOT NULL AND source IS NULL
        AND origin IN (SELECT origin FROM staged WHERE source IS NOT NULL))
"""
# Two beliefs differ wherever some content is in one of them and not in the other.
_COMPARE = """
    CREATE TEMPORARY TABLE undone ON COMMIT DROP AS
    WITH contents AS (
        SELECT entity, source, target, {before} AS before, {after} AS after, {today} AS today
        FROM hashql.versions WHERE entity IN (
            SELECT entity FROM hashql.versions
            WHERE %(time)s::timestamptz IN (lower(transaction_time), upper(transaction_time)))
        GROUP BY entity, source, target, type_set, properties)
    SELECT entity, source, target, range_agg(before) AS existed,
           range_agg(before - after + (after - before)) AS changed,
           range_agg(today - after + (after - today))
               * range_agg(today - before + (before - today)) AS changed_again
    FROM contents GROUP BY entity, source, target
""".format_map(
    {
        name: f"coalesce(range_agg(decision_time) FILTER (WHERE {condition}), '{{}}')"
        for name, condition in {
            "before": "upper(transaction_time) = %(time)s::timestamptz",
            "after": "lower(transaction_time) = %(time)s::timestamptz",
            "today": "upper_inf(transaction_time)",
        }.items()
    }
)
_CHANGED_AGAIN = """
    SELECT name, (SELECT max(greatest(lower(transaction_time), upper(transaction_time)))
                  FROM hashql.versions WHERE versions.entity = undone.entity
                   AND decision_time && changed * changed_again)
    FROM undone JOIN hashql.entities ON id = entity
    WHERE changed && changed_again ORDER BY entity LIMIT %s
"""
_TAKE_BACK = f"""
    {_STAGE}
    SELECT 0, entity, source, target, unnest(changed - existed), tstzrange(%s::timestamptz, NULL)
    FROM undone
"""
_BRING_BACK = """
    INSERT INTO staged (position, entity, source, target, decision_time, transaction_time,
                        type_set, properties, origin)
    SELECT row_number() OVER (), entity, earlier.source, earlier.target, piece,
           tstzrange(%s::timestamptz, NULL), type_set, properties, origin
    FROM undone JOIN hashql.versions AS earlier USING (entity),
         unnest(multirange(decision_time) * changed) AS piece
    WHERE upper(transaction_time) = %s::timestamptz
"""


class Withdrawing:
    def __init__(self, connection: psycopg.Connection, places: Places, now: Instant) -> None:
        self._connection, self._places, self._now = connection, places, format_timestamp(now)

    def given(self, withdrawals: Sequence[Withdrawal]) -> None:
        positions = self._positions([each.place for each in withdrawals])
        names = [each.id for each in withdrawals]
        intervals = [range_text(each.decision) for each in withdrawals]
        self._connection.execute(_GIVEN, [self._now, positions, names, intervals])

    def missing(self, files: Mapping[int, str]) -> int:
        """What these origins said before, and no staged row says now."""
        positions = self._positions([Place(file) for file in files.values()])
        parameters = {"origins": list(files), "positions": positions, "now": self._now}
        return self._connection.execute(_MISSING, parameters).rowcount

    def undone(self, time: Instant, place: Place) -> list[Problem]:
        """What that transaction brought, and in its stead what it replaced."""
        connection, then = self._connection, format_timestamp(time)
        with psycopg.ClientCursor(connection) as cursor:
            cursor.execute(_COMPARE, {"time": then})
        connection.execute(_TAKE_BACK, [self._now])
        self._positions([place] * (1 + connection.execute(_BRING_BACK, [self._now, then]).rowcount))
        return [
            Problem(
                place, f"`{name}` was changed again at {format_timestamp(later)}; undo that first"
            )
            for name, later in connection.execute(_CHANGED_AGAIN, [PROBLEMS_SHOWN + 1], binary=True)
        ]

    def _positions(self, places: Sequence[Place]) -> list[int]:
        files, lines = [each.file for each in places], [each.line or 0 for each in places]
        return list(self._places.add(files, lines))
