"""A grouping of a read's rows becomes part of its statement."""

from dataclasses import replace

from compiler.plan.builder import Builder
from compiler.plan.mir import Group, Instruction
from compiler.plan.operators import Aggregation
from compiler.plan.placement.obstacles import obstacle, quoted
from compiler.plan.placement.site import Site, members_given, whole_read
from compiler.plan.placement.translation import Translator
from compiler.plan.terms import Bound, Output, Term, outline
from compiler.sqltext.operands import Form
from compiler.stdlib.graph.aggregates import MAX, MIN, Aggregate

_ORDERED = (Form.TEXT, Form.NUMBER)


def push_groups(instruction: Instruction, site: Site) -> Instruction | None:
    if not isinstance(group := instruction.operation, Group):
        return None
    if not (fetch := whole_read(instruction)) or (members := members_given(instruction)) is None:
        return None
    [source], span = instruction.operands, instruction.span
    translator = Translator.of(source, site.ontology)
    relation = fetch.read.relation
    keys: list[tuple[Output, Term]] = []
    results: list[tuple[Output, Aggregate, Term]] = []
    roles = (*[None] * group.key_count, *group.aggregates)
    for member, aggregate in zip(members, roles, strict=True):
        if not (found := translator.get(member)):
            instruction.reason = obstacle(member, translator)
            return None
        if reason := _objection(member, found.term, aggregate, site):
            instruction.reason = reason
            return None
        relation, given = translator.marked(relation, found.flags), outline(found.term)
        number = translator.number()
        if aggregate is None:
            keys.append((Output(number, given.form, given.nullable), found.term))
        else:
            is_extreme = aggregate in (MIN, MAX)
            output = Output(number, given.form if is_extreme else Form.NUMBER, is_extreme)
            results.append((output, aggregate, found.term))
    grouped = Aggregation(relation, translator.number(), (*keys,), (*results,), group.of_nothing)
    columns = (
        *(term if isinstance(term, Bound) else output for output, term in keys),
        *(output for output, *_ in results),
    )
    identity = tuple([output for output, _ in keys])
    read = replace(fetch.read, relation=grouped, identity=identity, columns=columns, order=())
    builder = Builder()
    block = builder.block(span, len(columns), lambda *values: builder.tuple_of(span, *values))
    return replace(source, operation=replace(fetch, read=read), blocks=(block,))


def _objection(
    member: Instruction, term: Term, aggregate: Aggregate | None, site: Site
) -> str | None:
    form = outline(term).form
    if aggregate is None:
        is_ordered = isinstance(term, Bound) or form in (*_ORDERED, Form.BOOLEAN)
    elif not aggregate.sql:
        return "this needs all the values of a group at once"
    elif site.is_timed and not aggregate.weight:
        return f"over an interval, SQL has no running `{aggregate.name}`"
    else:
        is_ordered = aggregate not in (MIN, MAX) or form in _ORDERED
    return None if is_ordered else f"SQL would not order {quoted(member)} as HashQL does"
