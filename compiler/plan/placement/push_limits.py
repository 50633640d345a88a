"""A limit on a read's rows becomes its `LIMIT`."""

from dataclasses import replace

from compiler.plan.builder import Builder
from compiler.plan.mir import Instruction, Pipe, constant_operands
from compiler.plan.placement.site import Site, whole_read


def push_limits(instruction: Instruction, site: Site) -> Instruction | None:
    if instruction.operation is not Pipe.LIMIT or not (fetch := whole_read(instruction)):
        return None
    source, count = instruction.operands[0], constant_operands(instruction).get(1)
    if site.is_timed:
        instruction.reason = "over an interval, a limit applies at each instant"
    elif not isinstance(count, int) or count < 0:
        instruction.reason = "the count is known only when the query runs"
    else:
        read = replace(fetch.read, limit=count)
        block = Builder().copy(source.blocks[0])
        return replace(source, operation=replace(fetch, read=read), blocks=(block,))
    return None
