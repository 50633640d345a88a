"""The links and types that the ontology allows at an element."""

from collections.abc import Iterator
from typing import NamedTuple

from compiler.assist.descriptions import kinds_of
from compiler.assist.members import members
from compiler.assist.sketch.model import Aggregate, Comparison, Key, Reading, Sketch, uses
from compiler.ontology.ontology import Ontology
from compiler.stdlib.graph.heads import Kind
from compiler.types.graph import entity_of, type_names


class Hop(NamedTuple):
    link: str
    forward: bool
    ends: list[str]
    """The types that its far end can have, the widest first."""


class Offers:
    def __init__(self, sketch: Sketch, ontology: Ontology) -> None:
        self._sketch, self._ontology, self._kinds = sketch, ontology, kinds_of(ontology)
        self._ways = {each.link for each in sketch.connections() if each.repeat}

    def types_at(self, key: Key) -> frozenset[str]:
        """None for a repeated link, whose variable is a list."""
        return frozenset() if key in self._ways else self._sketch.elements[key].types

    def hops_from(self, key: Key) -> list[Hop]:
        return [
            Hop(link.name, forward, self._names_within(reached))
            for link, forward, reached in self._hops(self.types_at(key))
        ]

    def hops_between(self, start: Key, end: Key) -> list[Hop]:
        near, far = self.types_at(start), self.types_at(end)
        hops = list(self._hops(near))
        if start == end:
            hops = [each for url in near for each in self._hops(frozenset({url})) if url in each[2]]
        found = {(link.name, forward) for link, forward, reached in hops if reached & far}
        return [
            Hop(name, forward, [])
            for name, forward in sorted(found, key=lambda h: (not h[1], h[0]))
        ]

    def ends_of(self, kind: str) -> tuple[str | None, str | None] | None:
        """The types of the source and the target, if it is a link that can join anything."""
        urls = next((each.urls for each in self._kinds if each.name == kind), frozenset())
        ends = [self._reached(urls, self._ontology.all_types, forward) for forward in (False, True)]
        if not all(ends) or not urls <= self._ontology.link_types:
            return None
        source, target = (self._one_name(each) for each in ends)
        return source, target

    def other_types(self, key: Key) -> list[str]:
        """Those that fit its links, and have each property that is read of it."""
        read = {each.path[0] for each in self._readings() if each.key == key and each.path}
        return [
            kind.name
            for kind in self._kinds
            if kind.name != self._sketch.elements[key].kind and self._fits_links(key, kind.urls)
            if read <= members(entity_of(kind.urls, self._ontology)).keys()
        ]

    def can_repeat(self, key: Key) -> bool:
        """Whether it is a link that can follow itself, and nothing needs it to be just one."""
        sketch, urls = self._sketch, self._sketch.elements[key].types
        mentions = [
            each for part in sketch.all_parts() for each in part.mentions if each.key == key
        ]
        if len(mentions) > 1 or any(key in uses(each) for each in sketch.users()):
            return False
        is_link = any(each.link == key for each in sketch.connections())
        reached = self._reached(urls, self._ontology.all_types, True) if is_link else frozenset()
        return bool(self._reached(urls, reached, True))

    def _readings(self) -> Iterator[Reading]:
        for item in self._sketch.users():
            subject = item.subject if isinstance(item, Comparison | Aggregate) else item
            if isinstance(subject, Reading):
                yield subject

    def _fits_links(self, key: Key, urls: frozenset[str]) -> bool:
        for each in self._sketch.connections():
            if key in each[:3]:
                link, source, target = (
                    urls if k == key else self._sketch.elements[k].types for k in each[:3]
                )
                if not self._reached(link, source, True) & target:
                    return False
        return True

    def _hops(self, near: frozenset[str]) -> Iterator[tuple[Kind, bool, frozenset[str]]]:
        for forward in (True, False):
            for link in self._kinds:
                if link.urls <= self._ontology.link_types and (
                    reached := self._reached(link.urls, near, forward)
                ):
                    yield link, forward, reached

    def _reached(
        self, links: frozenset[str], near: frozenset[str], forward: bool
    ) -> frozenset[str]:
        joins = [each for link in links for each in self._ontology.joins.get(link, {}).items()]
        if forward:
            return frozenset().union(*(targets for source, targets in joins if source in near))
        return frozenset(source for source, targets in joins if targets & near)

    def _names_within(self, urls: frozenset[str]) -> list[str]:
        bases = {self._ontology.type_name(url) for url in urls}
        kinds = (kind for kind in self._kinds if kind.name in bases)
        return [kind.name for kind in sorted(kinds, key=lambda kind: -len(kind.urls))]

    def _one_name(self, urls: frozenset[str]) -> str | None:
        names = type_names(urls, self._ontology)
        return (
            names[0]
            if len(names) == 1 and any(each.name == names[0] for each in self._kinds)
            else None
        )
