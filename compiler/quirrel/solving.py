"""Finds the values of tic variables in the equalities of `where`, so that a solve is a grouping."""

from collections.abc import Collection, Iterator, Sequence

from compiler.diagnostics.source import Span
from compiler.plan.mir import Constant, Field
from compiler.quirrel.errors import refusal
from compiler.quirrel.events import Elements, Events, Fresh, Groups, Key, Reduction, Term, unique
from compiler.quirrel.library.functions import ANY_LIST
from compiler.quirrel.operators import OPERATORS
from compiler.quirrel.sets import Sets
from compiler.quirrel.terms import Terms
from compiler.stdlib.function import Implementation, quick
from compiler.types.kinds import BOOLEAN, NUMBER, UNKNOWN
from compiler.values.equality import key_of

_EQUAL, _AND, _OR = (OPERATORS[each].implementation for each in "=&|")
_SYMBOLS = {OPERATORS[each].implementation: each for each in ("+", "-", "*", "/", "neg")}
_EACH_ONCE = Implementation(quick(lambda items: [*{key_of(each): each for each in items}.values()]))


def equated(guard: Term) -> Iterator[tuple[Term, Term]]:
    """The two sides of an equality, in both orders."""
    if guard.operation is _EQUAL:
        left, right = guard.operands
        yield from ((left, right), (right, left))


def bindings(events: Events, keys: Collection[object]) -> dict[Key, Term]:
    """For each key that a guard equates with a term of the set's own events, that term."""
    found: dict[Key, Term] = {}
    for one, other in (pair for guard in events.guards for pair in equated(guard)):
        is_key = isinstance(one.operation, Key) and one.operation in keys
        if isinstance(one.operation, Key) and is_key and other.needs <= set(events.sources):
            found.setdefault(one.operation, other)
    return found


class Solver:
    def __init__(self, terms: Terms, sets: Sets) -> None:
        self._terms, self._sets = terms, sets

    def filtered(self, events: Events, condition: Term) -> Events:
        """Each part of a conjunction is a guard, with any tic variable alone on its side."""
        if condition.operation is _AND:
            return self.filtered(
                self.filtered(events, condition.operands[0]), condition.operands[1]
            )
        if not any(isinstance(each, Key) for each in condition.needs):
            return events.giving(events.value, condition)
        choices = [self._isolated(each) for each in _alternatives(condition)]
        solved = [each for each in choices if each]
        if len(solved) < len(choices) or len({key for key, _, _ in solved}) > 1:
            return events.giving(events.value, condition)
        terms, span, (key, value, _) = self._terms, condition.span, solved[0]
        events = events.giving(events.value, *(guard for *_, own in solved for guard in own))
        if solved[1:]:
            values = terms.listed(span, *[each for _, each, _ in solved])
            source = Elements(terms.make(_EACH_ONCE, ANY_LIST, span, values))
            value, sources = terms.make(source, UNKNOWN, span), (*events.sources, source)
            events = Events(events.value, sources, events.guards, events.origins, events.width)
        return events.giving(events.value, terms.make(_EQUAL, BOOLEAN, span, key, value))

    def _isolated(self, equality: Term) -> tuple[Term, Term, list[Term]] | None:
        """The variable, its value, and what must hold for the value to be defined."""
        for one, other in equated(equality):
            if any(isinstance(each, Key) for each in other.needs):
                continue
            guards = [] if isinstance(one.operation, Key) else [self._terms.has_type(other, NUMBER)]
            while undone := self._undone(one, other):
                one, other = undone
            if isinstance(one.operation, Key):
                return one, other, guards
        return None

    def _undone(self, side: Term, other: Term) -> tuple[Term, Term] | None:
        """The same equality, with the outermost arithmetic moved to the other side."""

        def computed(symbol: str, *operands: Term) -> Term:
            return self._terms.make(OPERATORS[symbol].implementation, NUMBER, side.span, *operands)

        symbol = (
            _SYMBOLS.get(side.operation) if isinstance(side.operation, Implementation) else None
        )
        if symbol in (None, "neg"):
            return (side.operands[0], computed("neg", other)) if symbol else None
        left, right = side.operands
        keyed = [any(isinstance(each, Key) for each in part.needs) for part in side.operands]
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

    def solve(
        self, keys: Sequence[Key], header: Sequence[Events], body: Events, span: Span
    ) -> Events:
        """A key takes only values that every set with an equality on it has."""
        terms = self._terms
        parts = (part for each in (*body.guards, body.value) for part in each.parts())
        header = [*header, *self._in_inner_solves(body, keys)]
        reductions = [
            each
            for each in unique((self._sets.count(each, span) for each in header), parts)
            if isinstance(each.operation, Reduction) and bindings(each.operation.events, keys)
        ]
        counts = {each: self._sets.count(_events(each), span) for each in reductions}
        greater, zero = OPERATORS[">"].implementation, terms.constant(0, span)
        present = {each: terms.make(greater, BOOLEAN, span, each, zero) for each in counts.values()}
        values, sources = bindings(body, keys), list(body.sources)
        for count in counts.values():
            found = bindings(_events(count), keys)
            if found.keys().isdisjoint(values) and found.keys() >= count.needs.intersection(keys):
                alike = [each for each in reductions if counts[each] is count]
                groups = Groups(found, tuple(alike))
                sources.insert(0, groups)
                present.pop(count)
                whole = terms.make(groups, UNKNOWN, span)
                for place, key in enumerate(found):
                    values[key] = terms.make(Field(str(place), ()), found[key].type, span, whole)
        for key in keys:
            if key in body.needs and key not in values:
                advice = f"give it one, as in `events where events.key = {key.name}`"
                raise refusal(
                    "unsolvable", span, f"no equality gives `{key.name}` its values", advice
                )
            key.term = values.get(key)
        solved = Events(body.value, (*sources, *values), unique(present.values(), body.guards))
        return self._sets.ranging(Fresh(solved), body.value.type, span)

    def _in_inner_solves(self, events: Events, keys: Sequence[Key]) -> Iterator[Events]:
        """The sets that a solve inside it groups, with only what they say of these keys."""
        parts = (part for each in (*events.guards, events.value) for part in each.parts())
        inner = [_events(each) for each in parts if isinstance(each.operation, Reduction)]
        for source in events.sources:
            inner += [source.events] if isinstance(source, Fresh) else []
            if isinstance(source, Groups) and bindings(
                grouped := _events(source.reductions[0]), keys
            ):
                own = [each for each in grouped.guards if each.needs.isdisjoint(source.keys)]
                yield Events(grouped.value, grouped.sources, tuple(own))
        for each in (each for each in inner if not each.needs.isdisjoint(keys)):
            yield from self._in_inner_solves(each, keys)


def _events(reduction: Term) -> Events:
    assert isinstance(reduction.operation, Reduction)
    return reduction.operation.events


def _alternatives(condition: Term) -> list[Term]:
    if condition.operation is not _OR:
        return [condition]
    return [each for operand in condition.operands for each in _alternatives(operand)]
