"""What a `match` does with its rows: the optional parts, then grouping, order and limit."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from compiler.check.typing import Grouping
from compiler.plan.lowering.context import Lowering
from compiler.plan.lowering.functions import aggregated, distinct
from compiler.plan.lowering.patterns import lower_pattern
from compiler.plan.mir import Field, Group, Instruction, Order, Pipe
from compiler.resolve import hir
from compiler.stdlib.graph.aggregates import RECIPES


def lower_match(lowering: Lowering, node: hir.Match) -> Instruction:
    span = node.span
    if grouping := lowering.typing.groupings.get(node):
        stream = _groups(lowering, node, grouping)
    else:
        stream = _rows(lowering, node, node.patterns, partial(_element, lowering, node))
    if node.order:
        first, last = node.order[0].value.span, node.order[-1].value.span
        order = Order(tuple([key.descending for key in node.order]))
        stream = lowering.emit(order, span.at(first.start, last.end), stream)
    if node.limit:
        stream = lowering.emit(Pipe.LIMIT, node.limit.span, stream, lowering.value(node.limit))
    return stream


def _rows(
    lowering: Lowering,
    node: hir.Match,
    patterns: Sequence[hir.Pattern],
    element: Callable[[], Instruction],
) -> Instruction:
    """Each optional part is a stream inside the row before it, and has at least one element."""
    pattern, *later = patterns
    rest = partial(_rows, lowering, node, later, element) if later else element
    span, named = pattern.span, [each for each in pattern.variables if each.name]

    def entities() -> Instruction:
        return lowering.tuple_of(span, *[lowering.variables[each] for each in named])

    def with_entities(row: Instruction) -> Instruction:
        values = [lowering.member(row, position) for position in range(len(named))]
        with lowering.binding(zip(named, values, strict=True)):
            return rest()

    if pattern is node.patterns[0]:
        stream = lower_pattern(lowering, pattern, node.span, rest)
    else:
        padded = lowering.emit(Pipe.PAD, span, lower_pattern(lowering, pattern, span, entities))
        stream = lowering.each(padded, span, with_entities)
    return lowering.emit(Pipe.FLATTEN, later[0].span, stream) if later else stream


def _element(lowering: Lowering, node: hir.Match) -> Instruction:
    """The result, in a tuple with its sort keys if it has any."""
    span = node.span
    result = lowering.value(node.result) if node.result else lowering.constant((), span)
    if not node.order:
        return result
    for field in node.fields:
        lowering.variables[field] = lowering.emit(Field(str(field.name), ()), field.span, result)
    return lowering.tuple_of(span, result, *[lowering.value(key.value) for key in node.order])


def _groups(lowering: Lowering, node: hir.Match, grouping: Grouping) -> Instruction:
    span, keys = node.result.span if node.result else node.span, grouping.keys
    recipes = {call: RECIPES[lowering.typing.overloads[call]] for call in grouping.aggregates}
    parts = tuple([part for recipe in recipes.values() for part in recipe.parts])

    def row() -> Instruction:
        members = [lowering.value(key) for key in keys]
        for call, recipe in recipes.items():
            given = lowering.arguments(call) or [lowering.constant(True, span)]
            members += given * len(recipe.parts)
        return lowering.tuple_of(span, *members)

    def element(group: Instruction) -> Instruction:
        members = [lowering.member(group, place) for place in range(len(keys) + len(parts))]
        lowering.computed |= {use: members[place] for use, place in grouping.uses.items()}
        results = iter(members[len(keys) :])
        for call, recipe in recipes.items():
            own = list(islice(results, len(recipe.parts)))
            lowering.computed[call] = aggregated(lowering, recipe, call.span, own)
        with lowering.binding(
            (key.variable, member)
            for key, member in zip(keys, members, strict=False)
            if isinstance(key, hir.Reference)
        ):
            return _element(lowering, node)

    group = Group(len(keys), parts, of_nothing=bool(parts) and not keys)
    rows = _rows(lowering, node, node.patterns, row)
    stream = lowering.each(lowering.emit(group, span, rows), span, element)
    return distinct(lowering, stream, span) if node.distinct and parts else stream
