"""Copies a program, and offers each new instruction to every rewrite.

What a rewrite emits is offered again, so one pass is enough.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from compiler.plan.builder import Builder
from compiler.plan.mir import Block, Instruction
from compiler.plan.rewrites.fold_constants import fold_constants
from compiler.plan.rewrites.fuse_streams import fuse_streams
from compiler.plan.rewrites.inline_calls import inline_calls
from compiler.plan.rewrites.join_hops import join_hops
from compiler.plan.rewrites.merge_ends import merge_ends
from compiler.plan.rewrites.multiply_by_reciprocal import multiply_by_reciprocal
from compiler.plan.rewrites.see_through_data import see_through_data
from compiler.plan.rewrites.split_guards import split_guards

Rewrite: TypeAlias = Callable[[Instruction, Builder], Instruction | None]
REWRITES: tuple[Rewrite, ...] = (
    inline_calls,
    fold_constants,
    see_through_data,
    multiply_by_reciprocal,
    fuse_streams,
    join_hops,
    merge_ends,
    split_guards,
)
_EXTRA_INSTRUCTIONS = 50_000
_MAX_NESTING = 24


def rewrite(program: Block, rewrites: Sequence[Rewrite]) -> Block:
    size = sum(1 for _ in program.walk())
    return Rewriter(rewrites, 2 * size).copy(program)


class Rewriter(Builder):
    """A program may inline without end. Past the limits, the rest is copied as it is."""

    def __init__(self, rewrites: Sequence[Rewrite], allowance: int = 0) -> None:
        super().__init__()
        self._rewrites = rewrites
        self._allowance, self._nesting = allowance + _EXTRA_INSTRUCTIONS, 0

    def add(self, instruction: Instruction) -> Instruction:
        self._allowance -= 1
        replacement = None
        if self._allowance > 0 and self._nesting < _MAX_NESTING:
            self._nesting += 1
            for each in self._rewrites:
                if replacement := each(instruction, self):
                    break
            self._nesting -= 1
        return replacement or super().add(instruction)
