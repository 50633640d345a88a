"""A sort of a read's rows becomes its `ORDER BY`."""

from dataclasses import replace

from compiler.plan.builder import Builder
from compiler.plan.mir import Block, Instruction, Order
from compiler.plan.operators import Sorting
from compiler.plan.placement.obstacles import obstacle, quoted
from compiler.plan.placement.site import Site, members_given, whole_read
from compiler.plan.placement.translation import Translator
from compiler.plan.terms import outline
from compiler.sqltext.operands import Form


def push_order(instruction: Instruction, site: Site) -> Instruction | None:
    if not isinstance(order := instruction.operation, Order):
        return None
    if not (fetch := whole_read(instruction)) or not (members := members_given(instruction)):
        return None
    [source], (element, *keys) = instruction.operands, members
    translator = Translator.of(source, site.ontology)
    relation, sortings = fetch.read.relation, []
    for key, descending in zip(keys, order.descending, strict=True):
        if not (found := translator.get(key)):
            instruction.reason = obstacle(key, translator)
            return None
        if outline(found.term).form is Form.JSON:
            instruction.reason = f"SQL would not order {quoted(key)} as HashQL does"
            return None
        relation = translator.marked(relation, found.flags)
        sortings.append(Sorting(found.term, descending))
    read = replace(fetch.read, relation=relation, order=(*sortings, *fetch.read.order))
    [body] = source.blocks
    block = Builder().copy(Block(body.parameters, body.instructions, element))
    return replace(source, operation=replace(fetch, read=read), blocks=(block,))
