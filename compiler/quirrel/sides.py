"""An operator distributes over the sides of a union. Sides that cannot pair up give no events."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, TypeVar

from compiler.diagnostics.source import Span
from compiler.quirrel.errors import MisfitError, about_origins, too_large
from compiler.quirrel.events import Choices, Events, Origin, Side, Sides, origins_of
from compiler.quirrel.provenance import Provenance

_MOST_SIDES = 500
_Item = TypeVar("_Item")


class _Pairing(NamedTuple):
    members: tuple[Events, ...]
    origins: frozenset[Origin]
    choices: Choices


class Distributor:
    def __init__(self, provenance: Provenance) -> None:
        self._provenance = provenance
        self._unions: dict[Hashable, int] = {}

    def union(self, alternatives: Sequence[Sides], span: Span) -> Sides:
        """Of sets with no event in common. Combined with itself, each pairs with itself alone."""
        key = tuple(side.events for sides in alternatives for side in sides)
        number = self._unions.setdefault(key, len(self._unions))
        found = [
            Side(side.events, {**side.choices, number: place})
            for place, sides in enumerate(alternatives)
            for side in sides
        ]
        return tuple(_bounded(found, span))

    def each(
        self,
        sets: Sequence[Sides],
        span: Span,
        compute: Callable[[Sequence[Events]], Events | Sides],
    ) -> Sides:
        """It is an error only if `compute` refuses every pairing."""
        found: list[Side] = []
        refusals = []
        for members, _, choices in self._pairings(sets, span):
            try:
                result = compute(members)
            except MisfitError as error:
                refusals.append(error)
                continue
            sides = [Side(result)] if isinstance(result, Events) else result
            found += [
                Side(side.events, {**choices, **side.choices})
                for side in sides
                if _agree(choices, side.choices)
            ]
        if refusals and not found:
            raise refusals[0]
        return tuple(_bounded(found, span))

    def _pairings(self, sets: Sequence[Sides], span: Span) -> Sequence[_Pairing]:
        if not all(sets):
            return ()
        pairings = [_Pairing((), frozenset(), {})]
        for sides in sets:
            longer = [
                _Pairing((*members, events), origins | events.origins, {**choices, **own})
                for members, origins, choices in pairings
                for events, own in sides
                if _agree(choices, own) and self._provenance.are_related(origins, events.origins)
            ]
            if not longer:
                advice = (
                    "to pair every event of one with every event of the other, start with `a ~ b`"
                )
                message = "these sets are unrelated, so nothing says which events go together"
                origins = pairings[0].origins, origins_of(sides)
                raise about_origins("unrelated-sets", span, message, advice, *origins)
            pairings = _bounded(longer, span)
        return pairings


def _agree(one: Choices, other: Choices) -> bool:
    return all(one.get(union, place) == place for union, place in other.items())


def _bounded(items: list[_Item], span: Span) -> list[_Item]:
    if len(items) > _MOST_SIDES:
        raise too_large(span)
    return items
