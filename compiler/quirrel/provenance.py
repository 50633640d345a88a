"""Which sets may be combined event by event, and what they make together."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise

from compiler.diagnostics.source import Span
from compiler.quirrel.errors import about_origins
from compiler.quirrel.events import Events, Origin, Sides, origins_of, unique


class Provenance:
    def __init__(self) -> None:
        self._relations: list[tuple[Sides, Sides]] = []

    def are_related(self, one: frozenset[Origin], other: frozenset[Origin]) -> bool:
        """A value is related to every set."""
        if not (one and other and one.isdisjoint(other)):
            return True
        pairs = [origins_of((*first, *second)) for first, second in self._relations]
        for _ in pairs:
            one = one.union(*(each for each in pairs if each & one))
        return not one.isdisjoint(other)

    @contextmanager
    def relating(self, sets: Sequence[Sides], span: Span) -> Iterator[None]:
        before = list(self._relations)
        try:
            for pair in pairwise(sets):
                if self.are_related(*(origins := [*map(origins_of, pair)])):
                    advice = "leave the `~` out, or give one side other identities with `new`"
                    message = "these sets are related already"
                    raise about_origins("already-related", span, message, advice, *origins)
                self._relations.append(pair)
            yield
        finally:
            self._relations = before

    def together(self, sets: Sequence[Events]) -> Events:
        """The events that related sets pair up to. It has the value of the first."""
        whole = Events(
            sets[0].value,
            unique(*(each.sources for each in sets)),
            unique(*(each.guards for each in sets)),
            frozenset[Origin]().union(*(each.origins for each in sets)),
        )
        for pair in self._relations:
            present = [
                [side.events for side in sides if {*side.events.sources} <= {*whole.sources}]
                for sides in pair
            ]
            if all(present):
                # Only the events of the related sets are paired, and not all of their sources'.
                guards = (each[0].guards for each in present if len(each) == 1)
                whole = replace(whole, guards=unique(*guards, whole.guards))
        return whole
