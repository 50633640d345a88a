"""What a condition says of tic variables: each equality is solved for the variable in it."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from compiler.plan.mir import Constant
from compiler.quirrel.events import Elements, Events, Key, Term, unique
from compiler.quirrel.library.functions import ANY_LIST
from compiler.quirrel.operators import OPERATORS
from compiler.quirrel.terms import Terms
from compiler.stdlib.function import Implementation, quick
from compiler.types.kinds import BOOLEAN, NUMBER, UNKNOWN
from compiler.values.equality import key_of

_EQUAL, _AND, _OR = (OPERATORS[each].implementation for each in "=&|")
_SYMBOLS = {OPERATORS[each].implementation: each for each in ("+", "-", "*", "/", "neg")}
_EACH_ONCE = Implementation(quick(lambda items: [*{key_of(each): each for each in items}.values()]))


class Domain(NamedTuple):
    """Its keys take only values for which one of its sides has an event."""

    keys: frozenset[Key]
    sides: tuple[Events, ...]


def equated(guard: Term) -> Iterator[tuple[Term, Term]]:
    """The two sides of an equality, in both orders."""
    if guard.operation is _EQUAL:
        left, right = guard.operands
        yield from ((left, right), (right, left))


def bindings(events: Events, keys: Collection[object]) -> dict[Key, Term]:
    """For each key that a guard equates with a term that needs none of these keys, that term."""
    found: dict[Key, Term] = {}
    for one, other in (pair for guard in events.guards for pair in equated(guard)):
        if isinstance(key := one.operation, Key) and key in keys and other.needs.isdisjoint(keys):
            found.setdefault(key, other)
    return found


class Conditions:
    def __init__(self, terms: Terms) -> None:
        self._terms = terms

    def holding(self, test: Events) -> tuple[Events, frozenset[Key]]:
        """The events for which it is true, and the keys that it gives values.

        Each part of a conjunction becomes a guard, with any tic variable alone on its side.
        """
        keys = set[Key]()
        for condition in _parts(test.value, _AND):
            choices = [self._isolated(each) for each in _parts(condition, _OR)]
            solved = [each for each in choices if each]
            if len(solved) < len(choices) or len({key for key, _, _ in solved}) > 1:
                test = test.giving(test.value, condition)
                continue
            terms, span, (key, value, _) = self._terms, condition.span, solved[0]
            test = test.giving(test.value, *(guard for *_, own in solved for guard in own))
            if solved[1:]:
                values = terms.listed(span, *[each for _, each, _ in solved])
                source = Elements(terms.make(_EACH_ONCE, ANY_LIST, span, values), False)
                value = terms.make(source, UNKNOWN, span)
                test = replace(test, sources=unique(test.sources, [source]))
            test = test.giving(test.value, terms.make(_EQUAL, BOOLEAN, span, key, value))
            keys.update(each for each in key.needs if isinstance(each, Key))
        return test, frozenset(keys)

    def _isolated(self, equality: Term) -> tuple[Term, Term, list[Term]] | None:
        """The innermost variable, its value, and what must hold for the value to be defined."""
        unknown = (each for each in equality.needs if isinstance(each, Key) and not each.term)
        if not (key := max(unknown, key=lambda each: each.number, default=None)):
            return None
        for one, other in (pair for pair in equated(equality) if key not in pair[1].needs):
            guards = [] if one.operation is key else [self._terms.has_type(other, NUMBER)]
            while undone := self._undone(key, one, other):
                one, other = undone
            if one.operation is key:
                return one, other, guards
        return None

    def _undone(self, key: Key, side: Term, other: Term) -> tuple[Term, Term] | None:
        """The same equality, with the outermost arithmetic moved to the other side."""

        def computed(symbol: str, *operands: Term) -> Term:
            return self._terms.make(OPERATORS[symbol].implementation, NUMBER, side.span, *operands)

        symbol = (
            _SYMBOLS.get(side.operation) if isinstance(side.operation, Implementation) else None
        )
        if symbol in (None, "neg"):
            return (side.operands[0], computed("neg", other)) if symbol else None
        left, right = side.operands
        keyed = [key in part.needs for part in side.operands]
        inner, rest = (left, right) if keyed[0] else (right, left)
        is_factor = isinstance(rest.operation, Constant) and rest.operation.value != 0
        match symbol:
            case _ if all(keyed) or not any(keyed):
                return None
            case "+":
                return inner, computed("-", other, rest)
            case "-":
                return inner, computed("+", other, rest) if keyed[0] else computed("-", rest, other)
            case "*" if is_factor:
                return inner, computed("/", other, rest)
            case "/" if is_factor and keyed[0]:
                return inner, computed("*", other, rest)
        return None


def _parts(condition: Term, connective: Implementation) -> Iterator[Term]:
    if condition.operation is not connective:
        yield condition
        return
    for operand in condition.operands:
        yield from _parts(operand, connective)
