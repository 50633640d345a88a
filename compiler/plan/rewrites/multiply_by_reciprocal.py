"""`x / 4` becomes `x * 0.25`. PostgreSQL multiplies exactly, but rounds a quotient its own way."""

from decimal import Context, Inexact

from compiler.plan.builder import Builder
from compiler.plan.mir import Instruction, constant_operands
from compiler.stdlib.core.math import DIVIDE, MULTIPLY
from compiler.values.kinds import Number
from compiler.values.numbers import digit_count

_MOST_DIGITS = 30


def multiply_by_reciprocal(instruction: Instruction, builder: Builder) -> Instruction | None:
    if instruction.operation is not DIVIDE.implementation:
        return None
    divisor, span = constant_operands(instruction).get(1), instruction.span
    if not (divisor and isinstance(divisor, Number) and digit_count(divisor) <= _MOST_DIGITS):
        return None
    context = Context(prec=_MOST_DIGITS)
    reciprocal = context.divide(1, divisor)
    if context.flags[Inexact]:
        return None
    factor = builder.constant(reciprocal, span)
    return builder.emit(MULTIPLY.implementation, span, instruction.operands[0], factor)
