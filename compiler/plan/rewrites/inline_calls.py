"""`(p -> p.age > 18)(q)` becomes `q.age > 18`."""

from itertools import islice

from compiler.plan.builder import Builder
from compiler.plan.mir import Control, Instruction

_LARGEST_BODY = 400


def inline_calls(instruction: Instruction, builder: Builder) -> Instruction | None:
    if instruction.operation is not Control.CALL:
        return None
    callee, *arguments = instruction.operands
    if callee.operation is not Control.CLOSURE:
        return None
    [body] = callee.blocks
    return (
        None if any(islice(body.walk(), _LARGEST_BODY, None)) else builder.splice(body, arguments)
    )
