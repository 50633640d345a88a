"""`union`, `intersect` and `difference`. Events are the same if identities and values are."""

from collections.abc import Sequence
from functools import partial, reduce

from compiler.diagnostics.source import Span
from compiler.quirrel.errors import about_origins
from compiler.quirrel.events import (
    Elements,
    Events,
    Key,
    Side,
    Sides,
    Source,
    needs_of,
    origins_of,
)
from compiler.quirrel.library.functions import ANY_LIST
from compiler.quirrel.sets import Sets, on_lists
from compiler.quirrel.sides import Distributor
from compiler.quirrel.terms import Terms
from compiler.types.kinds import NEVER
from compiler.types.lattice import join

ALGEBRA = {
    "union": on_lists(lambda left, right: left | right),
    "intersect": on_lists(lambda left, right: {k: left[k] for k in left if k in right}),
    "difference": on_lists(lambda left, right: {k: left[k] for k in left if k not in right}),
}


class Algebra:
    def __init__(self, terms: Terms, sets: Sets, distributor: Distributor) -> None:
        self._terms, self._sets, self._distributor = terms, sets, distributor

    def combine(self, operator: str, left: Sides, right: Sides, span: Span) -> Sides:
        if _is_undefined(left) or _is_undefined(right):
            empty, other = (left, right) if _is_undefined(left) else (right, left)
            return {"union": other, "intersect": empty, "difference": left}[operator]
        origins = origins_of(left), origins_of(right)
        widths = [max(len(side.events.origins) for side in each) for each in (left, right)]
        if widths[0] != widths[1]:
            message = f"`{operator}` needs as many identities on both sides"
            advice = f"these have {widths[0]} and {widths[1]}; `new` gives a set one"
            raise about_origins("mismatched-identities", span, message, advice, *origins)
        ours, theirs = self._by_roots(left, span), self._by_roots(right, span)
        if operator != "union" and ours.keys().isdisjoint(theirs):
            message = f"`{operator}` needs sets that come from the same loads"
            advice = "to compare values alone, relate the sets with `~` and test them with `=`"
            raise about_origins("different-sources", span, message, advice, *origins)
        alone = {"union": ours | theirs, "difference": ours, "intersect": {}}[operator]
        shared = (each for each in ours if each in theirs)
        both = {each: self._on_same(operator, span, ours[each], theirs[each]) for each in shared}
        return self._distributor.union([(Side(each),) for each in (alone | both).values()], span)

    def _by_roots(self, sides: Sides, span: Span) -> dict[frozenset[Source], Events]:
        groups: dict[frozenset[Source], list[Events]] = {}
        for events, _ in sides:
            group = groups.setdefault(frozenset(_roots(events)), [])
            # Values that shared an identity may have been mapped to the same one since.
            several = (each for each in events.sources if _is_of_values(each))
            group += [events] * (1 + any(each is not events.value.operation for each in several))
        merge = partial(self._on_same, "union", span)
        return {roots: reduce(merge, group) for roots, group in groups.items()}

    def _on_same(self, operator: str, span: Span, left: Events, right: Events) -> Events:
        """For each identity, it works on the lists of the values that the two sides have."""
        roots, terms = _roots(left), self._terms
        type_ = join(left.value.type, right.value.type) if operator == "union" else left.value.type
        lists = [self._sets.values(each, roots, span) for each in (left, right)]
        source = terms.elements(terms.make(ALGEBRA[operator], ANY_LIST, span, *lists), False)
        rest = {*left.sources}.difference(roots)
        guards = tuple(e for e in left.guards if e in right.guards and e.needs.isdisjoint(rest))
        return Events(terms.make(source, type_, span), (*roots, source), guards, left.origins)


def _is_undefined(sides: Sides) -> bool:
    return all(side.events.value.type is NEVER and not side.events.origins for side in sides)


def _is_of_values(source: Source) -> bool:
    return isinstance(source, Elements) and not source.has_identities


def _roots(events: Events) -> Sequence[Source]:
    """The sources of its identities, and all that those depend on."""
    found = [e for e in events.sources if not (isinstance(e, Key) or _is_of_values(e))]
    for source in found:
        found += needs_of(source).intersection(events.sources).difference(found)
    return [each for each in events.sources if each in found]
