"""What a condition tells about the variables and fields that it tests."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from compiler.resolve import hir
from compiler.stdlib.core.comparison import EQUAL, UNEQUAL
from compiler.stdlib.core.logic import AND, NOT, OR
from compiler.types.kinds import NULL, Opaque, Type, union

Place: TypeAlias = tuple[hir.Variable, tuple[str, ...]]
"""A variable, and the fields that lead into it."""


class Fact(NamedTuple):
    place: Place
    test: Type
    passes: bool


Facts: TypeAlias = tuple[Fact, ...]


def place_of(node: hir.Node) -> Place | None:
    fields: list[str] = []
    while isinstance(node, hir.Access):
        fields.append(node.field.text)
        node = node.subject
    return (node.variable, tuple(fields[::-1])) if isinstance(node, hir.Reference) else None


def facts_of(condition: hir.Node, outcome: bool) -> Facts:
    return tuple(_facts(condition, outcome))


def fact_about(node: hir.Node, test: Type, passes: bool) -> Facts:
    return (Fact(place, test, passes),) if (place := place_of(node)) else ()


def except_about(facts: Facts, is_in_doubt: Callable[[hir.Variable], bool]) -> Facts:
    return tuple([fact for fact in facts if not is_in_doubt(fact.place[0])])


def _facts(condition: hir.Node, outcome: bool) -> Iterator[Fact]:
    if isinstance(condition, hir.Test):
        yield from fact_about(condition.value, condition.test.type, outcome)
    if not isinstance(condition, hir.Apply):
        return
    function = condition.function
    match [each.value for each in condition.arguments]:
        case [operand] if function is NOT:
            yield from _facts(operand, not outcome)
        case [left, right] if function is (AND if outcome else OR):
            yield from _facts(left, outcome)
            yield from _facts(right, outcome)
        case [left, right] if function in (AND, OR):
            yield from _either(facts_of(left, outcome), facts_of(right, outcome))
        case [left, right] if function in (EQUAL, UNEQUAL):
            for subject, other in ((left, right), (right, left)):
                if test := _of_one_value(other):
                    yield from fact_about(subject, test, outcome is (function is EQUAL))


def _either(first: Facts, second: Facts) -> Iterator[Fact]:
    """What holds if one of the two does."""
    passed = {fact.place: fact.test for fact in second if fact.passes}
    for fact in first:
        if fact in second:
            yield fact
        elif fact.passes and fact.place in passed:
            yield Fact(fact.place, union(fact.test, passed[fact.place]), True)


def _of_one_value(node: hir.Node) -> Type | None:
    """Its type, if that has no other value."""
    match node:
        case hir.Constant(value=None):
            return NULL
        case hir.Tagged() if inner := _of_one_value(node.value):
            return Opaque(node.tag, inner)
    return None
