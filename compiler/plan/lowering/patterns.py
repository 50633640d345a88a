"""A pattern as a query."""

from collections.abc import Callable

from compiler.diagnostics.source import Span
from compiler.plan.lowering.context import Lowering
from compiler.plan.mir import Control, Instruction, Query, Repetition, Route
from compiler.resolve import hir
from compiler.stdlib.graph.entity import NUMBER_OF
from compiler.stdlib.graph.tails import ONLY


def lower_pattern(
    lowering: Lowering, pattern: hir.Pattern, span: Span, element: Callable[[], Instruction]
) -> Instruction:
    """An entity from outside is scanned again, so that it is as the pattern's instant has it."""
    types = {
        variable: urls or frozenset()
        for variable, urls in lowering.typing.candidates[pattern].items()
    }
    routes = {each.link.variable: each for each in pattern.connections if each.repeat}
    outer = [variable for variable in types if variable not in pattern.variables]
    scanned = [variable for variable in (*pattern.variables, *outer) if variable not in routes]
    places = {variable: place for place, variable in enumerate(scanned)}
    connections, repetitions = [], []
    for each in pattern.connections:
        link, ends = (
            each.link.variable,
            (places[each.source.variable], places[each.target.variable]),
        )
        if each.repeat:
            repetitions.append(Repetition(*ends, types[link], each.repeat.least, each.repeat.most))
        else:
            connections.append((places[link], *ends))
    query = Query(
        tuple([types[variable] for variable in scanned]),
        tuple([variable.name for variable in scanned]),
        tuple(connections),
        tuple(repetitions),
        len(outer),
    )

    def body(*entities: Instruction) -> Instruction:
        with lowering.binding(zip(scanned, entities, strict=True)):
            for variable, connection in routes.items():
                if variable.name:
                    lowering.variables[variable] = _route(lowering, connection, types[variable])
            if condition := pattern.condition:
                lowering.emit(Control.GUARD, condition.span, lowering.value(condition))
            return element()

    numbers = [lowering.emit(NUMBER_OF, span, lowering.variables[each]) for each in outer]
    return lowering.emit(query, span, *numbers, blocks=[lowering.block(span, len(scanned), body)])


def _route(lowering: Lowering, connection: hir.Connection, links: frozenset[str]) -> Instruction:
    """It runs from the left end to the right, as it is written."""
    assert connection.repeat
    span, anything = connection.link.span, lowering.ontology.all_types
    ends = [connection.source, connection.target][:: 1 if connection.forward else -1]
    step = Query(
        (links, anything, anything),
        (connection.link.variable.name, None, None),
        ((0, 2, 1) if connection.forward else (0, 1, 2),),
        outer_count=1,
    )

    def link_and_end(link: Instruction, end: Instruction, _: Instruction) -> Instruction:
        return lowering.tuple_of(span, link, lowering.emit(NUMBER_OF, span, end))

    def steps(number: Instruction) -> Instruction:
        return lowering.emit(step, span, number, blocks=[lowering.block(span, 3, link_and_end)])

    numbers = [lowering.emit(NUMBER_OF, span, lowering.variables[end.variable]) for end in ends]
    route = Route(connection.repeat.least)
    found = lowering.emit(route, span, *numbers, blocks=[lowering.block(span, 1, steps)])
    return lowering.emit(ONLY, span, found)
