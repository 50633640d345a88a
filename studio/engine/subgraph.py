"""The subgraph of a result: what its patterns bound, and the ends of those links."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain
from typing import Any

import numpy as np

from compiler.sql import timing
from compiler.sqltext.fragments import Fragment, array_parameter, parameter, sql, statement
from compiler.temporal.axes import Axes, Axis
from compiler.temporal.instants import Instant
from compiler.temporal.intervals import ALWAYS, Interval
from compiler.values.json import dump_json, load_json
from compiler.values.kinds import Properties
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
    rectangles: Mapping[Axis, Spans]
    """The same pieces as they are stored, on each axis."""
    type_sets: Integers
    labels: Sequence[str]
    stored_properties: Sequence[str]
    """As JSON text, parsed when looked at."""

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def is_link(self) -> Mask:
        return np.not_equal(self.source, NONE)

    @cached_property
    def degrees(self) -> Integers:
        ends = np.concatenate([self.source[self.is_link], self.target[self.is_link]])
        return np.bincount(ends, minlength=len(self))

    @cached_property
    def links_to_links(self) -> Integers:
        return np.flatnonzero(
            self.is_link & (self.is_link[self.source] | self.is_link[self.target])
        )

    def positions(self, numbers: Integers) -> Integers:
        """Of those among the store's numbers that it has."""
        places = np.searchsorted(self.numbers, numbers)
        inside = places < len(self)
        return np.compress(self.numbers[places[inside]] == numbers[inside], places[inside])

    def junctions(self, among: Mask) -> Mask:
        """The links that are an end of one of the links `among`."""
        links = self.links_to_links[among[self.links_to_links]]
        is_end = np.zeros(len(self), np.bool_)
        is_end[self.source[links]] = is_end[self.target[links]] = True
        return is_end & self.is_link

    def with_ends(self, entities: Mask) -> Mask:
        """Also the ends of the links among them, and those ends' own."""
        wider, new = entities.copy(), np.flatnonzero(entities & self.is_link)
        while len(new):
            ends = np.concatenate([self.source[new], self.target[new]])
            new = ends[~wider[ends] & self.is_link[ends]]
            wider[ends] = True
        return wider

    def without_loose_links(self, entities: Mask) -> Mask:
        """Leaves out each link that lacks an end."""
        while (loose := entities & self.is_link & ~self._joins(entities)).any():
            entities = entities & ~loose
        return entities

    def around(self, chosen: Mask, among: Mask) -> Mask:
        """The chosen, with their ends and the links between them."""
        kept = self.with_ends(chosen & among)
        return kept | (among & self._joins(chosen & among))

    def _joins(self, entities: Mask) -> Mask:
        joins: Mask = self.is_link & entities[self.source] & entities[self.target]
        return joins

    def at(self, when: Instant | Interval) -> tuple[Mask, Integers]:
        """Which entities are present, and each one's version.

        Over an interval, that is the last version that it has while present.
        """
        version, owner = np.full(len(self), NONE), self.versions.owner
        current = self.versions.meeting(when)
        if isinstance(when, Interval):
            _, last_seen = self.presence.clipped(when).hulls(len(self))
            begun = np.flatnonzero(current & (self.versions.start < last_seen[owner]))
            np.maximum.at(version, owner[begun], begun)
        else:
            pieces = np.flatnonzero(current)
            version[owner[pieces]] = pieces
        return self.presence.holding(when, len(self)), version

    def label(self, entity: int, version: int) -> str:
        return self.ids[entity] if version == NONE else self.labels[version]

    def type_titles(self, version: int) -> tuple[str, ...]:
        return () if version == NONE else self.vocabulary.type_titles(int(self.type_sets[version]))

    def properties(self, version: int) -> Properties:
        stored = {} if version == NONE else load_json(self.stored_properties[version])
        assert isinstance(stored, dict)
        return self.vocabulary.properties(stored)


def load_subgraph(snapshot: Snapshot, axes: Axes, presence: Spans) -> Subgraph:
    """`presence` says while each entity, by the store's number, is in some row."""
    bound = number_list(presence.owner)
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
        """SELECT entity, type_set, properties -> ({} ->> type_set::text), properties::text,
                  decision_time, transaction_time
           FROM hashql.versions WHERE entity = ANY({}) AND {} ORDER BY entity, {}""",
        parameter(dump_json(snapshot.vocabulary.label_keys), "jsonb"),
        number_list(numbers),
        timing.visible(table, axes),
        timing.extent(table, axes),
    )
    versions = snapshot.channel.fetch(statement(visible))
    return _build(snapshot.vocabulary, numbers, entities, versions, presence, axes.variable)


@cache
def empty_subgraph() -> Subgraph:
    return _build(Vocabulary(), np.empty(0, np.int64), [], [], Spans.of([]), None)


def number_list(numbers: Integers) -> Fragment:
    # Asked for counts, numpy sorts, and lets other threads run meanwhile.
    return array_parameter(np.unique(numbers, return_counts=True)[0].tolist(), "bigint")


def _build(
    vocabulary: Vocabulary,
    numbers: Integers,
    entities: list[tuple[Any, ...]],
    versions: list[tuple[Any, ...]],
    presence: Spans,
    variable: Axis | None,
) -> Subgraph:
    def column(rows: list[tuple[Any, ...]], position: int) -> Integers:
        return np.fromiter((row[position] for row in rows), np.int64, len(rows))

    def indexes(wanted: Integers) -> Integers:
        return np.where(wanted == 0, NONE, np.searchsorted(numbers, wanted))

    ids = [entity[1] for entity in entities]
    source, target = indexes(column(entities, 2)), indexes(column(entities, 3))
    owners = indexes(column(versions, 0))

    def spans(intervals: Iterable[Interval]) -> Spans:
        bounds = np.fromiter(chain.from_iterable(intervals), np.int64)
        return Spans(owners, bounds[0::2].copy(), bounds[1::2].copy())

    rectangles = {axis: spans(row[at] for row in versions) for at, axis in enumerate(Axis, 4)}
    is_link = (source != NONE).tolist()
    bound = Spans(indexes(presence.owner), presence.start, presence.end)
    return Subgraph(
        vocabulary,
        numbers,
        ids,
        source,
        target,
        presence=_with_ends(bound, source, target),
        versions=rectangles[variable] if variable else spans(ALWAYS for _ in versions),
        rectangles=rectangles,
        type_sets=column(versions, 1),
        labels=[
            vocabulary.label(ids[owner], row[1], is_link[owner], row[2])
            for owner, row in zip(owners.tolist(), versions, strict=True)
        ],
        stored_properties=[row[3] for row in versions],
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
