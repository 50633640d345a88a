"""Finds the values of tic variables, so that a solve is a grouping."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from compiler.diagnostics.source import Span
from compiler.plan.mir import Build, Field
from compiler.quirrel.conditions import Domain, bindings
from compiler.quirrel.errors import refusal
from compiler.quirrel.events import (
    Events,
    Fresh,
    Groups,
    Key,
    Reduction,
    Source,
    Term,
    needs_of,
    unique,
)
from compiler.quirrel.operators import OPERATORS
from compiler.quirrel.sets import Sets
from compiler.quirrel.terms import Terms
from compiler.types.kinds import BOOLEAN, UNKNOWN

_Sides = Sequence[Events]


def outside(keys: Collection[Key], domains: Iterable[Domain]) -> Iterator[Domain]:
    """What the domains still say once these keys are out of scope."""
    for domain in domains:
        sides = tuple(_without(keys, each) for each in domain.sides)
        if (rest := domain.keys.difference(keys)) and all(e.needs.isdisjoint(keys) for e in sides):
            yield Domain(rest, sides)


class Solver:
    def __init__(self, terms: Terms, sets: Sets) -> None:
        self._terms, self._sets = terms, sets

    def solve(
        self, keys: Sequence[Key], domains: Iterable[Domain], body: Events, span: Span
    ) -> Events:
        """One domain gives a key its values, and the others only test them."""
        parts = unique(*(each.parts() for each in (*body.guards, body.value)))
        reductions = [each for each in parts if isinstance(each.operation, Reduction)]
        # A sum, unlike a count, leaves out a key with no events. So its own grouping is enough.
        sure = [(_events(each),) for each in reductions if self._sets.needs_events(each, body)]
        own = unique(each.sides for each in domains if not each.keys.isdisjoint(keys))
        waiting = [e for e in own if not any(_implies(known, e) for known in [(body,), *sure])]
        values, sources = bindings(body, keys), list[Source]()
        while unbound := [each for each in keys if each not in values]:
            given = [(each, _bound_in_all(each, unbound)) for each in (*waiting, *sure, *own)]
            if direct := [each for each in given if _is_grouping(*each, unbound)]:
                sides, found = max(direct, key=lambda each: len(each[1]))
                whole = self._grouped(sides[0], found, reductions, span)
                waiting = [each for each in waiting if not _implies(sides, each)]
            elif projected := [each for each in given if _can_project(*each, unbound)]:
                sides, found = projected[0]
                whole = self._projected(sides, found, unbound, span)
            else:
                break
            assert isinstance(whole.operation, Source)
            sources.append(whole.operation)
            for place, key in enumerate(found):
                values[key] = self._terms.make(Field(str(place), ()), UNKNOWN, span, whole)
        guards = unique([self._has_events(each, span) for each in waiting], body.guards)
        for key, value in values.items():
            key.term = value
        solved = Events(body.value, (*sources, *body.sources, *values), guards)
        for key in keys:
            if key in solved.needs:
                advice = f"give it one, as in `events where events.key = {key.name}`"
                message = f"no equality gives `{key.name}` its values"
                raise refusal("unsolvable", span, message, advice)
        return self._sets.ranging(Fresh((solved,)), body.value.type, span)

    def _grouped(
        self, events: Events, keys: Sequence[Key], reductions: Sequence[Term], span: Span
    ) -> Term:
        """Each reduction of the same events is computed in the same pass."""
        alike = [
            each
            for each in reductions
            if _implies((events,), (other := _events(each),)) and _implies((other,), (events,))
            if each.needs <= events.giving(self._terms.constant(True, span)).needs
        ]
        found = bindings(events, keys)
        groups = Groups(
            {k: found[k] for k in keys}, tuple(alike or [self._sets.count(events, span)])
        )
        return self._terms.make(groups, UNKNOWN, span)

    def _projected(
        self, sides: _Sides, keys: Sequence[Key], unbound: Sequence[Key], span: Span
    ) -> Term:
        """Each tuple of values that the keys have on any side."""

        def values(side: Events) -> Term:
            found = bindings(side, keys)
            return self._terms.make(Build("tuple"), UNKNOWN, span, *[found[key] for key in keys])

        tuples = [_without(unbound, side).giving(values(side)) for side in sides]
        return self._sets.distinct(self._sets.whole(tuples, span), span).value

    def _has_events(self, sides: _Sides, span: Span) -> Term:
        count, terms = self._sets.count(self._sets.whole(sides, span), span), self._terms
        greater = OPERATORS[">"].implementation
        return terms.make(greater, BOOLEAN, span, count, terms.constant(0, span))


def _events(reduction: Term) -> Events:
    assert isinstance(reduction.operation, Reduction)
    return reduction.operation.events


def _without(keys: Collection[Key], events: Events) -> Events:
    return replace(events, guards=tuple(e for e in events.guards if e.needs.isdisjoint(keys)))


def _implies(known: _Sides, sides: _Sides) -> bool:
    """Whether the second has an event wherever the first has."""
    return all(
        any({*e.sources} <= {*one.sources} and {*e.guards} <= {*one.guards} for e in sides)
        for one in known
    )


def _bound_in_all(sides: _Sides, keys: Sequence[Key]) -> list[Key]:
    found = [bindings(each, keys) for each in sides]
    return [key for key in keys if all(key in each for each in found)]


def _is_grouping(sides: _Sides, found: Sequence[Key], unbound: Sequence[Key]) -> bool:
    if len(sides) > 1 or not _can_project(sides, found, unbound):
        return False
    return all(each.needs.intersection(unbound) <= {*found} for each in sides[0].guards)


def _can_project(sides: _Sides, found: Sequence[Key], unbound: Sequence[Key]) -> bool:
    """Not if a source of theirs depends on a key that has no value yet."""
    needs = (needs_of(source) for each in sides for source in each.sources)
    return bool(found) and all(each.isdisjoint(unbound) for each in needs)
