"""Makes a read of each query, and offers what is done with it to the push-downs."""

from collections.abc import Callable, Collection
from typing import TypeAlias

from compiler.plan.mir import Block, Fetch, Field, Instruction, Query, Streaming
from compiler.plan.operators import Read
from compiler.plan.placement.orient_reaches import orient_reaches
from compiler.plan.placement.push_exists import push_exists
from compiler.plan.placement.push_functions import push_functions
from compiler.plan.placement.push_groups import push_groups
from compiler.plan.placement.push_limits import push_limits
from compiler.plan.placement.push_order import push_order
from compiler.plan.placement.push_predicates import push_predicates
from compiler.plan.placement.push_projections import push_projections
from compiler.plan.placement.site import Site
from compiler.plan.placement.translation import Translator
from compiler.plan.rewrites.remove_dead_code import remove_dead_code
from compiler.plan.terms import Identity
from compiler.stdlib.graph.tails import EXISTS

PushDown: TypeAlias = Callable[[Instruction, Site], Instruction | None]
_GROWING = (push_functions, push_groups, push_order, push_limits, push_predicates)
_FINISHING = (push_projections, orient_reaches)
"""For a read that takes in nothing more."""
PUSH_DOWNS: tuple[PushDown, ...] = (push_exists, *_GROWING, *_FINISHING)
_LARGEST_COPY = 200_000


def place(program: Block, site: Site, push_downs: Collection[PushDown]) -> Block:
    """It changes the instructions of `program` in place."""
    with_history = any(
        isinstance(each.operation, Field) and each.operation.name == "metadata"
        for each in program.walk()
    )
    _Placer(site, push_downs, with_history).block(program)
    return remove_dead_code(program)


class _Placer:
    def __init__(self, site: Site, push_downs: Collection[PushDown], with_history: bool) -> None:
        self._site, self._push_downs, self._with_history = site, push_downs, with_history
        self._allowance = _LARGEST_COPY

    def block(self, block: Block) -> None:
        """From the outside in, so that an inner `exists` can still join the statement around it."""
        if push_exists in self._push_downs:
            self._summarise(block)
        streams = [each for each in block.instructions if isinstance(each.operation, Streaming)]
        for instruction in streams:
            if isinstance(query := instruction.operation, Query):
                instruction.operation = self._fetch(query)
            if self._allowance > 0:
                self._offer(instruction, _GROWING)
        if streams:
            block.instructions = remove_dead_code(block).instructions
        for instruction in block.instructions:
            if isinstance(instruction.operation, Fetch):
                self._offer(instruction, _FINISHING)
            for inner in instruction.blocks:
                self.block(inner)

    def _summarise(self, block: Block) -> None:
        for position, instruction in reversed(list(enumerate(block.instructions))):
            is_exists = instruction.operation is EXISTS.implementation
            if is_exists and (summary := push_exists(instruction, self._site)):
                block.instructions.insert(position, summary)
                instruction.operands = (summary,)

    def _fetch(self, query: Query) -> Fetch:
        relation, entities = Translator(self._site.ontology).scan(query)
        outer = tuple(entities[len(entities) - query.outer_count :])
        identity = tuple(map(Identity, entities))
        read = Read(relation, identity, tuple(entities), outer, with_history=self._with_history)
        return Fetch(read, query)

    def _offer(self, instruction: Instruction, push_downs: Collection[PushDown]) -> None:
        for push_down in push_downs:
            if push_down in self._push_downs and (new := push_down(instruction, self._site)):
                instruction.operation, instruction.operands = new.operation, new.operands
                instruction.blocks, instruction.span = new.blocks, new.span
                self._allowance -= len(new.blocks[0].instructions)
