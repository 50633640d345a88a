"""Writes MIR, one instruction after another."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from compiler.diagnostics.source import Span
from compiler.plan.mir import Block, Build, Constant, Control, Field, Instruction, Operation, Pipe
from compiler.values.kinds import Value

Renaming: TypeAlias = dict[Instruction, Instruction]


class Builder:
    def __init__(self) -> None:
        self._instructions: list[Instruction] = []

    def emit(
        self, operation: Operation, span: Span, *operands: Instruction, blocks: Sequence[Block] = ()
    ) -> Instruction:
        return self.add(Instruction(operation, span, operands, tuple(blocks)))

    def add(self, instruction: Instruction) -> Instruction:
        """Gives what stands for the instruction's value. A rewrite may make that another."""
        self._instructions.append(instruction)
        return instruction

    def constant(self, value: Value, span: Span) -> Instruction:
        return self.emit(Constant(value), span)

    def tuple_of(self, span: Span, *members: Instruction) -> Instruction:
        return self.emit(Build("tuple"), span, *members)

    def member(self, whole: Instruction, position: int) -> Instruction:
        return self.emit(Field(str(position), ()), whole.span, whole)

    def each(
        self, stream: Instruction, span: Span, fill: Callable[[Instruction], Instruction]
    ) -> Instruction:
        return self.emit(Pipe.EACH, span, stream, blocks=[self.block(span, 1, fill)])

    def block(self, span: Span, parameter_count: int, fill: Callable[..., Instruction]) -> Block:
        """`fill` is given the parameters, emits the instructions, and gives the result."""
        parameters = tuple([Instruction(Control.PARAMETER, span) for _ in range(parameter_count)])
        outer, self._instructions = self._instructions, []
        result = fill(*parameters)
        block, self._instructions = Block(parameters, self._instructions, result), outer
        return block

    def splice(
        self, block: Block, arguments: Sequence[Instruction] = (), renaming: Renaming | None = None
    ) -> Instruction:
        """Emits a copy of the block's instructions here."""
        renaming = {} if renaming is None else renaming
        renaming.update(zip(block.parameters, arguments, strict=True))
        for each in block.instructions:
            if each not in renaming:
                operands = tuple([renaming.get(operand, operand) for operand in each.operands])
                blocks = tuple([self.copy(inner, renaming) for inner in each.blocks])
                copy = Instruction(
                    each.operation, each.span, operands, blocks, each.is_redundant, each.reason
                )
                renaming[each] = self.add(copy)
        return renaming.get(block.result, block.result)

    def copy(self, block: Block, renaming: Renaming | None = None) -> Block:
        """An instruction that `renaming` already has is left out."""
        return self.block(
            block.result.span,
            len(block.parameters),
            lambda *parameters: self.splice(block, parameters, renaming),
        )
