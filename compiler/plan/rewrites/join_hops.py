"""`entities(A) |> flat_map(a -> outgoing(a))` becomes the one pattern `(a: A) -[link]-> ()`."""

from compiler.plan.builder import Builder, Renaming
from compiler.plan.mir import Instruction, Pipe, Query
from compiler.plan.rewrites.patterns import combined
from compiler.stdlib.graph.entity import NUMBER_OF
from compiler.syntax.limits import MAX_PATTERN_PARTS


def join_hops(instruction: Instruction, builder: Builder) -> Instruction | None:
    if instruction.operation is not Pipe.FLATTEN:
        return None
    [source] = instruction.operands
    if not isinstance(first := source.operation, Query) or first.has_axes:
        return None
    [body] = source.blocks
    if not isinstance(second := body.result.operation, Query) or second.has_axes:
        return None
    given = [each.operands[0] for each in body.result.operands if each.operation is NUMBER_OF]
    shared = [body.parameters.index(each) for each in given if each in body.parameters]
    own, added = len(first.scans) - first.outer_count, len(second.scans) - second.outer_count
    if len(shared) < second.outer_count or len(first.scans) + added > MAX_PATTERN_PARTS:
        return None
    first_places = [place + added * (place >= own) for place in range(len(first.scans))]
    second_places = [*range(own, own + added), *(first_places[each] for each in shared)]
    query = combined([(first, first_places), (second, second_places)], first.outer_count)

    def both(*entities: Instruction) -> Instruction:
        renaming: Renaming = {}
        builder.splice(body, [entities[place] for place in first_places], renaming)
        inner = [entities[place] for place in second_places]
        # The copy of the inner query has used the renaming for its own block.
        for each in body.result.blocks[0].walk():
            renaming.pop(each, None)
        return builder.splice(body.result.blocks[0], inner, renaming)

    block = builder.block(source.span, len(query.scans), both)
    return builder.emit(query, source.span, *source.operands, blocks=[block])
