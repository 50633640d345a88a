"""Drops what nothing uses. Evaluation is strict, so what could fail is kept, but for a read."""

from compiler.plan.mir import Block, Control, Instruction, constant_operands
from compiler.stdlib.function import Implementation
from compiler.stdlib.graph.tails import READERS


def remove_dead_code(block: Block, used: set[Instruction] | None = None) -> Block:
    """It adds to `used` every value that the rest refers to."""
    used = set() if used is None else used
    used.add(block.result)
    kept = []
    for instruction in reversed(block.instructions):
        if instruction in used or _must_run(instruction):
            used.update(instruction.operands)
            instruction.blocks = tuple(
                [remove_dead_code(each, used) for each in instruction.blocks]
            )
            kept.append(instruction)
    return Block(block.parameters, kept[::-1], block.result)


def _must_run(instruction: Instruction) -> bool:
    operation = instruction.operation
    if isinstance(operation, Implementation):
        return operation not in READERS and operation.may_fail(constant_operands(instruction))
    if operation is Control.BRANCH and not instruction.is_redundant:
        return any(_must_run(each) for block in instruction.blocks for each in block.instructions)
    return operation in (Control.CALL, Control.GUARD)
