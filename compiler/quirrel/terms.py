"""Makes terms. Each is made once, so that equal conditions and reductions are seen to be equal."""

from collections.abc import Sequence

from compiler.check.errors import quoted
from compiler.diagnostics.source import Span
from compiler.plan.mir import Build, Constant
from compiler.quirrel.errors import refusal, too_large
from compiler.quirrel.events import Attempt, Elements, Events, Operation, Reduction, Source, Term
from compiler.quirrel.library.functions import IS_DEFINED, Pointwise
from compiler.stdlib.core.comparison import UNEQUAL
from compiler.stdlib.graph.aggregates import Recipe
from compiler.stdlib.variants import TypeTest
from compiler.types import kinds
from compiler.types.kinds import BOOLEAN, NEVER, ListType, Type
from compiler.types.lattice import join, meet
from compiler.types.subtyping import is_subtype
from compiler.values.kinds import Scalar

_MOST_TERMS = 200_000
_TYPES: dict[type, Type] = {bool: BOOLEAN, str: kinds.STRING, type(None): kinds.NULL}


class Terms:
    def __init__(self) -> None:
        self._made: dict[object, Term] = {}
        self._tests: dict[Type, TypeTest] = {}
        self._elements: dict[Term, Elements] = {}
        self._asked = 0

    def make(self, operation: Operation, type_: Type, span: Span, *operands: Term) -> Term:
        self._asked += 1
        if self._asked > _MOST_TERMS:
            raise too_large(span)
        same = repr(operation.value) if isinstance(operation, Constant) else operation
        if (key := (same, type_, *operands)) not in self._made:
            needs = frozenset[Source]().union(*(each.needs for each in operands))
            if isinstance(operation, Source):
                needs = frozenset([operation])
            elif isinstance(operation, Reduction):
                needs = operation.events.needs
            self._made[key] = Term(operation, operands, type_, span, needs)
        return self._made[key]

    def constant(self, value: Scalar, span: Span) -> Term:
        return self.make(Constant(value), _TYPES.get(type(value), kinds.NUMBER), span)

    def listed(self, span: Span, *elements: Term) -> Term:
        type_ = ListType(join(*[each.type for each in elements]))
        return self.make(Build("list"), type_, span, *elements)

    def elements(self, of: Term, has_identities: bool = True) -> Elements:
        """The same list has the same events, wherever it is written."""
        return self._elements.setdefault(of, Elements(of, has_identities))

    def attempt(self, events: Events, span: Span) -> Term:
        """Its value where its guards hold."""
        return self.make(Attempt(), events.value.type, span, *events.guards, events.value)

    def reduction(self, recipe: Recipe, events: Events, type_: Type, span: Span) -> Term:
        return self.make(Reduction(recipe, events), type_, span)

    def is_defined(self, term: Term) -> Term:
        return self.make(IS_DEFINED, BOOLEAN, term.span, term)

    def is_not_null(self, term: Term) -> Term:
        null = self.constant(None, term.span)
        return self.make(UNEQUAL.implementation, BOOLEAN, term.span, term, null)

    def has_type(self, term: Term, type_: Type) -> Term:
        test = self._tests.get(type_) or self._tests.setdefault(type_, TypeTest.of(type_))
        return self.make(test, BOOLEAN, term.span, term)

    def only(self, events: Events, wanted: Type, span: Span) -> Events:
        """Its events of that type. It is an error if it can have none."""
        found = events.value.type
        if is_subtype(found, wanted):
            return events
        if meet(found, wanted) is NEVER:
            message = f"{quoted(wanted)} is needed here, but this is {quoted(found)}"
            raise refusal("type-mismatch", span, message)
        return events.giving(events.value, self.has_type(events.value, wanted))

    def applied(
        self, function: Pointwise, whole: Events, given: Sequence[Term], span: Span
    ) -> Events:
        term = self.make(function.implementation, function.result, span, *given)
        return whole.giving(term, *[self.is_defined(term)] * function.is_partial)
