"""Follows a stream over a time, or reads it at an instant. The operators are the same for both."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from itertools import repeat
from typing import Any

from compiler.diagnostics.diagnostic import DiagnosticError
from compiler.plan.mir import Block, Fetch, Group, Order, Pipe, Route
from compiler.stdlib.graph.ontology import url_of
from compiler.stdlib.graph.temporal import explicit_axes
from compiler.stdlib.run import EvaluationError
from compiler.temporal.axes import Axes, Axis
from compiler.temporal.instants import FOREVER
from compiler.temporal.intervals import Interval, coalesce, subtract
from compiler.values.kinds import Value
from compiler.vm.budget import TOO_MUCH_WORK
from compiler.vm.code import Closure, Pins, Stream
from compiler.vm.groups import grouped
from compiler.vm.host import Host
from compiler.vm.lookahead import Lookahead
from compiler.vm.machine import DROPPED, Machine, failure
from compiler.vm.memory import Memory, fingerprint
from compiler.vm.nested import map_streams
from compiler.vm.pieces import THROUGHOUT, Demand, Holdings, Moment, Row, Scope
from compiler.vm.profile import Profile
from compiler.vm.ranking import limited, ordered
from compiler.vm.reads import Reads
from compiler.vm.routes import Search


class _Use(Enum):
    READ_ONCE = auto()
    FAILS_AT_SOME_TIME = auto()


class StreamMachine(Machine):
    def __init__(
        self, program: Block, host: Host, axes: Axes, with_members: bool, profile: Profile | None
    ) -> None:
        super().__init__(host, axes)
        operations = (each.operation for each in program.walk())
        has_keys = any(isinstance(each, Fetch) and each.read.outer for each in operations)
        self.reads = Reads(host, self.budget, Lookahead() if has_keys else None, profile)
        self._with_members, self._profile = with_members, profile
        self._streams = Memory[Holdings | _Use](256)
        self._truths = Memory[bool](4096)
        self._searches = Memory[Search](64)

    # At the instant

    def elements(self, stream: Value) -> Iterable[Value]:
        assert isinstance(stream, Stream)
        scope = Scope(self.axes, THROUGHOUT, self.moment, is_once=self.depth == 1)
        holdings = self._remembered(stream)
        for row in holdings.within(scope) if holdings else self.rows(stream, scope):
            self.spend(1)
            yield row.value

    def _remembered(self, stream: Stream) -> Holdings | None:
        """One that is read a second time is followed over the whole interval, and kept."""
        if isinstance(stream.instruction.operation, Route):
            return None
        known = self._streams.get(key := fingerprint(stream, self.axes))
        if known is None:
            self._streams.put(key, stream, _Use.READ_ONCE)
        elif known is _Use.READ_ONCE:
            try:
                known = Holdings(list(self.rows(stream, Scope.whole(self.axes))))
            except DiagnosticError as error:
                if error.diagnostic.code == TOO_MUCH_WORK:
                    raise
                known = _Use.FAILS_AT_SOME_TIME  # perhaps at none that the program asks for
            self._streams.put(key, stream, known)
        return known if isinstance(known, Holdings) else None

    def at(self, pins: Pins, function: Closure) -> Value:
        axes = self.axes.moved(pins)
        moment = self.moment if axes.variable else Moment()
        return self._pinned(self.standing_at(axes, moment, self.call, function), pins)

    def _pinned(self, value: Value, pins: Pins) -> Value:
        if not any(isinstance(part, Stream) for part in self.budget.parts(value)):
            return value
        return map_streams(value, lambda stream: replace(stream, pins=(*pins, *stream.pins)))

    def ever(self, function: Closure) -> bool:
        if (truth := self._truths.get(key := fingerprint(function, self.axes))) is None:
            scope = Scope.whole(self.axes)
            truth = any(each for each, _ in self.over(scope, scope.during, self.call, function))
            self._truths.put(key, function, truth)
        return truth

    # Over a time

    def rows(self, stream: Stream, scope: Scope) -> Iterator[Row]:
        try:
            if stream.pins:
                yield from self._elsewhere(stream, scope)
            elif self._profile:
                usage = self._profile.streams[stream.instruction]
                yield from usage.watch(self._operate(stream, scope), lambda _: 1)
            else:
                yield from self._operate(stream, scope)
        except EvaluationError as error:
            raise failure(error, stream.instruction.span) from None

    def _elsewhere(self, stream: Stream, scope: Scope) -> Iterator[Row]:
        axes = scope.axes.moved(stream.pins)
        there = scope._replace(axes=axes) if axes.variable else Scope.whole(axes)
        for row in self.rows(replace(stream, pins=()), there._replace(is_once=scope.is_once)):
            during = row.during if axes.variable else scope.during
            yield row.having(self._pinned(row.value, stream.pins), during)

    def _operate(self, stream: Stream, scope: Scope) -> Iterable[Row]:
        operation, operands = stream.instruction.operation, stream.operands
        match operation:
            case Fetch():
                rows = self.reads.rows(stream, operation, scope)
                if not isinstance(stream.body, Closure):
                    return rows
                return self._mapped(rows, scope, partial(self._spread, stream.body))
            case Pipe.EACH:
                return self._each(stream, scope)
            case Pipe.ELEMENTS:
                return (Row(each, scope.during, (), n) for n, each in enumerate(operands[0]))
            case Pipe.SCHEMAS:
                return self._schemas(scope, *operands)
            case Route(least):
                ways = self.over(scope, scope.during, self._route, stream, least)
                return (Row(links, during) for links, during in ways)
            case Pipe.LIMIT:
                return limited(self, operands[1], partial(self._wanted, operands[0], scope), scope)
        rows = self.rows(operands[0], scope)
        match operation:
            case Group():
                return grouped(self, operation, rows, scope.during, self._keeps_members)
            case Order():
                return ordered(self, operation, rows)
            case Pipe.PAD:
                return _padded(rows, scope)
        return self._flattened(rows, scope)

    def _wanted(self, stream: Stream, scope: Scope, demand: Demand) -> Iterator[Row]:
        is_read = isinstance(stream.instruction.operation, Fetch) and not stream.pins
        return self.rows(stream, scope._replace(demand=demand) if is_read else scope)

    @property
    def _keeps_members(self) -> bool:
        return self._with_members and not self.depth

    def _each(self, stream: Stream, scope: Scope) -> Iterator[Row]:
        """A run of them is one loop, so that a long pipeline takes no deep stack."""
        bodies, stream = [stream.body], stream.operands[0]
        while stream.instruction.operation is Pipe.EACH and not stream.pins:
            bodies.append(stream.body)
            stream = stream.operands[0]
        return self._mapped(self.rows(stream, scope), scope, partial(self._through, bodies[::-1]))

    def _spread(self, body: Closure, columns: Sequence[Value]) -> Value:
        return self.call(body, *columns)

    def _through(self, bodies: Sequence[Any], value: Value) -> Value:
        for body in bodies:
            if (value := self.call(body, value)) is DROPPED:
                break
        return value

    def _mapped(
        self, rows: Iterable[Row], scope: Scope, function: Callable[[Any], Value]
    ) -> Iterator[Row]:
        for row in rows:
            for value, during in self.over(scope, row.during, function, row.value):
                if value is not DROPPED:
                    yield row.having(value, during)

    def _flattened(self, rows: Iterable[Row], scope: Scope) -> Iterator[Row]:
        for outer in rows:
            for inner in self.rows(outer.value, scope.within(outer.during)):
                self.spend(1)
                entities, identity = (
                    outer.entities + inner.entities,
                    (outer.identity, inner.identity),
                )
                members = () if outer.members == inner.members == () else (outer, inner)
                yield Row(inner.value, inner.during, entities, identity, members)

    def _schemas(self, scope: Scope, schemas: list[Value], own: Any = None) -> Iterable[Row]:
        axes = (own and explicit_axes(own, self.now)) or scope.axes
        last = (
            axes.transaction.end - 1 if isinstance(axes.transaction, Interval) else axes.transaction
        )
        since = {url_of(schema): self.host.known_from(url_of(schema)) for schema in schemas}
        known = [schema for schema in schemas if since[url_of(schema)] <= last]
        if axes is not scope.axes or axes.variable is not Axis.TRANSACTION:
            return [Row(schema, scope.during, (), url_of(schema)) for schema in known]
        times = [(Interval(since[url_of(schema)], FOREVER),) for schema in known]
        return Holdings([*map(Row, known, times, repeat(()), map(url_of, known))]).within(scope)

    def _route(self, stream: Stream, least: int) -> list[Value]:
        (start, end), whole = stream.operands, Scope.whole(self.axes)

        def steps(number: int) -> Iterator[Row]:
            assert isinstance(stream.body, Closure)
            links = self.call(stream.body, number)
            assert isinstance(links, Stream)
            return self.rows(links, whole)

        if not (search := self._searches.get(key := (stream.instruction, self.axes, start))):
            self._searches.put(key, stream, search := Search(start, least, whole.during, steps))
        return search.links_to(end, self.moment)


def _padded(rows: Iterable[Row], scope: Scope) -> Iterator[Row]:
    covered: list[Interval] = []
    for row in rows:
        covered += row.during
        yield row
    if uncovered := subtract(scope.during, coalesce(covered)):
        yield Row(None, uncovered, (), None)
