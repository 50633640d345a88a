"""Which sets may be combined event by event, and what they make together."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise

from compiler.diagnostics.source import Span
from compiler.quirrel.errors import about_origins
from compiler.quirrel.events import Events, unique


class Provenance:
    def __init__(self) -> None:
        self._relations: list[tuple[Events, Events]] = []

    def are_related(self, one: Events, other: Events) -> bool:
        """A value is related to every set."""
        reached, wanted = _makers(one), _makers(other)
        pairs = [_makers(first) | _makers(second) for first, second in self._relations]
        for _ in pairs:
            reached = reached.union(*(each for each in pairs if each & reached))
        return not (reached and wanted) or bool(reached & wanted)

    @contextmanager
    def relating(self, sets: Sequence[Events], span: Span) -> Iterator[None]:
        before = list(self._relations)
        for one, other in pairwise(sets):
            if self.are_related(one, other):
                advice = "leave the `~` out, or give one side other identities with `new`"
                message = "these sets are related already"
                raise about_origins("already-related", span, message, advice, one, other)
            self._relations.append((one, other))
        yield
        self._relations = before

    def together(self, sets: Sequence[Events], span: Span) -> Events:
        """The events that they pair up to. It has the value of the first."""
        whole = sets[0]
        for each in sets[1:]:
            if not self.are_related(whole, each):
                advice = (
                    "to pair every event of one with every event of the other, start with `a ~ b`"
                )
                message = "these sets are unrelated, so nothing says which events go together"
                raise about_origins("unrelated-sets", span, message, advice, whole, each)
            widths = whole.width, each.width
            whole = Events(
                whole.value,
                unique(whole.sources, each.sources),
                unique(whole.guards, each.guards),
                whole.origins | each.origins,
                max(widths) if _makers(whole) & _makers(each) else sum(widths),
            )
        for one, other in self._relations:
            if {*one.sources, *other.sources} <= set(whole.sources):
                # Only the events of the related sets are paired, and not all of their sources'.
                whole = replace(whole, guards=unique(one.guards, other.guards, whole.guards))
        return whole


def _makers(events: Events) -> frozenset[object]:
    return frozenset(each.maker for each in events.origins)
