"""The rows of a result: the program's value at every instant, with equal pieces made one."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from compiler.plan.planner import Plan
from compiler.stdlib.run import Element, EvaluationError, Stream
from compiler.temporal.axes import Axes
from compiler.temporal.intervals import IntervalSet, clip, coalesce
from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Entity, Key, StructValue, Value, Wrapped
from compiler.vm.code import Kind, Source, compile_program
from compiler.vm.machine import Machine, failure
from compiler.vm.reads import Host, ReadRow


class Row(NamedTuple):
    value: Value
    during: IntervalSet
    entities: tuple[int, ...]
    """The store's numbers of what its pattern bound, and of the other entities in its value."""


class Rows(NamedTuple):
    rows: list[Row]
    truncated: bool


class _Finished(NamedTuple):
    bindings: tuple[int, ...]
    value: Value
    entities: tuple[int, ...]


def evaluate(plan: Plan, host: Host, axes: Axes, limit: int | None = None) -> Rows:
    """With a limit there are at most that many rows; fewer if they span many versions.

    It raises `DiagnosticError` if the program fails.
    """
    machine = Machine(host, axes)
    pieces: dict[Hashable, list[Row]] = {}
    count, cut = 0, set[Hashable]()
    try:
        for identity, piece in _Pieces(plan, machine, limit).over((axes.window,)):
            if count == limit or identity in cut:
                # A row that lacked some of its pieces would show a wrong `during`.
                count -= len(pieces.pop(identity, ()))
                limit = count
                cut.add(identity)
            else:
                pieces.setdefault(identity, []).append(piece)
                count += 1
    except EvaluationError as error:
        raise failure(error, plan.program.result.span) from None
    rows = [row for own in pieces.values() for row in (own if len(own) == 1 else _merge_equal(own))]
    return Rows(rows, bool(cut) or machine.reads.truncated)


def _merge_equal(pieces: list[Row]) -> Iterator[Row]:
    """Different versions can give one value, as in `p.age > 18`. One binding's are then one row."""
    by_value: dict[Hashable, list[Row]] = {}
    for piece in sorted(pieces, key=lambda row: row.during):
        by_value.setdefault((dump_json(to_json(piece.value)), piece.entities), []).append(piece)
    for same in by_value.values():
        yield same[0]._replace(during=coalesce(part for piece in same for part in piece.during))


class _Pieces:
    """Each comes with an identity. Two pieces with one identity never hold at the same instant."""

    def __init__(self, plan: Plan, machine: Machine, limit: int | None) -> None:
        self._plan, self._machine, self._limit = plan, machine, limit

    def over(self, window: IntervalSet) -> Iterator[tuple[Hashable, Row]]:
        machine, program = self._machine, compile_program(self._plan.program)

        def run() -> Stream | list[_Finished]:
            value = machine.call(program)
            if isinstance(value, Stream):
                return value
            values = value if self._plan.spreads_list and isinstance(value, list) else [value]
            return [self._finished(Element((), each)) for each in values]

        for outcome, during in machine.over(window, run):
            if isinstance(outcome, Stream):
                yield from self._of_stream(outcome, during, during == window)
            else:
                yield from _numbered(None, outcome, during)

    def _of_stream(
        self, stream: Stream, during: IntervalSet, is_whole: bool
    ) -> Iterator[tuple[Hashable, Row]]:
        source, machine = stream.source, self._machine
        assert isinstance(source, Source)
        keeps_every_row = not (stream.stages or source.fetch.query.outer) and all(
            step.kind is not Kind.DROP_UNLESS for step in source.body.steps
        )
        limit = self._limit if is_whole and keeps_every_row else None
        try:
            rows = machine.reads.bucket(source, limit).rows
        except EvaluationError as error:
            raise failure(error, source.span) from None
        for row in rows:
            origin = (source.fetch, row.version)
            for elements, holding in machine.over(
                clip(row.during, during), partial(self._expand, stream, row)
            ):
                yield from _numbered(origin, elements, holding)

    def _expand(self, stream: Stream, row: ReadRow) -> list[_Finished]:
        return [self._finished(element) for element in self._machine.expand(stream, row)]

    def _finished(self, element: Element) -> _Finished:
        """With each stream inside its value read into a list, and its entities noted."""
        parts = list(self._machine.budget.parts(element.value))
        while any(isinstance(part, Stream) for part in parts):
            element = element._replace(value=self._read_streams(element.value))
            parts = list(self._machine.budget.parts(element.value))
        found = [part.number for part in parts if isinstance(part, Entity)]
        others = [number for number in dict.fromkeys(found) if number not in element.bindings]
        return _Finished(element.bindings, element.value, (*element.bindings, *others))

    def _read_streams(self, value: Value) -> Value:
        read = self._read_streams
        match value:
            case Stream():
                return [element.value for element in self._machine.elements(value)]
            case list():
                return [read(member) for member in value]
            case tuple():
                return tuple([read(member) for member in value])
            case StructValue(fields):
                return StructValue({name: read(member) for name, member in fields.items()})
            case Wrapped(tag, inner):
                return Wrapped(tag, read(inner))
            case dict() if type(value) is dict:
                return {self._read_key(key): read(member) for key, member in value.items()}
        return value

    def _read_key(self, key: str | Key) -> str | Key:
        return key if isinstance(key, str) else Key(self._read_streams(key.value), key.identity)


def _numbered(
    origin: Hashable, elements: Iterable[_Finished], during: IntervalSet
) -> Iterator[tuple[Hashable, Row]]:
    seen: dict[tuple[int, ...], int] = {}
    for bindings, value, entities in elements:
        seen[bindings] = seen.get(bindings, 0) + 1
        yield (origin, bindings, seen[bindings]), Row(value, during, entities)
