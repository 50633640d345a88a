"""`exists` reads at most one row, which says when there is a match, and not the matches."""

from compiler.plan.builder import Builder
from compiler.plan.mir import Block, Fetch, Instruction, Query
from compiler.plan.operators import Join, Read
from compiler.plan.placement.site import Site
from compiler.plan.placement.translation import Translator


def push_exists(exists: Instruction, site: Site) -> Instruction | None:
    """It gives the stream to ask in place of the query."""
    translator, builder, span = Translator(site.ontology), Builder(), exists.span
    translator.visit(Block((), [exists], exists), with_subqueries=True)
    if not (flag := translator.get(exists)):
        return None
    read = Read(translator.filtered(Join(), [flag]), (), ())
    body = builder.block(span, 0, lambda: builder.constant((), span))
    return Instruction(Fetch(read, Query((), ()), (span,)), span, (), (body,))
