"""Turns a block into flat steps, once, so that a call costs no walk of the IR."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from operator import itemgetter
from typing import Any, NamedTuple, Protocol, TypeAlias

from compiler.diagnostics.source import Span
from compiler.plan.mir import (
    At,
    Block,
    Build,
    Constant,
    Control,
    Fetch,
    Field,
    Instruction,
    Streaming,
)
from compiler.stdlib.fields import read_field
from compiler.stdlib.function import Implementation
from compiler.stdlib.run import Run
from compiler.temporal.axes import Axis
from compiler.temporal.instants import Instant
from compiler.values.kinds import StructValue, Unprintable, Value
from compiler.vm.projections import Projection, projection_of

Frame: TypeAlias = list[Any]
Pins: TypeAlias = tuple[tuple[Axis, Instant], ...]
_Action: TypeAlias = Callable[["_Traveller", Frame], Value]
_SLOTS_PER_STEP = 50


class Kind(Enum):
    COMPUTE = auto()
    """`slot` gets what the action in `detail` gives."""
    CALL = auto()
    """`slot` gets the result of a call. `detail` picks the closure and the arguments."""
    JUMP = auto()
    """Goes on at the step `detail`."""
    JUMP_UNLESS = auto()
    """The same, unless `slot` is true."""
    DROP_UNLESS = auto()
    RETURN = auto()


class Step(NamedTuple):
    kind: Kind
    slot: int
    detail: Any
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Closure(Unprintable):
    steps: Sequence[Step]
    frame: Frame
    """With the constants and the captured values in place. The arguments go first."""
    cost: int
    captured: Sequence[int] = ()
    """The slots of the captured values."""

    def __str__(self) -> str:
        return "<function>"


@dataclass(slots=True, eq=False)
class Stream(Unprintable):
    """It belongs to no instant: only what it has captured does."""

    instruction: Instruction
    operands: Sequence[Any]
    body: Closure | Projection | None
    pins: Pins = ()
    """The axes that `at` has fixed for it. Of two on one axis, the later counts."""

    def __str__(self) -> str:
        return "<stream>"


class _Traveller(Run, Protocol):
    def at(self, pins: Pins, function: Closure) -> Value: ...

    def ever(self, function: Closure) -> bool: ...


def compile_program(program: Block) -> Closure:
    function = _Function(program)
    return Closure(function.steps, function.frame, function.cost)


class _Function:
    def __init__(self, block: Block) -> None:
        self.steps: list[Step] = []
        self.frame: Frame = []
        self.captured: list[tuple[int, Instruction]] = []
        self.cost = 3
        self._slots: dict[Instruction, int] = {}
        for parameter in block.parameters:
            self._new_slot(parameter)
        self._add(block)
        self.steps.append(Step(Kind.RETURN, self._slot(block.result), None, block.result.span))

    def _new_slot(self, instruction: Instruction, value: Value = None) -> int:
        self._slots[instruction] = len(self.frame)
        self.frame.append(value)
        return self._slots[instruction]

    def _slot(self, instruction: Instruction) -> int:
        if instruction in self._slots:
            return self._slots[instruction]
        if isinstance(instruction.operation, Constant):
            return self._new_slot(instruction, instruction.operation.value)
        self.captured.append((self._new_slot(instruction), instruction))
        return self._slots[instruction]

    def _add(self, block: Block) -> None:
        for instruction in block.instructions:
            operation, span = instruction.operation, instruction.span
            operands = [self._slot(operand) for operand in instruction.operands]
            self.cost += 1 + len(operands) // 4
            if operation is Control.BRANCH:
                self._branch(instruction, operands[0])
            elif operation is Control.GUARD:
                self.steps.append(Step(Kind.DROP_UNLESS, operands[0], None, span))
            elif operation is Control.CALL:
                self.steps.append(
                    Step(Kind.CALL, self._new_slot(instruction), _picker(operands), span)
                )
            elif not isinstance(operation, Constant):
                action = self._action(instruction, operands)
                self.steps.append(Step(Kind.COMPUTE, self._new_slot(instruction), action, span))

    def _branch(self, branch: Instruction, test: int) -> None:
        slot, span, steps = self._new_slot(branch), branch.span, self.steps
        for kind, block in zip((Kind.JUMP_UNLESS, Kind.JUMP), branch.blocks, strict=True):
            jump = len(steps)
            steps.append(Step(kind, test, None, span))
            self._add(block)
            steps.append(Step(Kind.COMPUTE, slot, _copier(self._slot(block.result)), span))
            # The first jump also passes the second, which ends the first block.
            steps[jump] = Step(kind, test, len(steps) + (kind is Kind.JUMP_UNLESS), span)

    def _action(self, instruction: Instruction, operands: list[int]) -> _Action:
        operation, pick = instruction.operation, _picker(operands)
        match operation:
            case Implementation(evaluate):
                return lambda run, frame: evaluate(run, *pick(frame))
            case Field(name, urls):
                [subject] = operands
                return lambda _, frame: read_field(frame[subject], name, urls)
            case Build("struct", names):
                return lambda _, frame: StructValue(dict(zip(names, pick(frame), strict=True)))
            case Build(kind):
                make = tuple if kind == "tuple" else list
                return lambda _, frame: make(pick(frame))
        if not instruction.blocks:
            return lambda _, frame: Stream(instruction, pick(frame), None)
        [block] = instruction.blocks
        if isinstance(operation, Fetch) and (projection := projection_of(block)):
            return lambda _, frame: Stream(instruction, pick(frame), projection)
        enclose = self._encloser(block)
        if isinstance(operation, Streaming):
            return lambda run, frame: Stream(instruction, pick(frame), enclose(run, frame))
        if isinstance(operation, At):
            axes = operation.axes
            return lambda run, frame: run.at(
                tuple(zip(axes, pick(frame), strict=True)), enclose(run, frame)
            )
        if operation is Control.EVER:
            return lambda run, frame: run.ever(enclose(run, frame))
        if operation is Control.RECURSIVE:
            own_slot = len(block.parameters) - 1
            return lambda run, frame: _tied(enclose(run, frame), own_slot)
        return enclose

    def _encloser(self, block: Block) -> Callable[[Run, Frame], Closure]:
        inner = _Function(block)
        captured = [(slot, self._slot(instruction)) for slot, instruction in inner.captured]
        slots = [slot for slot, _ in captured]
        self.cost += 3 + len(captured) + len(inner.frame) // _SLOTS_PER_STEP

        def enclose(_: Run, frame: Frame) -> Closure:
            own = inner.frame.copy()
            for slot, outer_slot in captured:
                own[slot] = frame[outer_slot]
            return Closure(inner.steps, own, inner.cost, slots)

        return enclose


def _tied(closure: Closure, slot: int) -> Closure:
    closure.frame[slot] = closure
    return closure


def _picker(slots: list[int]) -> Callable[[Frame], Sequence[Any]]:
    if len(slots) > 1:
        return itemgetter(*slots)
    return itemgetter(slice(slots[0], slots[0] + 1) if slots else slice(0))


def _copier(slot: int) -> _Action:
    return lambda _, frame: frame[slot]
