"""Runs steps at one instant. Whatever reads the graph also says when its answer next changes.

That is all there is to time here: a value holds until the first such change, and is then
evaluated again. So any program obeys the one rule, whatever it does with what it reads.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Final, TypeVar

from compiler.diagnostics.diagnostic import Diagnostic, DiagnosticError, Label
from compiler.diagnostics.source import Span
from compiler.ontology.ontology import Ontology
from compiler.stdlib.run import Element, EvaluationError, Stream
from compiler.temporal.axes import Axes
from compiler.temporal.instants import FOREVER
from compiler.temporal.intervals import IntervalSet, split
from compiler.values.kinds import Unprintable, Value
from compiler.vm.budget import MAX_CALL_DEPTH, MAX_LIBRARY_DEPTH, Budget, too_deep
from compiler.vm.code import Closure, Frame, Kind, Source, Step
from compiler.vm.reads import Host, ReadRow, Reads

_Outcome = TypeVar("_Outcome")
_DROPPED: Final = Unprintable()
_COMPUTE, _CALL, _JUMP, _JUMP_UNLESS, _DROP_UNLESS, _RETURN = Kind


def failure(error: EvaluationError, span: Span, caller: Span | None = None) -> DiagnosticError:
    labels = (Label(caller, "in this call"),) if caller and caller != span else ()
    return DiagnosticError(Diagnostic(error.code, span, str(error), error.advice, labels=labels))


class Machine:
    """It is the `Run` that library functions are given."""

    def __init__(self, host: Host, axes: Axes) -> None:
        self._host, self.now = host, axes.now
        self.budget = Budget(host.check_in)
        self.spend, self.measure = self.budget.spend, self.budget.measure
        self.reads = Reads(host, axes, self.budget)
        self._instant = self._horizon = FOREVER
        self._depth = 0

    @property
    def ontology(self) -> Ontology:
        return self._host.ontology()

    def over(
        self, during: IntervalSet, evaluate: Callable[[], _Outcome]
    ) -> Iterator[tuple[_Outcome, IntervalSet]]:
        """Each outcome, with the part of `during` in which it holds."""
        while during:
            self._instant, self._horizon = during[0].start, FOREVER
            self.budget.renew()
            outcome = evaluate()
            holding, during = split(during, self._horizon)
            yield outcome, holding

    def call(self, function: Value, *arguments: Value) -> Value:
        assert isinstance(function, Closure)
        if self._depth >= MAX_LIBRARY_DEPTH:
            raise too_deep()
        self.spend(function.cost)
        frame = function.frame.copy()
        frame[: len(arguments)] = arguments
        self._depth += 1
        result = self._run(function, frame)
        self._depth -= 1
        return result

    def _run(self, function: Closure, frame: Frame) -> Value:
        """A closure that calls another takes none of Python's stack."""
        callers: list[tuple[Any, Frame, int, Step]] = []
        steps, position = function.steps, 0
        try:
            while True:
                kind, slot, detail, _ = step = steps[position]
                position += 1
                if kind is _COMPUTE:
                    frame[slot] = detail(self, frame)
                elif kind is _RETURN:
                    result: Value = frame[slot]
                    if not callers:
                        return result
                    steps, frame, position, call = callers.pop()
                    frame[call.slot] = result
                elif kind is _CALL:
                    function, *arguments = detail(frame)
                    if len(callers) == MAX_CALL_DEPTH:
                        raise too_deep()
                    self.spend(function.cost)
                    callers.append((steps, frame, position, step))
                    steps, frame, position = function.steps, function.frame.copy(), 0
                    frame[: len(arguments)] = arguments
                elif kind is _JUMP or (kind is _JUMP_UNLESS and not frame[slot]):
                    position = detail
                elif kind is _DROP_UNLESS and not frame[slot]:
                    return _DROPPED
        except EvaluationError as error:
            raise failure(error, step.span, callers[0][3].span if callers else None) from None

    # Streams

    def elements(self, stream: Stream) -> Iterator[Element]:
        assert isinstance(stream.source, Source)
        bucket, instant = self.reads.bucket(stream.source), self._instant
        self._horizon = min(self._horizon, bucket.next_change(instant))
        self.spend(len(bucket.rows))
        for row in bucket.rows:
            if any(piece.start <= instant < piece.end for piece in row.during):
                yield from self.expand(stream, row)

    def expand(self, stream: Stream, row: ReadRow) -> Iterable[Element]:
        """What one row of its read adds to a stream."""
        assert isinstance(stream.source, Source)
        value = self.call(stream.source.body, *row.columns)
        elements = [] if value is _DROPPED else [Element(row.bindings, value)]
        for stage in stream.stages:
            self._depth += 1
            elements = [each for element in elements for each in stage(self, element)]
            self._depth -= 1
        return elements
