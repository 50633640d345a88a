"""`filter` and `map` on a query become part of the query's block, where SQL can reach them."""

from compiler.plan.builder import Builder
from compiler.plan.mir import Control, Instruction, Query
from compiler.stdlib.graph.pipeline import FILTER, MAP


def fuse_streams(instruction: Instruction, builder: Builder) -> Instruction | None:
    if instruction.operation not in (FILTER.implementation, MAP.implementation):
        return None
    (source, function), span = instruction.operands, instruction.span
    if not isinstance(source.operation, Query):
        return None
    [body] = source.blocks

    def longer(*entities: Instruction) -> Instruction:
        element = builder.splice(body, entities)
        outcome = builder.emit(Control.CALL, span, function, element)
        if instruction.operation is MAP.implementation:
            return outcome
        builder.emit(Control.GUARD, span, outcome)
        return element

    block = builder.block(span, len(body.parameters), longer)
    return builder.emit(source.operation, source.span, *source.operands, blocks=[block])
