"""What works on whole sets: `new`, reductions, `distinct` and `flatten`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from compiler.diagnostics.source import Span
from compiler.quirrel.events import (
    Elements,
    Entities,
    Events,
    Fresh,
    Origin,
    Reduction,
    Source,
    Term,
)
from compiler.quirrel.library.functions import ANY_LIST, UNDEFINED
from compiler.quirrel.library.reductions import COUNTING, LISTING, PLACE_IN, Reducer
from compiler.quirrel.terms import Terms
from compiler.stdlib.function import Implementation, always, quick
from compiler.stdlib.graph.aggregates import Recipe
from compiler.stdlib.run import EvaluationError, Run
from compiler.types.kinds import BOOLEAN, NUMBER, UNKNOWN, ListType, Type
from compiler.types.lattice import join
from compiler.values.equality import key_of
from compiler.values.kinds import Value


def on_lists(choose: Callable[..., dict[Any, Value]]) -> Implementation:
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
_DISTINCT = on_lists(lambda only: only)
_ASSERTED = Implementation(_asserted, may_fail=always)


class Sets:
    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._wholes: dict[tuple[Events, ...], Events] = {}
        self._origins: dict[Source, Origin] = {}

    def ranging(self, source: Source, type_: Type, span: Span) -> Events:
        """A set with the identities of that source."""
        origin = self._origins.setdefault(source, Origin(span))
        return Events(self._terms.make(source, type_, span), (source,), (), frozenset([origin]))

    def whole(self, sides: Sequence[Events], span: Span) -> Events:
        """The values of all the sides, for what looks at no identity."""
        if len(sides) == 1:
            return sides[0]
        if (key := tuple(sides)) not in self._wholes:
            type_ = join(*[each.value.type for each in sides])
            self._wholes[key] = self.ranging(Fresh(key), type_, span)
        return self._wholes[key]

    def new(self, events: Events, span: Span) -> Events:
        """Entities are scanned again under another name, so that SQL can still join them."""
        if not (events.sources and all(isinstance(each, Entities) for each in events.sources)):
            return self.ranging(Fresh((events,)), events.value.type, span)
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
            return self.ranging(Fresh((events,)), events.value.type, span)
        origins, guards = frozenset([Origin(span)]), tuple(map(copy, events.guards))
        return Events(copy(events.value), tuple(others.values()), guards, origins)

    def reduce(self, reducer: Reducer, events: Events, span: Span) -> Events:
        if reducer.recipe is COUNTING:
            return Events(self.count(events, span))
        result = self._terms.reduction(reducer.recipe, events, reducer.result, span)
        return Events(result, guards=(self._terms.is_not_null(result),))

    def needs_events(self, reduction: Term, around: Events) -> bool:
        """Whether the set around a reduction is empty if that has nothing to reduce."""
        assert isinstance(reduction.operation, Reduction)
        is_never_null = reduction.operation.recipe is COUNTING or reduction.type is BOOLEAN
        return not is_never_null and self._terms.is_not_null(reduction) in around.guards

    def count(self, events: Events, span: Span) -> Term:
        counted = events.giving(self._terms.constant(True, span))
        return self._terms.reduction(COUNTING, counted, NUMBER, span)

    def rank(self, ordering: Recipe, numbers: Events, among: Events, span: Span) -> Events:
        ordered = self._terms.reduction(ordering, among, ANY_LIST, span)
        return numbers.giving(self._terms.make(PLACE_IN, NUMBER, span, ordered, numbers.value))

    def assertion(self, test: Events, span: Span) -> Term:
        truths = self._terms.reduction(
            LISTING, self._terms.only(test, BOOLEAN, span), ANY_LIST, span
        )
        return self._terms.make(_ASSERTED, BOOLEAN, span, truths)

    def distinct(self, events: Events, span: Span) -> Events:
        values = self._terms.make(_DISTINCT, ANY_LIST, span, self.values(events, (), span))
        return self.ranging(Elements(values), events.value.type, span)

    def flatten(self, events: Events, place: Span, span: Span) -> Events:
        type_, lists = events.value.type, self._terms.only(events, ANY_LIST, place)
        element = type_.element if isinstance(type_, ListType) else UNKNOWN
        # The list may be indexed before the stream, where no guard has been tested yet.
        guarded = self._terms.make(_OR_EMPTY, ANY_LIST, span, self._terms.attempt(lists, span))
        own = self.ranging(self._terms.elements(guarded), element, span)
        sources = (*lists.sources, *own.sources)
        return Events(own.value, sources, lists.guards, lists.origins | own.origins)

    def values(self, events: Events, fixed: Sequence[Source], span: Span) -> Term:
        """Those that it has for one event of each fixed source."""
        terms = self._terms
        if not (rest := tuple(each for each in events.sources if each not in fixed)):
            return terms.listed(span, terms.listed(span, terms.attempt(events, span)))
        inner = Events(terms.listed(span, events.value), rest, events.guards)
        return terms.reduction(LISTING, inner, ANY_LIST, span)
