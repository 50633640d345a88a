"""The rows of a result: the program's value at every instant, with equal pieces made one."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, groupby, islice
from typing import Any, cast

from compiler.plan.mir import Fetch, Pipe, guards_of
from compiler.plan.planner import Plan
from compiler.plan.terms import Bound
from compiler.stdlib.run import EvaluationError
from compiler.temporal.axes import Axes
from compiler.temporal.intervals import IntervalSet, coalesce
from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Entity, StructValue, Value
from compiler.vm.code import Stream, compile_program
from compiler.vm.host import Host
from compiler.vm.machine import failure
from compiler.vm.nested import map_streams
from compiler.vm.pieces import Row, Scope
from compiler.vm.profile import Profile
from compiler.vm.projections import Projection
from compiler.vm.streams import StreamMachine

_CHUNK = 4096
_WIDEST_FLAT = 64
_SCALARS = frozenset((str, int, Decimal, bool, type(None)))


@dataclass(frozen=True)
class Wishes:
    limit: int | None = None
    """At most so many rows; fewer if they span many versions."""
    with_members: bool = False
    profile: Profile | None = None
    are_kept: bool = False
    """Whether the receiver holds on to all the rows."""


def evaluate(
    plan: Plan, host: Host, axes: Axes, wishes: Wishes, receive: Callable[[list[Row]], None]
) -> bool:
    """It hands over the rows as they come, and says whether the limit left any out.

    It raises `DiagnosticError` if the program fails.
    """
    machine = StreamMachine(plan.program, host, axes, wishes.with_members, wishes.profile)
    result = _Result(plan, machine, wishes.limit, wishes.are_kept)
    try:
        rows = result.rows()
        wanted = islice(rows, wishes.limit)
        while chunk := list(islice(wanted, _CHUNK)):
            host.check_in()
            receive(chunk)
        return next(rows, None) is not None or result.truncated or machine.reads.truncated
    except EvaluationError as error:
        raise failure(error, plan.program.result.span) from None


class _Result:
    def __init__(
        self, plan: Plan, machine: StreamMachine, limit: int | None, are_kept: bool
    ) -> None:
        self._are_kept = are_kept and limit is None
        self._plan, self._machine, self._limit = plan, machine, limit
        self._scope = Scope.whole(machine.axes)
        self.truncated = False

    def rows(self) -> Iterator[Row]:
        machine, scope = self._machine, self._scope
        outcomes = machine.over(scope, scope.during, self._run, compile_program(self._plan.program))
        first, during = next(outcomes)
        if during != scope.during or not isinstance(first, Stream):
            parts = chain([(first, during)], outcomes)
            pieces = (row for outcome, during in parts for row in self._pieces(outcome, during))
            return pieces if scope.moment else self._merged(pieces)
        is_final = _is_final(first, scope.axes)
        once = scope._replace(
            is_once=True, most_pieces=self._most(first), is_kept=is_final and self._are_kept
        )
        rows = machine.rows(first, once)
        if is_final:
            return rows
        rows = self._finished(rows)
        if scope.moment:
            return rows
        if not (cluster := _clustering(first)):
            return self._merged(rows)
        return (row for _, own in groupby(rows, cluster) for row in self._merged(own))

    def _run(self, program: Value) -> Stream | list[Row]:
        if isinstance(value := self._machine.call(program), Stream):
            return value
        values = value if self._plan.spreads_list and isinstance(value, list) else [value]
        return [self._finish(Row(each, (), (), place)) for place, each in enumerate(values)]

    def _pieces(self, outcome: Stream | list[Row], during: IntervalSet) -> Iterator[Row]:
        if isinstance(outcome, Stream):
            return self._finished(self._machine.rows(outcome, self._scope.within(during)))
        return (row.having(row.value, during) for row in outcome)

    def _most(self, stream: Stream) -> int | None:
        """How many pieces PostgreSQL need find, if each is a piece of the result."""
        fetch = stream.instruction.operation
        if self._limit is None or stream.pins or not isinstance(fetch, Fetch):
            return None
        is_ranked = self._scope.axes.variable and (fetch.read.order or fetch.read.is_grouped)
        return None if is_ranked or guards_of(stream.instruction.blocks[0]) else self._limit + 1

    def _finished(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            self._machine.budget.renew()
            if _is_flat(row.value):
                yield row
            else:
                for done, during in self._machine.over(self._scope, row.during, self._finish, row):
                    yield done.having(done.value, during)

    def _finish(self, row: Row) -> Row:
        """With each stream inside its value read into a list, and its entities noted."""
        machine, value = self._machine, row.value
        parts = list(machine.budget.parts(value))
        while any(isinstance(part, Stream) for part in parts):
            value = map_streams(value, lambda stream: list(machine.elements(stream)))
            parts = list(machine.budget.parts(value))
        found = dict.fromkeys(part.number for part in parts if isinstance(part, Entity))
        others = [number for number in found if number not in row.entities]
        return Row(value, row.during, (*row.entities, *others), row.identity, row.members)

    def _merged(self, pieces: Iterable[Row]) -> Iterator[Row]:
        """Different versions can give one value, as in `p.age > 18`. One binding's are one row."""
        kept: list[Row] = []
        counts: dict[Hashable, int] = {}
        for piece in pieces:
            if piece.identity in counts or len(counts) != self._limit:
                counts[piece.identity] = counts.get(piece.identity, 0) + 1
                kept.append(piece)
            else:
                self.truncated = True
        if len(kept) == len(counts):
            return iter(kept)
        equal: dict[Hashable, list[Row]] = {}
        for piece in kept:
            self._machine.host.check_in()
            value = counts[piece.identity] > 1 and dump_json(to_json(piece.value))
            equal.setdefault((piece.identity, value, piece.entities), []).append(piece)
        return chain.from_iterable(map(_united, equal.values()))


def _united(pieces: list[Row]) -> list[Row]:
    if len(pieces) == 1:
        return pieces
    first, parts = pieces[0], [part for piece in pieces for part in piece.during]
    during = coalesce(parts)
    if sum(end - start for start, end in parts) > sum(end - start for start, end in during):
        return pieces  # versions of one entity that `at` has brought together
    is_shared = all(piece.members is first.members for piece in pieces)
    members = first.members if is_shared else pieces
    return [Row(first.value, during, first.entities, first.identity, members)]


def _is_flat(value: Value) -> bool:
    members: Any = value.fields.values() if type(value) is StructValue else value
    if members is value and type(value) is not tuple:
        return type(value) in _SCALARS
    return len(members) <= _WIDEST_FLAT and _SCALARS.issuperset(map(type, members))


def _is_final(stream: Stream, axes: Axes) -> bool:
    """Whether the statement gives the very rows of the result."""
    fetch = stream.instruction.operation
    if stream.pins or not (isinstance(fetch, Fetch) and isinstance(stream.body, Projection)):
        return False
    read = fetch.read
    is_merged = not any(isinstance(column, Bound) for column in read.columns) and all(
        each.term in read.outputs for each in read.order
    )
    return is_merged or not axes.variable


def _clustering(stream: Stream) -> Callable[[Row], Hashable] | None:
    """If the pieces of each row come close together: what those that come together share."""
    depth = 0
    while (operation := stream.instruction.operation) in (Pipe.EACH, Pipe.LIMIT, Pipe.FLATTEN):
        depth += operation is Pipe.FLATTEN
        stream = stream.operands[0]
    if not isinstance(operation, Fetch) or operation.read.order:
        return None

    def outermost(row: Row) -> Hashable:
        identity: Any = row.identity
        for _ in range(depth):
            identity = identity[0]
        return cast(Hashable, identity)

    return outermost
