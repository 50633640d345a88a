"""The guards of a read's block become conditions of its statement."""

from dataclasses import replace

from compiler.plan.mir import Block, Fetch, Instruction, guards_of
from compiler.plan.placement.obstacles import obstacle
from compiler.plan.placement.site import Site
from compiler.plan.placement.translation import Translated, Translator
from compiler.stdlib.graph.heads import HAS_KIND


def push_predicates(instruction: Instruction, site: Site) -> Instruction | None:
    if not isinstance(fetch := instruction.operation, Fetch):
        return None
    [block] = instruction.blocks
    if not (guards := guards_of(block)):
        return None
    translator = Translator.of(instruction, site.ontology)
    barrier = None if fetch.read.limit is None else "it comes after a limit"
    pushed: dict[Instruction, Translated] = {}
    for guard in guards:
        [condition] = guard.operands
        if condition.operation is HAS_KIND:
            # What follows may be ill typed for the rows that fail this test.
            barrier = "the type to look for is known only when the query runs"
        if not barrier and (found := translator.get(condition)):
            pushed[guard] = found
        else:
            guard.reason = barrier or obstacle(condition, translator)
    if not pushed:
        return None
    read = replace(
        fetch.read, relation=translator.filtered(fetch.read.relation, [*pushed.values()])
    )
    spans = (*fetch.conditions, *(guard.operands[0].span for guard in pushed))
    rest = [each for each in block.instructions if each not in pushed]
    return replace(
        instruction,
        operation=Fetch(read, fetch.query, spans),
        blocks=(Block(block.parameters, rest, block.result),),
    )
