"""A set as a stream of the MIR.

Entities that equalities join are one query, which PostgreSQL gets. Any other equality looks its
partners up in an index, and a reduction for each key looks its result up in one grouping. Those are
made once, before the stream.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from itertools import count
from typing import Any

from compiler.diagnostics.source import Span
from compiler.plan.builder import Builder
from compiler.plan.mir import (
    Block,
    Build,
    Control,
    Group,
    Instruction,
    Pipe,
    Query,
)
from compiler.quirrel.conditions import bindings, equated
from compiler.quirrel.errors import too_large
from compiler.quirrel.events import (
    Attempt,
    Elements,
    Entities,
    Events,
    Fresh,
    Groups,
    Key,
    Reduction,
    Source,
    Term,
    needs_of,
)
from compiler.quirrel.library.functions import UNDEFINED
from compiler.quirrel.schedule import Element, Known, Rest
from compiler.stdlib.function import Implementation, always, quick
from compiler.stdlib.graph.tails import ONLY
from compiler.stdlib.run import Run
from compiler.values.equality import key_of
from compiler.values.kinds import Value


def _index(run: Run, stream: Value, width: int) -> Any:
    """From tuples, by their first members, to the lists of the rest of each."""
    found: dict[object, list[Value]] = {}
    row: Any
    for row in run.elements(stream):
        found.setdefault(key_of(row[:width]), []).append(row[width:])
    return found


_MOST_STREAMS = 5_000
_INDEX = Implementation(_index, may_fail=always)
_LOOK_UP = Implementation(quick(lambda index, key, otherwise: index.get(key_of(key), otherwise)))
_FIRST = Implementation(quick(lambda found: found[0]))


def lower_quirrel(events: Events, span: Span, is_timed: bool) -> Block:
    return _Lowering(span, is_timed).program(events)


class _Lowering(Builder):
    def __init__(self, span: Span, is_timed: bool) -> None:
        super().__init__()
        self._span, self._is_timed, self._top = span, is_timed, self._instructions
        self._hoisted: dict[Hashable, Instruction] = {}
        self._streams = count()

    def program(self, events: Events) -> Block:
        result = self._values(events, {})
        return Block((), self._top, result)

    def _once(self, key: Hashable, make: Callable[[], Instruction]) -> Instruction:
        """For what needs no event. It is computed before all the streams that are still open."""
        if key not in self._hoisted:
            here, self._instructions = self._instructions, self._top
            self._hoisted[key] = make()
            self._instructions = here
        return self._hoisted[key]

    # Terms

    def _term(self, term: Term, known: Known) -> Instruction:
        if term not in known:
            known[term] = self._computed(term, known)
        return known[term]

    def _computed(self, term: Term, known: Known) -> Instruction:
        match term.operation:
            case Source() as source:
                return known[source]
            case Attempt():
                return self._attempt(term.operands, known)
            case Reduction() if not term.needs:
                return self._total(term)
            case Reduction() as reduction:
                return self._finished(term, self._reduced(term, reduction, known), 0)
            case operation if term.needs or not _is_costly(operation):
                return self.emit(
                    operation, term.span, *[self._term(e, known) for e in term.operands]
                )
            case operation:
                operands = (self._term(each, {}) for each in term.operands)
                return self._once(term, lambda: self.emit(operation, term.span, *operands))

    def _attempt(self, parts: Sequence[Term], known: Known) -> Instruction:
        first, span = self._term(parts[0], known), parts[0].span
        if len(parts) == 1:
            return first
        then = self.block(span, 0, lambda: self._attempt(parts[1:], dict(known)))
        otherwise = self.block(span, 0, partial(self.constant, UNDEFINED, span))
        return self.emit(Control.BRANCH, span, first, blocks=[then, otherwise])

    # Reductions

    def _total(self, term: Term) -> Instruction:
        """Over an interval each row asks for it, so that a change does not start all anew."""

        def stream() -> Instruction:
            groups = self._groups({}, [term], {})
            return self.each(groups, term.span, lambda group: self._finished(term, group, 0))

        read = partial(self.emit, ONLY, term.span, self._once(term, stream))
        return read() if self._is_timed else self._once((ONLY, term), read)

    def _reduced(self, term: Term, reduction: Reduction, known: Known) -> Instruction:
        """The parts of its recipe, as a tuple."""
        span, keys = term.span, bindings(reduction.events, term.needs)
        if keys.keys() != term.needs:
            return self.emit(ONLY, span, self._groups({}, [term], known))
        index = self._once(term, lambda: self._indexed(self._groups(keys, [term], {}), len(keys)))
        of_nothing = [tuple([each.tally().result() for each in reduction.recipe.parts])]
        wanted = self.tuple_of(span, *[known[key] for key in keys])
        found = self.emit(_LOOK_UP, span, index, wanted, self.constant(of_nothing, span))
        return self.emit(_FIRST, span, found)

    def _groups(self, keys: Mapping[Key, Term], terms: Sequence[Term], known: Known) -> Instruction:
        reductions = [each.operation for each in terms if isinstance(each.operation, Reduction)]
        span, events = terms[0].span, reductions[0].events

        def row(inside: Known) -> Instruction:
            given = (self._term(e.events.value, inside) for e in reductions for _ in e.recipe.parts)
            return self.tuple_of(span, *[inside[key] for key in keys], *given)

        parts = tuple([part for each in reductions for part in each.recipe.parts])
        rows = self._stream(events, known, row, keys)
        return self.emit(Group(len(keys), parts, of_nothing=not keys), span, rows)

    def _finished(self, term: Term, group: Instruction, start: int) -> Instruction:
        assert isinstance(term.operation, Reduction)
        recipe = term.operation.recipe
        parts = [self.member(group, start + place) for place in range(len(recipe.parts))]
        return self.emit(recipe.finish, term.span, *parts) if recipe.finish else parts[0]

    def _indexed(self, stream: Instruction, width: int) -> Instruction:
        return self.emit(_INDEX, stream.span, stream, self.constant(width, stream.span))

    # Streams

    def _values(self, events: Events, known: Known) -> Instruction:
        return self._stream(events, known, partial(self._term, events.value))

    def _stream(
        self, events: Events, outer: Known, element: Element, keys: Mapping[Key, Term] = {}
    ) -> Instruction:
        """`keys` are bound from the events themselves."""
        if next(self._streams) > _MOST_STREAMS:
            raise too_large(self._span)
        known: Known = {each: outer[each] for each in events.needs if each not in keys}
        given = {each: each.term for each in events.sources if isinstance(each, Key) and each.term}
        loops = [each for each in events.sources if not isinstance(each, Key)]
        guards = [each for each in events.guards if not _is_binding(each, keys)]
        closed = [each for each in guards if not each.needs]
        return self._loops(Rest(loops, guards, {**given, **keys}, element, closed), known, True)

    def _loops(self, rest: Rest, known: Known, is_first: bool) -> Instruction:
        span = self._span
        # A first source may need a guard on what is known from outside.
        is_guarded = is_first and rest.needs_settling(known)
        source = None if is_guarded else rest.next_source(known)
        sources = [source] if source else []
        if is_first and isinstance(source, Entities) and not rest.lookup(source, known):
            sources = rest.joined_in_sql(source)
        is_last = len(sources) == len(rest.sources)

        def body(*values: Instruction) -> Instruction:
            inside, later = dict(known), rest.without(sources)
            for each, value in zip(sources, values, strict=False):
                self._bind(each, value, inside)
            self._settle(later, inside)
            return later.element(inside) if is_last else self._loops(later, inside, False)

        if len(sources) > 1:
            stream = self._query([each for each in sources if isinstance(each, Entities)], body)
        elif source and (needs_of(source) or (is_first and not rest.lookup(source, known))):
            stream = self.each(self._whole(source, known), span, body)
        else:
            stream = self.each(self._kept(source, rest, known), span, body)
        return stream if is_last else self.emit(Pipe.FLATTEN, span, stream)

    def _bind(self, source: Source, value: Instruction, known: Known) -> None:
        known[source] = value
        if isinstance(source, Groups):
            start = len(source.keys)
            for term in source.reductions:
                assert isinstance(term.operation, Reduction)
                known[term] = self._finished(term, value, start)
                start += len(term.operation.recipe.parts)

    def _settle(self, rest: Rest, known: Known) -> None:
        """Tests each guard and binds each key as soon as all that it needs is known."""
        while True:
            for guard in [each for each in rest.guards if each.needs <= known.keys()]:
                rest.guards.remove(guard)
                self.emit(Control.GUARD, guard.span, self._term(guard, known))
            ready = [key for key, term in rest.keys.items() if term.needs <= known.keys()]
            if not ready:
                return
            known |= {key: self._term(rest.keys.pop(key), known) for key in ready}

    def _query(self, sources: Sequence[Entities], body: Callable[..., Instruction]) -> Instruction:
        query = Query(tuple(each.types for each in sources), tuple(each.name for each in sources))
        return self.emit(query, self._span, blocks=[self.block(self._span, len(sources), body)])

    def _whole(self, source: Source, known: Known) -> Instruction:
        """All that a source ranges over."""
        span = self._span
        match source:
            case Entities():
                return self._query([source], lambda entity: entity)
            case Elements():
                return self.emit(Pipe.ELEMENTS, span, self._term(source.list, known))
            case Groups():
                return self._groups(source.keys, source.reductions, known)
        assert isinstance(source, Fresh)
        sides = [self._values(each, known) for each in source.sides]
        if len(sides) == 1:
            return sides[0]
        both = self.emit(Pipe.ELEMENTS, span, self.emit(Build("list"), span, *sides))
        return self.emit(Pipe.FLATTEN, span, both)

    def _entries(self, source: Source, guards: Sequence[Term], row: Element) -> Instruction:
        def body(value: Instruction) -> Instruction:
            self._bind(source, value, known := Known())
            self._settle(Rest([], [*guards], {}, row), known)
            return row(known)

        return self.each(self._whole(source, {}), self._span, body)

    def _kept(self, source: Source | None, rest: Rest, known: Known) -> Instruction:
        """Those of its events that can go with what is known, from a list or an index."""
        span = self._span
        if source is None:
            return self.emit(Pipe.ELEMENTS, span, self.constant([None], span))
        pairs = rest.lookup(source, known)
        own = (*rest.preconditions, *(each for each in rest.guards if each.needs == {source}))

        def row(inside: Known) -> Instruction:
            return self.tuple_of(span, *[self._term(e, inside) for e, _ in pairs], inside[source])

        def make() -> Instruction:
            return self._indexed(self._entries(source, own, row), len(pairs))

        index = self._once((source, own, *(each for each, _ in pairs)), make)
        wanted = self.tuple_of(span, *[self._term(each, known) for _, each in pairs])
        found = self.emit(_LOOK_UP, span, index, wanted, self.constant([], span))
        return self.each(
            self.emit(Pipe.ELEMENTS, span, found), span, lambda row: self.member(row, 0)
        )


def _is_costly(operation: object) -> bool:
    return isinstance(operation, Implementation) and operation.may_fail is always


def _is_binding(guard: Term, keys: Mapping[Key, Term]) -> bool:
    return any(
        isinstance(one.operation, Key) and keys.get(one.operation) is other
        for one, other in equated(guard)
    )
