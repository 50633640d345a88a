"""Splits each query between PostgreSQL and the VM.

The database joins, applies every guard that it can, and reads the properties that the rest uses.
The VM applies the other guards, and computes each element.
"""

from itertools import takewhile

from compiler.ontology.ontology import Ontology
from compiler.plan import terms
from compiler.plan.builder import Builder, Renaming
from compiler.plan.mir import Block, Fetch, Field, Instruction, Query
from compiler.plan.operators import Join, Read
from compiler.plan.rewrites.remove_dead_code import remove_dead_code
from compiler.plan.translation import Translator, guards_of
from compiler.stdlib.graph.pipeline import EXISTS, HAS_KIND


def place(program: Block, ontology: Ontology) -> Block:
    """It changes `program` in place."""
    with_history = any(
        isinstance(each.operation, Field) and each.operation.name == "metadata"
        for each in program.walk()
    )
    _Placement(ontology, with_history).block(program)
    return remove_dead_code(program)


class _Placement:
    def __init__(self, ontology: Ontology, with_history: bool) -> None:
        self._ontology, self._with_history = ontology, with_history

    def block(self, block: Block) -> None:
        """From the outside in, so that an inner `exists` can still join the statement around it."""
        for position, instruction in reversed(list(enumerate(block.instructions))):
            if instruction.operation is EXISTS.implementation and (
                summary := self._summary(instruction)
            ):
                block.instructions.insert(position, summary)
                instruction.operands = (summary,)
            if isinstance(instruction.operation, Query):
                self._query(instruction, instruction.operation)
            for inner in instruction.blocks:
                self.block(inner)

    def _summary(self, exists: Instruction) -> Instruction | None:
        """A stream of at most one element, so that the matches themselves are not fetched."""
        translator, builder = Translator(self._ontology), Builder()
        translator.visit(Block((), [exists], exists), with_subqueries=True)
        if not (flag := translator.get(exists)):
            return None
        read = Read(translator.filtered(Join(), [flag]), (), ())
        body = builder.block(exists.span, 0, lambda: builder.constant((), exists.span))
        return Instruction(Fetch(read, Query(())), exists.span, (), (body,))

    def _query(self, instruction: Instruction, query: Query) -> None:
        [body], translator = instruction.blocks, Translator(self._ontology)
        relation, entities = translator.scan(query, body)
        # A subquery has the axes of the run, which a query with its own does not share.
        translator.visit(body, with_subqueries=not query.has_axes)
        # What follows a test of the entity's type may be ill typed for the rows that fail it.
        guards = takewhile(lambda each: each.operands[0].operation is not HAS_KIND, guards_of(body))
        pushed = {each: found for each in guards if (found := translator.get(each.operands[0]))}
        relation = translator.filtered(relation, list(pushed.values()))

        # With its own axes each version is an element, even if the properties read are the same.
        candidates = [*body.parameters, *(() if query.has_axes else body.walk())]
        stored = {
            each: found.term
            for each in candidates
            if (found := translator.get(each)) and isinstance(found.term, terms.Stored)
        }
        columns, builder, used = list(dict.fromkeys(stored.values())), Builder(), set[Instruction]()

        def rest(*parameters: Instruction) -> Instruction:
            by_column = dict(zip(columns, parameters, strict=True))
            renaming: Renaming = {each: by_column[term] for each, term in stored.items()}
            renaming |= {guard: guard for guard in pushed}
            return builder.splice(body, [renaming[each] for each in body.parameters], renaming)

        block = remove_dead_code(builder.block(instruction.span, len(columns), rest), used)
        needed = {
            parameter: column
            for parameter, column in zip(block.parameters, columns, strict=True)
            if parameter in used or query.has_axes
        }
        relation = translator.marked(
            relation, [each for each in needed.values() if isinstance(each, terms.Flag)]
        )
        read = Read(relation, tuple(entities), tuple(needed.values()), self._with_history)
        instruction.operation = Fetch(read, query)
        instruction.blocks = (Block(tuple(needed), block.instructions, block.result),)
