"""What works on whole sets: `new`, reductions, `union` and its kin."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from compiler.diagnostics.source import Span
from compiler.plan.mir import Field
from compiler.quirrel.errors import about_origins
from compiler.quirrel.events import (
    Either,
    Elements,
    Entities,
    Events,
    Fresh,
    Key,
    Origin,
    Reduction,
    Source,
    Term,
    needs_of,
    unique,
)
from compiler.quirrel.library.functions import ANY_LIST, UNDEFINED
from compiler.quirrel.library.reductions import COUNTING, LISTING, PLACE_IN, Reducer
from compiler.quirrel.provenance import Provenance
from compiler.quirrel.terms import Terms
from compiler.stdlib.function import Implementation, always, quick
from compiler.stdlib.graph.aggregates import Recipe
from compiler.stdlib.run import EvaluationError, Run
from compiler.types.kinds import BOOLEAN, NEVER, NUMBER, UNKNOWN, ListType, Type
from compiler.types.lattice import join
from compiler.values.equality import key_of
from compiler.values.kinds import Value


def _on_lists(choose: Callable[..., dict[Any, Value]]) -> Implementation:
    """Each list holds values in lists of their own, so that null counts too."""

    def evaluate(run: Run, *lists: list[list[Value]]) -> Value:
        for each in lists:
            run.measure(each)
        tables = ({key_of(v): v for [v] in each if v is not UNDEFINED} for each in lists)
        return list(choose(*tables).values())

    return Implementation(evaluate)


def _asserted(_: Run, truths: list[bool]) -> bool:
    if not (truths and all(truths)):
        cause = "does not hold" if truths else "has no Boolean to check"
        raise EvaluationError("quirrel::assertion-failed", f"this assertion {cause}")
    return True


_OR_EMPTY = Implementation(quick(lambda items: [] if items is UNDEFINED else items))
_VALUE = Field("0", ())
_DISTINCT = _on_lists(lambda only: only)
_ASSERTED = Implementation(_asserted, may_fail=always)
ALGEBRA = {
    "union": _on_lists(lambda left, right: left | right),
    "intersect": _on_lists(lambda left, right: {k: left[k] for k in left if k in right}),
    "difference": _on_lists(lambda left, right: {k: left[k] for k in left if k not in right}),
}


class Sets:
    def __init__(self, terms: Terms, provenance: Provenance) -> None:
        self._terms, self._provenance = terms, provenance

    def ranging(self, source: Source, type_: Type, span: Span) -> Events:
        """A set with new identities."""
        value = self._terms.make(source, type_, span)
        return Events(value, (source,), (), frozenset([Origin(source, span)]), 1)

    def new(self, events: Events, span: Span) -> Events:
        """Entities are scanned again under another name, so that SQL can still join them."""
        if not (events.sources and all(isinstance(each, Entities) for each in events.sources)):
            return self.ranging(Fresh(events), events.value.type, span)
        others = {each: replace(each) for each in events.sources if isinstance(each, Entities)}
        copies: dict[Term, Term] = {}

        def copy(term: Term) -> Term:
            if term not in copies and not term.needs.isdisjoint(others):
                operation = term.operation
                operation = others[operation] if isinstance(operation, Entities) else operation
                operands = map(copy, term.operands)
                copies[term] = self._terms.make(operation, term.type, term.span, *operands)
            return copies.get(term, term)

        parts = (part for each in (events.value, *events.guards) for part in each.parts())
        if any(isinstance(p.operation, Reduction) and p.needs & others.keys() for p in parts):
            return self.ranging(Fresh(events), events.value.type, span)
        origins, guards = frozenset([Origin(object(), span)]), tuple(map(copy, events.guards))
        return Events(copy(events.value), tuple(others.values()), guards, origins, 1)

    def reduce(
        self, reducer: Reducer, sets: Sequence[Events], places: Sequence[Span], span: Span
    ) -> Events:
        terms = self._terms
        fitting = list(map(terms.only, sets, reducer.parameters, places))
        whole = self._provenance.together(fitting, span)
        if reducer.recipe is COUNTING:
            return Events(self.count(whole, span))
        whole = whole.giving(terms.listed(span, *[e.value for e in sets])) if sets[1:] else whole
        result = terms.reduction(reducer.recipe, whole, reducer.result, span)
        return Events(result, guards=(terms.is_not_null(result),))

    def count(self, events: Events, span: Span) -> Term:
        counted = events.giving(self._terms.constant(True, span))
        return self._terms.reduction(COUNTING, counted, NUMBER, span)

    def rank(self, ordering: Recipe, events: Events, span: Span) -> Events:
        numbers = self._terms.only(events, NUMBER, span)
        ordered = self._terms.reduction(ordering, numbers, ANY_LIST, span)
        return numbers.giving(self._terms.make(PLACE_IN, NUMBER, span, ordered, numbers.value))

    def assertion(self, test: Events, span: Span) -> Term:
        truths = self._terms.reduction(
            LISTING, self._terms.only(test, BOOLEAN, span), ANY_LIST, span
        )
        return self._terms.make(_ASSERTED, BOOLEAN, span, truths)

    def distinct(self, events: Events, span: Span) -> Events:
        values = self._terms.make(_DISTINCT, ANY_LIST, span, self._values(events, (), span))
        return self.ranging(Elements(values), events.value.type, span)

    def flatten(self, events: Events, span: Span) -> Events:
        type_, lists = events.value.type, self._terms.only(events, ANY_LIST, span)
        element = type_.element if isinstance(type_, ListType) else UNKNOWN
        # The list may be indexed before the stream, where no guard has been tested yet.
        guarded = self._terms.make(_OR_EMPTY, ANY_LIST, span, self._terms.attempt(lists, span))
        own = self.ranging(Elements(guarded), element, span)
        sources = (*lists.sources, *own.sources)
        return Events(
            own.value, sources, lists.guards, lists.origins or own.origins, lists.width + 1
        )

    def combine(self, operator: str, left: Events, right: Events, span: Span) -> Events:
        """Events are the same if their identities and their values are."""
        if NEVER in (left.value.type, right.value.type):
            empty, other = (left, right) if left.value.type is NEVER else (right, left)
            return {"union": other, "intersect": empty, "difference": left}[operator]
        if left.width != right.width:
            message = f"`{operator}` needs as many identities on both sides"
            advice = f"these have {left.width} and {right.width}; `new` gives a set one"
            raise about_origins("mismatched-identities", span, message, advice, left, right)
        ours, theirs = ({frozenset(_roots(e)): e for e in _sides(each)} for each in (left, right))
        is_tangled = any(
            one != other and not ours[one].origins.isdisjoint(theirs[other].origins)
            for one, other in product(ours, theirs)
        )
        if is_tangled or (operator != "union" and ours.keys().isdisjoint(theirs)):
            message = f"`{operator}` needs sets that come from the same loads"
            advice = "to compare values alone, relate the sets with `~` and test them with `=`"
            raise about_origins("different-sources", span, message, advice, left, right)
        alone = {"union": ours | theirs, "difference": ours, "intersect": {}}[operator]
        shared = (each for each in ours if each in theirs)
        both = {each: self._on_same(operator, ours[each], theirs[each], span) for each in shared}
        return self.either([*(alone | both).values()], span)

    def _on_same(self, operator: str, left: Events, right: Events, span: Span) -> Events:
        type_ = join(left.value.type, right.value.type) if operator == "union" else left.value.type
        lists = [self._values(each, _roots(left), span) for each in (left, right)]
        source = Elements(self._terms.make(ALGEBRA[operator], ANY_LIST, span, *lists))
        value, origins = self._terms.make(source, type_, span), left.origins | right.origins
        return Events(value, (*_roots(left), source), (), origins, left.width)

    def either(self, sides: Sequence[Events], span: Span) -> Events:
        """The union of sets that have no event in common."""
        if len(sides) == 1:
            return sides[0]
        source, terms = Either(tuple(sides), unique(*map(_roots, sides))), self._terms
        type_ = join(*[each.value.type for each in sides])
        value = terms.make(_VALUE, type_, span, terms.make(source, UNKNOWN, span))
        origins = frozenset[Origin]().union(*(each.origins for each in sides))
        return Events(value, (source,), (), origins, sides[0].width)

    def _values(self, events: Events, fixed: Sequence[Source], span: Span) -> Term:
        """Those that it has for one event of each fixed source."""
        terms = self._terms
        if not (rest := tuple(each for each in events.sources if each not in fixed)):
            return terms.listed(span, terms.listed(span, terms.attempt(events, span)))
        inner = Events(terms.listed(span, events.value), rest, events.guards)
        return terms.reduction(LISTING, inner, ANY_LIST, span)


def _sides(events: Events) -> Sequence[Events]:
    """Those of a union that nothing has been done to since."""
    match events.sources:
        case [Either(sides=sides)] if events.value.operation is _VALUE and not events.guards:
            is_apart = len({frozenset(_roots(each)) for each in sides}) == len(sides)
            return sides if is_apart else (events,)
    return (events,)


def _roots(events: Events) -> tuple[Source, ...]:
    """The sources that do not range over a part of another's event."""
    return tuple(
        each
        for each in events.sources
        if not isinstance(each, Key)
        and needs_of(each).isdisjoint(events.sources)
        and not (isinstance(each, Elements) and each.list.operation in ALGEBRA.values())
    )
