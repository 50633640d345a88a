"""A read gives just the properties that its block uses, in place of whole entities."""

from dataclasses import replace

from compiler.plan import terms
from compiler.plan.builder import Builder, Renaming
from compiler.plan.mir import Block, Fetch, Instruction
from compiler.plan.placement.site import Site
from compiler.plan.placement.translation import Translator
from compiler.plan.rewrites.remove_dead_code import remove_dead_code


def push_projections(instruction: Instruction, site: Site) -> Instruction | None:
    # With its own axes each version is an element, even if the properties read are the same.
    if not isinstance(fetch := instruction.operation, Fetch) or fetch.query.has_axes:
        return None
    [body], translator = instruction.blocks, Translator.of(instruction, site.ontology)
    stored = {
        each: found.term
        for each in (*body.parameters, *body.walk())
        if (found := translator.get(each)) and isinstance(found.term, terms.Stored)
    }
    columns, builder, used = list(dict.fromkeys(stored.values())), Builder(), set[Instruction]()

    def rest(*parameters: Instruction) -> Instruction:
        by_column = dict(zip(columns, parameters, strict=True))
        renaming: Renaming = {each: by_column[term] for each, term in stored.items()}
        return builder.splice(body, [renaming[each] for each in body.parameters], renaming)

    block = remove_dead_code(builder.block(instruction.span, len(columns), rest), used)
    pairs = zip(block.parameters, columns, strict=True)
    needed = {parameter: column for parameter, column in pairs if parameter in used}
    flags = [each for each in needed.values() if isinstance(each, terms.Flag)]
    relation = translator.marked(fetch.read.relation, flags)
    read = replace(fetch.read, relation=relation, columns=tuple(needed.values()))
    return replace(
        instruction,
        operation=replace(fetch, read=read),
        blocks=(Block(tuple(needed), block.instructions, block.result),),
    )
