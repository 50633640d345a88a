"""A guard on `a && b` becomes two, so that each can be placed on its own."""

from compiler.plan.builder import Builder
from compiler.plan.mir import Control, Instruction, is_constant


def split_guards(instruction: Instruction, builder: Builder) -> Instruction | None:
    if instruction.operation is not Control.GUARD:
        return None
    [condition] = instruction.operands
    if is_constant(condition, True):
        return condition
    if condition.operation is not Control.BRANCH:
        return None
    then, otherwise = condition.blocks
    if not is_constant(otherwise.result, False) or len(otherwise.instructions) > 1:
        return None
    condition.is_redundant = True
    builder.emit(Control.GUARD, instruction.span, *condition.operands)
    return builder.emit(Control.GUARD, instruction.span, builder.splice(then))
