"""The subgraph of a result: what its patterns bound, and the ends of those links."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from compiler.sql import timing
from compiler.sqltext.fragments import Fragment, array_parameter, parameter, sql, statement
from compiler.temporal.axes import Axes
from compiler.temporal.instants import Instant
from compiler.values.json import dump_json, load_json
from compiler.values.kinds import Json
from studio.engine.spans import Integers, Mask, Spans
from studio.store.snapshot import Snapshot
from studio.store.vocabulary import Vocabulary

NONE = -1
"""In an array of indexes: no such entity, or no such version."""


@dataclass(frozen=True, eq=False)
class Subgraph:
    """Entities and versions are known by their positions in these columns."""

    vocabulary: Vocabulary
    numbers: Integers
    """The store's number for each entity, ascending. It is the same in every result."""
    ids: Sequence[str]
    source: Integers
    target: Integers
    presence: Spans
    """While each entity is part of the result."""
    versions: Spans
    """One piece for each version. The end of a link may have none while the link holds."""
    type_sets: Integers
    labels: Sequence[str]
    stored_properties: Sequence[str]
    """As JSON text, parsed when looked at."""

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def is_link(self) -> Mask:
        return np.not_equal(self.source, NONE)

    def junctions(self, among: Mask) -> Mask:
        """The links that are an end of one of the links `among`."""
        links = among & self.is_link
        is_end = np.zeros(len(self), np.bool_)
        is_end[self.source[links]] = is_end[self.target[links]] = True
        return is_end & self.is_link

    def at(self, instant: Instant | None) -> tuple[Mask, Integers]:
        """Which entities are present, and each one's version.

        With no instant that is all of them, each in the last version that it has while present.
        """
        version = np.full(len(self), NONE)
        if instant is not None:
            current = np.flatnonzero(self.versions.containing(instant))
            version[self.versions.owner[current]] = current
            return self.presence.holding(instant, len(self)), version
        _, last_seen = self.presence.hulls(len(self))
        begun = np.flatnonzero(self.versions.start < last_seen[self.versions.owner])
        np.maximum.at(version, self.versions.owner[begun], begun)
        return np.ones(len(self), np.bool_), version

    def label(self, entity: int, version: int) -> str:
        return self.ids[entity] if version == NONE else self.labels[version]

    def type_titles(self, version: int) -> tuple[str, ...]:
        return () if version == NONE else self.vocabulary.type_titles(int(self.type_sets[version]))

    def properties(self, version: int) -> Mapping[str, Json]:
        stored = {} if version == NONE else load_json(self.stored_properties[version])
        assert isinstance(stored, dict)
        return self.vocabulary.properties(stored).by_name()


def load_subgraph(snapshot: Snapshot, axes: Axes, presence: Spans) -> Subgraph:
    """`presence` says while each entity, by the store's number, is in some row."""
    bound = _number_list(presence.owner)
    reached = sql(
        """WITH RECURSIVE reached AS (
               SELECT * FROM hashql.entities WHERE id = ANY({})
               UNION
               SELECT ends.* FROM reached
               CROSS JOIN LATERAL (VALUES (source), (target)) AS side (id)
               JOIN hashql.entities AS ends ON ends.id = side.id)
           SELECT id, name, coalesce(source, 0), coalesce(target, 0) FROM reached ORDER BY id""",
        bound,
    )
    entities = snapshot.channel.fetch(statement(reached))
    numbers = np.fromiter((entity[0] for entity in entities), np.int64, len(entities))
    table = sql("versions")
    visible = sql(
        """SELECT entity, {} AS extent, type_set, properties -> ({} ->> type_set::text),
                  properties::text
           FROM hashql.versions WHERE entity = ANY({}) AND {} ORDER BY entity, extent""",
        timing.extent(table, axes),
        parameter(dump_json(snapshot.vocabulary.label_keys), "jsonb"),
        _number_list(numbers),
        timing.visible(table, axes),
    )
    versions = snapshot.channel.fetch(statement(visible))
    return _build(snapshot.vocabulary, numbers, entities, versions, presence)


@cache
def empty_subgraph() -> Subgraph:
    return _build(Vocabulary(), np.empty(0, np.int64), [], [], Spans.of([]))


def _number_list(numbers: Integers) -> Fragment:
    return array_parameter(np.unique(numbers).tolist(), "bigint")


def _build(
    vocabulary: Vocabulary,
    numbers: Integers,
    entities: list[tuple[Any, ...]],
    versions: list[tuple[Any, ...]],
    presence: Spans,
) -> Subgraph:
    def column(rows: list[tuple[Any, ...]], position: int) -> Integers:
        return np.fromiter((row[position] for row in rows), np.int64, len(rows))

    def indexes(wanted: Integers) -> Integers:
        return np.where(wanted == 0, NONE, np.searchsorted(numbers, wanted))

    ids = [entity[1] for entity in entities]
    source, target = indexes(column(entities, 2)), indexes(column(entities, 3))
    owners, extents = indexes(column(versions, 0)), Spans.of([(row[1],) for row in versions])
    is_link = (source != NONE).tolist()
    bound = Spans(indexes(presence.owner), presence.start, presence.end)
    return Subgraph(
        vocabulary,
        numbers,
        ids,
        source,
        target,
        presence=_with_ends(bound, source, target),
        versions=Spans(owners, extents.start, extents.end),
        type_sets=column(versions, 2),
        labels=[
            vocabulary.label(ids[owner], row[2], is_link[owner], row[3])
            for owner, row in zip(owners.tolist(), versions, strict=True)
        ],
        stored_properties=[row[4] for row in versions],
    )


def _with_ends(spans: Spans, source: Integers, target: Integers) -> Spans:
    """Passes each link's presence on to its ends, and to theirs, until nothing is added."""
    while True:
        links = source[spans.owner] != NONE
        owners = spans.owner[links]
        wider = Spans.coalesced(
            np.concatenate([spans.owner, source[owners], target[owners]]),
            np.concatenate([spans.start, *[spans.start[links]] * 2]),
            np.concatenate([spans.end, *[spans.end[links]] * 2]),
        )
        if np.array_equal([*vars(wider).values()], [*vars(spans).values()]):
            return spans
        spans = wider
