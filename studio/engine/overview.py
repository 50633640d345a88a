"""How much a store holds, and over what times."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from compiler.ontology.ontology import Ontology
from compiler.sqltext.fragments import Statement
from compiler.temporal.axes import Axis
from compiler.temporal.instants import Instant, parse_instant
from compiler.temporal.intervals import Interval
from studio.engine.changes import Changes
from studio.store.adapters import POSTGRES_EPOCH
from studio.store.snapshot import Snapshot

_COUNT = Statement("SELECT count(*) FROM hashql.entities", ())
# Packed into one value, since there may be millions.
_CHANGES = """
    SELECT coalesce(string_agg(timestamptz_send(bound) || int8send(count), '' ORDER BY bound), '')
    FROM (SELECT bound, count(*) FROM ({}) AS bounds (bound)
          WHERE bound IS NOT NULL GROUP BY bound) AS counted"""
_BOUNDS = "SELECT unnest(ARRAY[lower({0}), upper({0})]) FROM hashql.versions"
_SOURCES = {
    Axis.DECISION: _BOUNDS.format("decision_time"),
    Axis.TRANSACTION: _BOUNDS.format("transaction_time")
    + " UNION ALL SELECT DISTINCT known_from FROM hashql.ontology",
}
# Files often write 0001-01-01 and 9999-12-31 for "always". Those would crush a time scale.
_MEANT = Interval(parse_instant("0002"), parse_instant("9999"))


@dataclass(frozen=True)
class Overview:
    ontology: Ontology
    last_write: Instant | None
    entities: int
    now: Instant
    changes: Mapping[Axis, Changes]
    """Between two of an axis's changes, a query pinned on it has one answer."""

    def extent(self, axis: Axis) -> Interval:
        """From the first recorded time to the last. It takes in now, and may be empty."""
        meant = self.changes[axis].within(_MEANT)
        known = [self.now, *meant[:1].tolist(), *meant[-1:].tolist()]
        return Interval(min(known), max(known))


def load_overview(snapshot: Snapshot) -> Overview:
    def changes(source: str) -> Changes:
        [(packed,)] = snapshot.channel.fetch(Statement(_CHANGES.format(source), ()))
        instants, counts = np.frombuffer(packed, ">i8").astype(np.int64).reshape(-1, 2).T
        return Changes.counted(instants + POSTGRES_EPOCH, counts)

    [(entities,)] = snapshot.channel.fetch(_COUNT)
    by_axis = {axis: changes(source) for axis, source in _SOURCES.items()}
    ontology = snapshot.vocabulary.ontology
    return Overview(ontology, snapshot.last_write, entities, snapshot.now, by_axis)
