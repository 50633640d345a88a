"""Copies a program, and offers each new instruction to every rewrite.

What a rewrite emits is offered again, so one pass is enough.
"""

from compiler.plan.builder import Builder
from compiler.plan.mir import Block, Instruction
from compiler.plan.rewrites.fold_constants import fold_constants
from compiler.plan.rewrites.fuse_streams import fuse_streams
from compiler.plan.rewrites.inline_calls import inline_calls
from compiler.plan.rewrites.remove_dead_code import remove_dead_code
from compiler.plan.rewrites.split_guards import split_guards

REWRITES = (inline_calls, fold_constants, fuse_streams, split_guards)
_EXTRA_INSTRUCTIONS = 50_000
_MAX_NESTING = 24


def rewrite(program: Block) -> Block:
    size = sum(1 for _ in program.walk())
    return remove_dead_code(_Rewriter(2 * size + _EXTRA_INSTRUCTIONS).copy(program))


class _Rewriter(Builder):
    """A program may inline without end. Past the limits, the rest is copied as it is."""

    def __init__(self, allowance: int) -> None:
        super().__init__()
        self._allowance, self._nesting = allowance, 0

    def add(self, instruction: Instruction) -> Instruction:
        self._allowance -= 1
        replacement = None
        if self._allowance > 0 and self._nesting < _MAX_NESTING:
            self._nesting += 1
            replacement = next(filter(None, (each(instruction, self) for each in REWRITES)), None)
            self._nesting -= 1
        return replacement or super().add(instruction)
