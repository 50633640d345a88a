"""`60 * 60` becomes `3600`, `if true then a else b` becomes `a`, and `(x: a).x` becomes `a`."""

from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

from compiler.plan.builder import Builder
from compiler.plan.mir import Build, Constant, Control, Field, Instruction, Query, constant_operands
from compiler.stdlib.fields import read_field
from compiler.stdlib.function import Implementation
from compiler.stdlib.graph.temporal import CURRENT_AXES
from compiler.stdlib.run import EvaluationError
from compiler.values.kinds import Value, Wrapped, members

_STEPS = 2000
_OF_ANOTHER_TYPE = (TypeError, AttributeError, LookupError, ValueError, AssertionError)
"""A branch that a type test guards is folded too, with values that would never reach it."""


class _LeftForLaterError(Exception):
    pass


class _BriefRun:
    """Enough of a machine for what is quick and needs nothing from outside."""

    def __init__(self) -> None:
        self._steps = _STEPS

    def _decline(self, *_: object) -> NoReturn:
        raise _LeftForLaterError

    now = ontology = property(_decline)
    call = elements = allow = _decline

    def spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            self._decline()

    def measure(self, value: Value) -> None:
        self.spend(10)
        for member in members(value):
            self.measure(member)


def fold_constants(instruction: Instruction, builder: Builder) -> Instruction | None:
    operation, span, operands = instruction.operation, instruction.span, instruction.operands
    constants = constant_operands(instruction)
    if isinstance(operation, Implementation) and len(constants) == len(operands):
        try:
            return builder.constant(operation.evaluate(_BriefRun(), *constants.values()), span)
        except (EvaluationError, _LeftForLaterError):
            return None  # it fails only if evaluation reaches it
        except _OF_ANOTHER_TYPE:
            return None
    if operation is Control.BRANCH and constants:
        return builder.splice(instruction.blocks[0 if constants[0] else 1])
    if isinstance(operation, Field):
        match operands[0].operation:
            case Constant(value):
                with suppress(*_OF_ANOTHER_TYPE):
                    return builder.constant(read_field(value, operation.name, operation.urls), span)
            case Build(_, names):
                keys = names or tuple(map(str, range(len(operands[0].operands))))
                parts = dict(zip(keys, operands[0].operands, strict=True))
                return parts.get(operation.name) or builder.constant(None, span)
    if isinstance(operation, Query) and operation.has_axes:
        axes = constants.get(len(operands) - 1)
        if isinstance(axes, Wrapped) and axes.tag is CURRENT_AXES.tag:
            plain = replace(operation, has_axes=False)
            return builder.emit(plain, span, *operands[:-1], blocks=instruction.blocks)
    return None
