"""What works event by event. An event for which it has no result is left out."""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from compiler.diagnostics.source import Span
from compiler.plan.mir import Build
from compiler.quirrel.errors import not_found
from compiler.quirrel.events import Events, Term
from compiler.quirrel.library.functions import (
    ANY_LIST,
    UNDEFINED,
    Pointwise,
    partial_function,
    shared,
    whole,
)
from compiler.quirrel.library.mathematics import POWER
from compiler.quirrel.library.times import moment
from compiler.quirrel.loading import AsObject, Loader
from compiler.quirrel.provenance import Provenance
from compiler.quirrel.terms import Terms
from compiler.stdlib.core.comparison import UNEQUAL
from compiler.stdlib.core.math import DIVIDE
from compiler.stdlib.function import Implementation, quick
from compiler.stdlib.records import Reshape
from compiler.syntax.ast import Name
from compiler.types.kinds import BOOLEAN, NUMBER, STRING, UNKNOWN, ListType, StructType, union
from compiler.types.lattice import join, meet
from compiler.types.records import ANY_STRUCT, Method, Reshaping, reshaped
from compiler.types.subtyping import is_subtype
from compiler.values.kinds import StructValue
from compiler.values.numbers import EXACT, to_decimal

_NUMBERS, _ORDERED = (NUMBER, NUMBER), union(NUMBER, STRING)
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MERGE = Reshape.of(Reshaping(Method.MERGE))
_CHOICE = Implementation(quick(lambda test, then, otherwise: then if test else otherwise))
_FIELD = Implementation(
    quick(
        lambda value, name: (
            value.fields.get(name, UNDEFINED) if isinstance(value, StructValue) else UNDEFINED
        )
    )
)


def _compared(compare: Callable[[Any, Any], bool], left: Any, right: Any) -> Any:
    """Strings have an order only if they are times."""
    if isinstance(left, str) != isinstance(right, str):
        return UNDEFINED
    return compare(moment(left), moment(right)) if isinstance(left, str) else compare(left, right)


def _element(items: list[Any], position: Any) -> Any:
    return items[whole(position)] if position >= 0 else UNDEFINED


OPERATORS: dict[str, Pointwise] = {
    **{each: shared(f"core::math::{each}", _NUMBERS, NUMBER) for each in "+-*"},
    **{each: shared(f"core::cmp::{each}", _NUMBERS, BOOLEAN) for each in _ORDERINGS},
    "/": Pointwise(_NUMBERS, NUMBER, DIVIDE.implementation),
    "%": partial_function(_NUMBERS, NUMBER, lambda *both: EXACT.remainder(*map(to_decimal, both))),
    "^": POWER,
    "neg": shared("core::math::negate", (NUMBER,), NUMBER),
    "=": shared("core::cmp::eq", (UNKNOWN, UNKNOWN), BOOLEAN),
    "!=": shared("core::cmp::ne", (UNKNOWN, UNKNOWN), BOOLEAN),
    "&": shared("core::bool::and", (BOOLEAN, BOOLEAN), BOOLEAN),
    "|": shared("core::bool::or", (BOOLEAN, BOOLEAN), BOOLEAN),
    "!": shared("core::bool::not", (BOOLEAN,), BOOLEAN),
    "[]": partial_function((ANY_LIST, NUMBER), UNKNOWN, _element),
    "with": Pointwise((ANY_STRUCT, ANY_STRUCT), ANY_STRUCT, _MERGE),
}
_OF_NUMBERS_OR_TIMES = {
    symbol: partial_function((_ORDERED, _ORDERED), BOOLEAN, partial(_compared, compare))
    for symbol, compare in _ORDERINGS.items()
}


class Operators:
    def __init__(self, terms: Terms, provenance: Provenance, loader: Loader) -> None:
        self._terms, self._provenance, self._loader = terms, provenance, loader

    def apply(
        self, function: Pointwise, sets: Sequence[Events], places: Sequence[Span], span: Span
    ) -> Events:
        fitting = list(map(self._terms.only, sets, function.parameters, places))
        whole_, given = self._provenance.together(fitting), [each.value for each in sets]
        return self._terms.applied(function, whole_, given, span)

    def operate(
        self, symbol: str, sets: Sequence[Events], places: Sequence[Span], span: Span
    ) -> Events:
        function, types = OPERATORS[symbol], [each.value.type for each in sets]
        if symbol in _ORDERINGS and not any(is_subtype(each, NUMBER) for each in types):
            function = _OF_NUMBERS_OR_TIMES[symbol]
        elif symbol == "[]" and isinstance(types[0], ListType):
            function = function._replace(result=types[0].element)
        elif symbol == "with":
            structs = [meet(each, ANY_STRUCT) for each in types]
            function = function._replace(result=reshaped(_MERGE.reshaping, structs))
        result = self.apply(function, sets, places, span)
        if symbol != "/":
            return result
        divisor, zero = sets[1].value, self._terms.constant(0, span)
        is_not_zero = self._terms.make(UNEQUAL.implementation, BOOLEAN, span, divisor, zero)
        return result.giving(result.value, is_not_zero)

    def array(self, elements: Sequence[Events], span: Span) -> Events:
        value = self._terms.listed(span, *[each.value for each in elements])
        return self._holding(value, elements)

    def object(self, names: Iterable[str], span: Span, sets: Sequence[Events]) -> Events:
        fields = dict(zip(names, sets, strict=True))
        type_ = StructType({name: each.value.type for name, each in fields.items()})
        values = (each.value for each in fields.values())
        value = self._terms.make(Build("struct", tuple(fields)), type_, span, *values)
        return self._holding(value, [*fields.values()])

    def _holding(self, value: Term, parts: Sequence[Events]) -> Events:
        return self._provenance.together([Events(value), *parts])

    def field(self, subject: Events, name: Name, span: Span) -> Events:
        terms, value = self._terms, subject.value
        terms.only(subject, ANY_STRUCT, span)
        known = value.type if isinstance(value.type, StructType) else ANY_STRUCT
        if not known.open and name.text not in known.fields:
            raise not_found("field", name.span, name.text, known.fields)
        if isinstance(value.operation, AsObject):
            return self._loader.property_of(subject, name.text, span)
        if isinstance(value.operation, Build):
            return subject.giving(value.operands[value.operation.names.index(name.text)])
        key = terms.constant(name.text, span)
        found = terms.make(_FIELD, known.if_present(name.text), span, value, key)
        return subject.giving(found, terms.is_defined(found))

    def choice(self, span: Span, sets: Sequence[Events]) -> Events:
        """For branches with the same sources. An event needs a value only in the one it takes."""
        terms, (test, then, otherwise) = self._terms, sets
        unguarded = (replace(each, guards=()) for each in (then, otherwise))
        whole_ = self._provenance.together([test, *unguarded])
        branches = [terms.attempt(each, span) for each in (then, otherwise)]
        type_ = join(then.value.type, otherwise.value.type)
        value = terms.make(_CHOICE, type_, span, test.value, *branches)
        return whole_.giving(value, terms.is_defined(value))
