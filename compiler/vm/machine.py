"""Runs steps at one instant. Whatever reads the graph also says when its answer next changes.

That is all there is to time here: a value holds until the first such change, and is then
evaluated again. So any program obeys the one rule, whatever it does with what it reads.
"""

from collections.abc import Callable, Iterator
from typing import Any, Final, TypeVar

from compiler.diagnostics.diagnostic import Diagnostic, DiagnosticError, Label
from compiler.diagnostics.source import Span
from compiler.ontology.ontology import Ontology
from compiler.stdlib.run import EvaluationError
from compiler.temporal.axes import Axes
from compiler.temporal.intervals import IntervalSet, split
from compiler.values.kinds import Unprintable, Value
from compiler.vm.budget import MAX_CALL_DEPTH, MAX_LIBRARY_DEPTH, Budget, too_deep
from compiler.vm.code import Closure, Frame, Kind, Step
from compiler.vm.host import Host
from compiler.vm.pieces import Moment, Scope

_Outcome = TypeVar("_Outcome")
DROPPED: Final = Unprintable()
"""What a block gives whose guard has failed."""
_COMPUTE, _CALL, _JUMP, _JUMP_UNLESS, _DROP_UNLESS, _RETURN = Kind


def failure(error: EvaluationError, span: Span, caller: Span | None = None) -> DiagnosticError:
    labels = (Label(caller, "in this call"),) if caller and caller != span else ()
    return DiagnosticError(Diagnostic(error.code, span, str(error), error.advice, labels=labels))


class Machine:
    """With what `streams` adds, it is the `Run` that library functions are given."""

    def __init__(self, host: Host, axes: Axes) -> None:
        self.host, self.now = host, axes.now
        self.budget = Budget(host.check_in)
        self.spend, self.measure = self.budget.spend, self.budget.measure
        self.axes, self.moment = axes, Moment()
        """Where evaluation stands."""
        self.depth = 0

    @property
    def ontology(self) -> Ontology:
        return self.host.ontology()

    def allow(self, rows: int) -> None:
        self.budget.extend(rows)

    def over(
        self, scope: Scope, during: IntervalSet, evaluate: Callable[..., _Outcome], *arguments: Any
    ) -> Iterator[tuple[_Outcome, IntervalSet]]:
        """Each outcome, with the part of `during` in which it holds."""
        while during:
            moment = scope.moment or Moment(during[0].start)
            outcome = self.standing_at(scope.axes, moment, evaluate, *arguments)
            holding, during = (during, ()) if scope.moment else split(during, moment.horizon)
            yield outcome, holding

    def standing_at(
        self, axes: Axes, moment: Moment, evaluate: Callable[..., _Outcome], *arguments: Any
    ) -> _Outcome:
        if not self.depth:
            self.budget.renew()
        before = self.axes, self.moment, self.depth
        self.axes, self.moment = axes, moment
        try:
            return evaluate(*arguments)
        finally:
            self.axes, self.moment, self.depth = before

    def call(self, function: Value, *arguments: Value) -> Value:
        assert isinstance(function, Closure)
        if self.depth >= MAX_LIBRARY_DEPTH:
            raise too_deep()
        self.spend(function.cost)
        frame = function.frame.copy()
        frame[: len(arguments)] = arguments
        self.depth += 1
        result = self._run(function, frame)
        self.depth -= 1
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
                    return DROPPED
        except EvaluationError as error:
            raise failure(error, step.span, callers[0][3].span if callers else None) from None
