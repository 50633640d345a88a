"""The log: each transaction, and what it changed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from compiler.ontology.schemas import split_url
from compiler.sqltext.fragments import Statement
from compiler.temporal.instants import Instant, format_timestamp
from compiler.temporal.intervals import Interval
from compiler.values.equality import equal
from compiler.values.kinds import Json
from studio.store.channel import Channel
from studio.store.vocabulary import Vocabulary

_ENTRIES = """
    SELECT time, author, description, reason, undoes,
           (SELECT max(later.time) FROM hashql.transactions AS later WHERE later.undoes = own.time),
           has_history
    FROM hashql.transactions AS own WHERE time <= $1::timestamptz
    ORDER BY time DESC LIMIT $2::int"""
_TOUCHED = "$1::timestamptz IN (lower(transaction_time), upper(transaction_time))"
_VERSIONS = f"""
    WITH touched AS MATERIALIZED (
        SELECT entity, count(*) OVER () AS total FROM hashql.versions WHERE {_TOUCHED} AND {{}}
        GROUP BY entity ORDER BY entity LIMIT $2::int)
    SELECT entity, name, versions.source IS NOT NULL, total,
           lower(transaction_time) = $1::timestamptz, decision_time, type_set, properties
    FROM touched JOIN hashql.entities ON id = entity JOIN hashql.versions USING (entity)
    WHERE {_TOUCHED} ORDER BY entity"""
_ALL = 2**31 - 1


class Entry(NamedTuple):
    time: Instant
    author: str
    description: str
    reason: str
    undoes: Instant | None
    undone_by: Instant | None
    has_history: bool


class Kind(StrEnum):
    CREATED = auto()
    CHANGED = auto()
    ARCHIVED = auto()


@dataclass(frozen=True)
class Change:
    """To one entity over one interval of decision time."""

    kind: Kind
    number: int
    id: str
    label: str
    type: str
    during: Interval
    before: Mapping[str, Json]
    after: Mapping[str, Json]
    """The properties that differ, by name. A change of type shows as `(type)`."""


@dataclass(frozen=True)
class Effect:
    changes: Sequence[Change] = ()
    entities: int = 0
    """How many it touched, though `changes` may be of fewer."""
    types: Sequence[str] = ()
    """The titles and versions of the entity types that it added."""


class _Content(NamedTuple):
    type_set: int
    properties: Mapping[str, Json]


def read_entries(channel: Channel, count: int, until: Instant | None = None) -> list[Entry]:
    """The latest first."""
    last = "infinity" if until is None else format_timestamp(until)
    return [Entry(*row) for row in channel.fetch(Statement(_ENTRIES, (last, str(count))))]


def read_effect(
    channel: Channel,
    vocabulary: Vocabulary,
    time: Instant,
    most: int | None,
    is_staged: bool = False,
) -> Effect:
    """It tells of at most so many entities. `is_staged` is for the writer of that transaction."""
    text = _VERSIONS.format("entity IN (SELECT entity FROM staged)" if is_staged else "true")
    rows = channel.fetch(Statement(text, (format_timestamp(time), str(most or _ALL))))
    changes = [
        change
        for (number, name, is_link), own in groupby(rows, itemgetter(0, 1, 2))
        for change in _changes(vocabulary, number, name, is_link, [row[4:] for row in own])
    ]
    ontology, known_from = vocabulary.ontology, vocabulary.known_from
    added = [url for url in ontology.entity_types if known_from.get(url) == time]
    return Effect(changes, rows[0][3] if rows else 0, [_versioned(vocabulary, u) for u in added])


def _versioned(vocabulary: Vocabulary, url: str) -> str:
    return f"{vocabulary.ontology.title(url)}, version {split_url(url)[1]}"


def _changes(
    vocabulary: Vocabulary,
    number: int,
    name: str,
    is_link: bool,
    versions: Sequence[tuple[bool, Interval, int, Mapping[str, Json]]],
) -> Iterator[Change]:
    def shown(content: _Content | None, other: _Content | None) -> dict[str, Json]:
        if content is None:
            return {}
        own, others = content.properties, other.properties if other else {}
        differing = {k: v for k, v in own.items() if k not in others or not equal(v, others[k])}
        named = vocabulary.properties(differing).by_name()
        if other and other.type_set != content.type_set:
            urls = vocabulary.catalog.type_sets[content.type_set]
            named["(type)"] = " & ".join(_versioned(vocabulary, url) for url in urls)
        return named

    for during, before, after in _differences(versions):
        known = after or before
        assert known
        labelling = known.properties.get(vocabulary.label_keys.get(known.type_set, ""))
        yield Change(
            Kind.CHANGED if before and after else Kind.CREATED if after else Kind.ARCHIVED,
            number,
            name,
            vocabulary.label(name, known.type_set, is_link, labelling),
            " & ".join(vocabulary.type_titles(known.type_set)),
            during,
            shown(before, after),
            shown(after, before),
        )


def _differences(
    versions: Sequence[tuple[bool, Interval, int, Mapping[str, Json]]],
) -> list[tuple[Interval, _Content | None, _Content | None]]:
    """What was believed before and after, wherever those differ."""
    bounds = sorted({bound for _, interval, *_ in versions for bound in interval})
    places = {bound: place for place, bound in enumerate(bounds)}
    sides: dict[bool, dict[Instant, _Content]] = {False: {}, True: {}}
    for is_new, (start, end), type_set, properties in versions:
        covered = bounds[places[start] : places[end]]
        sides[is_new] |= dict.fromkeys(covered, _Content(type_set, properties))
    found: list[tuple[Interval, _Content | None, _Content | None]] = []
    for start, end in pairwise(bounds):
        before, after = sides[False].get(start), sides[True].get(start)
        if equal(before, after):
            continue
        if found and found[-1][0].end == start and equal(found[-1][1:], (before, after)):
            start = found.pop()[0].start
        found.append((Interval(start, end), before, after))
    return found
