"""`filter` and `map` join the block before them, and so at last a query, where SQL sees them."""

from compiler.plan.builder import Builder
from compiler.plan.mir import Fetch, Instruction, Pipe, Query


def fuse_streams(instruction: Instruction, builder: Builder) -> Instruction | None:
    if instruction.operation is not Pipe.EACH:
        return None
    [source], [later] = instruction.operands, instruction.blocks
    if not (isinstance(source.operation, Query | Fetch) or source.operation is Pipe.EACH):
        return None
    [earlier] = source.blocks

    def both(*parameters: Instruction) -> Instruction:
        return builder.splice(later, [builder.splice(earlier, parameters)])

    block = builder.block(source.span, len(earlier.parameters), both)
    return builder.emit(source.operation, source.span, *source.operands, blocks=[block])
