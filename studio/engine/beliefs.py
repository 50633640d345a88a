"""What the store has ever believed of entities, on both axes at once."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from compiler.sqltext.fragments import parameter, sql, statement
from compiler.temporal.intervals import Interval
from compiler.values.kinds import Json
from studio.engine.spans import Integers, Mask
from studio.engine.subgraph import number_list
from studio.store.snapshot import Snapshot

MOST_BELIEFS, MOST_REVISIONS = 2_000, 20_000

_BELIEFS = """
    SELECT decision_time, transaction_time, type_set, properties FROM hashql.versions
    WHERE entity = {} ORDER BY lower(transaction_time) DESC, decision_time LIMIT {}"""
# A version that is written again only to move its end has not changed at its start.
_REVISIONS = """
    WITH edges AS (
        SELECT entity, bound, unnest(range_agg(transaction_time)) AS believed
        FROM hashql.versions, LATERAL (VALUES
            (lower(decision_time), type_set || properties::text),
            (upper(decision_time), NULL)) AS sides (bound, content)
        WHERE entity = ANY({}) AND bound IS NOT NULL GROUP BY entity, bound, content)
    SELECT bound, moment, bool_or(is_withdrawn), count(DISTINCT entity), min(entity)
    FROM edges, LATERAL (VALUES (lower(believed), false), (upper(believed), true))
        AS events (moment, is_withdrawn)
    WHERE moment IS NOT NULL GROUP BY bound, moment ORDER BY 4 DESC, 1, 2 LIMIT {}"""


@dataclass(frozen=True)
class Belief:
    """One version."""

    decision: Interval
    transaction: Interval
    types: tuple[str, ...]
    properties: Mapping[str, Json]


@dataclass(frozen=True, eq=False)
class Revisions:
    """Each is a time at which the store heard of changes, and the time that those took effect."""

    decision: Integers
    transaction: Integers
    corrects: Mask
    """Whether it took back something believed before."""
    entities: Integers
    """How many it concerns."""
    first_entity: Integers


def load_beliefs(snapshot: Snapshot, number: int) -> list[Belief]:
    """The newest first, and at most one more than `MOST_BELIEFS`."""
    values = (parameter(str(each), "bigint") for each in (number, MOST_BELIEFS + 1))
    rows, vocabulary = (
        snapshot.channel.fetch(statement(sql(_BELIEFS, *values))),
        snapshot.vocabulary,
    )
    return [
        Belief(
            decision,
            transaction,
            vocabulary.type_titles(type_set),
            vocabulary.properties(stored).by_name(),
        )
        for decision, transaction, type_set, stored in rows
    ]


def load_revisions(snapshot: Snapshot, numbers: Integers) -> Revisions:
    """The largest first, and at most one more than `MOST_REVISIONS`."""
    query = sql(_REVISIONS, number_list(numbers), parameter(str(MOST_REVISIONS + 1), "bigint"))
    table = np.array(snapshot.channel.fetch(statement(query)), np.int64).reshape(-1, 5)
    decision, transaction, corrects, entities, first = table.T
    return Revisions(decision, transaction, corrects > 0, entities, first)
