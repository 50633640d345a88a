"""`(a) -[link]-> (), () -[link]-> (b)` becomes `(a) -[link]-> (b)`, since a link has two ends."""

from itertools import combinations

from compiler.plan.builder import Builder
from compiler.plan.mir import Instruction, Query
from compiler.plan.rewrites.patterns import combined


def merge_ends(instruction: Instruction, builder: Builder) -> Instruction | None:
    if not isinstance(query := instruction.operation, Query):
        return None
    same = (
        sorted(ends)
        for one, other in combinations(query.connections, 2)
        if one[0] == other[0]
        for ends in zip(one, other, strict=True)
    )
    own = len(query.scans) - query.outer_count
    if not (pair := next((each for each in same if each[0] < each[1] < own), None)):
        return None
    kept, dropped = pair
    places = [kept if n == dropped else n - (n > dropped) for n in range(len(query.scans))]
    merged, span = combined([(query, places)], query.outer_count), instruction.span

    def body(*entities: Instruction) -> Instruction:
        return builder.splice(instruction.blocks[0], [entities[place] for place in places])

    block = builder.block(span, len(merged.scans), body)
    return builder.emit(merged, span, *instruction.operands, blocks=[block])
