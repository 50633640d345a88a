"""The ontology's rules for links, checked over the staged versions and the current ones."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, product, starmap
from typing import NamedTuple

import psycopg

from compiler.diagnostics.wording import counted, listing
from compiler.ontology.inheritance import LinkRule
from compiler.temporal.instants import Instant, format_instant, is_finite
from compiler.temporal.intervals import Interval
from studio.errors import Problem
from studio.store.places import Places
from studio.store.vocabulary import Vocabulary

_COLUMNS = "entity, source, target, type_set, decision_time"
# What was believed before this write is not its concern, so the stored versions start with it.
_WORLD = f"""
    WITH world AS NOT MATERIALIZED (
        SELECT {_COLUMNS}, transaction_time, position FROM staged WHERE type_set IS NOT NULL
        UNION ALL
        SELECT {_COLUMNS}, (SELECT transaction_time FROM staged LIMIT 1), NULL
        FROM hashql.versions WHERE upper_inf(transaction_time) AND NOT EXISTS (
            SELECT FROM superseded WHERE superseded.entity = versions.entity
                                     AND superseded.decision_time = versions.decision_time))
"""
# An end that has no version while the link holds has no type to check, and comes back as NULL.
_COMBINATIONS = f"""{_WORLD},
    touched AS (
        SELECT entity FROM staged WHERE source IS NOT NULL
        UNION SELECT entity FROM hashql.versions WHERE source IN (SELECT entity FROM staged)
        UNION SELECT entity FROM hashql.versions WHERE target IN (SELECT entity FROM staged))
    SELECT link.type_set, source.type_set, target.type_set,
           min(coalesce(link.position, source.position, target.position)) AS position
    FROM touched JOIN world AS link USING (entity)
    LEFT JOIN world AS source ON source.entity = link.source
        AND NOT isempty(source.decision_time * link.decision_time)
        AND NOT isempty(source.transaction_time * link.transaction_time)
    LEFT JOIN world AS target ON target.entity = link.target
        AND NOT isempty(target.decision_time * link.decision_time)
        AND NOT isempty(target.transaction_time * link.transaction_time)
    WHERE coalesce(link.position, source.position, target.position) IS NOT NULL
    GROUP BY 1, 2, 3 ORDER BY position
"""
_COUNTED = f"""{_WORLD},
    owners AS (
        SELECT DISTINCT entity FROM world WHERE type_set = ANY(%s)
        AND entity IN (SELECT entity FROM staged UNION SELECT source FROM staged))
    SELECT entities.name, is_link, type_set, decision_time, transaction_time,
           CASE WHEN is_link THEN position ELSE coalesce(position, withdrawn.first) END
    FROM owners JOIN hashql.entities ON entities.id = owners.entity
    LEFT JOIN (SELECT source, min(position) AS first
               FROM superseded JOIN hashql.entities ON id = entity
               GROUP BY source) AS withdrawn ON withdrawn.source = owners.entity,
    LATERAL (SELECT false AS is_link, * FROM world WHERE entity = owners.entity
             UNION ALL
             SELECT true, * FROM world WHERE source = owners.entity) AS versions
"""


class _Version(NamedTuple):
    type_set: int
    decision: Interval
    transaction: Interval
    position: int | None


def wrong_ends(
    connection: psycopg.Connection,
    vocabulary: Vocabulary,
    places: Places,
    kinds: Iterable[tuple[int, int, int]] | None,
) -> Iterator[Problem]:
    """`kinds` has the type sets that links join at any times, if those are known already."""
    ontology, type_sets = vocabulary.ontology, vocabulary.catalog.type_sets

    def targets(link: int, source: int | None) -> set[str]:
        rules = [ontology.joins[url] for url in type_sets[link] if url in ontology.joins]
        sources = type_sets[source] if source else ontology.all_types
        return {to for rule, url in product(rules, sources) for to in rule.get(url, ())}

    def fits(link: int, source: int | None, target: int | None) -> bool:
        return not targets(link, source).isdisjoint(
            type_sets[target] if target else ontology.all_types
        )

    if kinds is not None and all(starmap(fits, kinds)):
        return
    for link, source, target, position in connection.execute(_COMBINATIONS).fetchall():
        if fits(link, source, target):
            continue
        start = f"`{vocabulary.type_titles(source)[0]}`" if source else "any type"
        cause = f"the ontology lets no `{vocabulary.type_titles(link)[0]}` link go from {start}"
        if allowed := targets(link, source):
            titles = listing(sorted(set(map(ontology.title, allowed))), "or")
            cause += f" to `{vocabulary.type_titles(target)[0]}`, only to {titles}"
        yield Problem(places[position], cause)


def wrong_counts(
    connection: psycopg.Connection, vocabulary: Vocabulary, places: Places
) -> Iterator[Problem]:
    """`minItems` and `maxItems` hold at every moment of the source's versions."""
    ontology = vocabulary.ontology
    types = {
        number: [ontology.entity_types[url] for url in urls]
        for number, urls in vocabulary.catalog.type_sets.items()
    }
    limits = {
        number: [limit for url in urls for limit in ontology.link_limits(url).items()]
        for number, urls in vocabulary.catalog.type_sets.items()
    }
    if not (limited := [number for number, rules in limits.items() if rules]):
        return
    connection.execute("CREATE INDEX ON staged (entity); CREATE INDEX ON staged (source)")
    owners: dict[str, tuple[list[_Version], list[_Version]]] = defaultdict(lambda: ([], []))
    for name, is_link, *columns in connection.execute(_COUNTED, [limited], binary=True):
        owners[name][is_link].append(_Version(*columns))
    for name, (versions, links) in owners.items():
        for version in versions:
            for base, rule in limits[version.type_set]:
                own = [one for one in links if any(base in t.lineage for t in types[one.type_set])]
                staged = [one.position for one in (version, *own) if one.position is not None]
                if staged and (breach := _breach(version, own, rule)):
                    title = ontology.title(ontology.newest[base])
                    yield Problem(places[staged[0]], _describe(name, title, rule, *breach))


def _breach(owner: _Version, links: list[_Version], rule: LinkRule) -> tuple[int, Instant] | None:
    """A count that breaks the rule, and the decision time from which it does."""
    beliefs = {owner.transaction.start, *(bound for link in links for bound in link.transaction)}
    for belief in sorted(filter(owner.transaction.contains, beliefs)):
        changes = Counter({owner.decision.start: 0})
        for link in links:
            if link.transaction.contains(belief):
                changes[link.decision.start] += 1
                changes[link.decision.end] -= 1
        instants = sorted(changes)
        for instant, count in zip(
            instants, accumulate(map(changes.__getitem__, instants)), strict=True
        ):
            too_many = rule.max_count is not None and count > rule.max_count
            if owner.decision.contains(instant) and (too_many or count < rule.min_count):
                return count, instant
    return None


def _describe(name: str, title: str, rule: LinkRule, count: int, instant: Instant) -> str:
    since = f" from {format_instant(instant)}" if is_finite(instant) else ""
    limit = f"at least {rule.min_count}" if count < rule.min_count else f"at most {rule.max_count}"
    return f"`{name}` has {counted(count, f'`{title}` link')}{since}, but must have {limit}"
