"""The library functions that are operators of the plan."""

from collections.abc import Callable, Sequence
from functools import partial

from compiler.diagnostics.source import Span
from compiler.plan.lowering.context import Lowering
from compiler.plan.mir import At, Block, Constant, Control, Group, Instruction, Order, Pipe, Query
from compiler.resolve import hir
from compiler.resolve.traversal import read_from_outside
from compiler.stdlib.core.comparison import UNEQUAL
from compiler.stdlib.core.logic import NOT
from compiler.stdlib.function import Overload
from compiler.stdlib.graph import bodies, moments
from compiler.stdlib.graph.aggregates import COUNT, RECIPES, Recipe
from compiler.stdlib.graph.entity import HOPS, NUMBER_OF
from compiler.stdlib.graph.heads import ENTITIES, HAS_KIND, Kind
from compiler.stdlib.graph.ontology import LISTING
from compiler.stdlib.graph.tails import EXISTS, FIRST, ONLY
from compiler.temporal.axes import Axis
from compiler.types.kinds import BOOLEAN, GraphType
from compiler.types.subtyping import is_subtype

_Lower = Callable[[Lowering, hir.Apply], Instruction]


def lower_operator(lowering: Lowering, call: hir.Apply) -> Instruction | None:
    """None for a function that is simply evaluated."""
    lower = _OPERATORS.get(lowering.typing.overloads[call])
    return lower(lowering, call) if lower else None


def _labelled(lowering: Lowering, call: hir.Apply) -> dict[str, Instruction]:
    labels = lowering.typing.overloads[call].signature.labels
    return dict(zip(labels, lowering.arguments(call), strict=True))


# Heads and traversal


def _scanned(
    lowering: Lowering, kind: Instruction | None, span: Span, count: int, types: frozenset[str]
) -> tuple[frozenset[str], Block]:
    """The types of a query's first scan, and a block that gives its entity."""
    match kind and kind.operation:
        case Constant(Kind(urls=urls)):
            kind, types = None, types & urls

    def body(entity: Instruction, *_: Instruction) -> Instruction:
        if kind:
            lowering.emit(Control.GUARD, span, lowering.emit(HAS_KIND, span, entity, kind))
        return entity

    return types, lowering.block(span, count, body)


def _entities(lowering: Lowering, call: hir.Apply) -> Instruction:
    given = _labelled(lowering, call)
    types, block = _scanned(lowering, given.get("type"), call.span, 1, lowering.ontology.all_types)
    axes = [given["axes"]] if "axes" in given else []
    query = Query((types,), (None,), has_axes=bool(axes))
    return lowering.emit(query, call.span, *axes, blocks=[block])


def _hop(lowering: Lowering, call: hir.Apply) -> Instruction:
    """The scans are what it gives, the third part of the link, and what it is given."""
    start, *kind = lowering.arguments(call)
    (given, wanted), anything = HOPS[call.function], lowering.ontology.all_types
    result = lowering.type_of(call)
    known = lowering.entity_urls(result.element) if isinstance(result, GraphType) else None
    types, block = _scanned(lowering, next(iter(kind), None), call.span, 3, known or anything)
    link, source, target = ({wanted: 0, given: 2}.get(part, 1) for part in range(3))
    query = Query((types, anything, anything), (None,) * 3, ((link, source, target),), (), 1)
    number = lowering.emit(NUMBER_OF, call.span, start)
    return lowering.emit(query, call.span, number, blocks=[block])


def _schemas(lowering: Lowering, call: hir.Apply) -> Instruction:
    given, listing = _labelled(lowering, call), lowering.typing.overloads[call].implementation
    axes = [given["axes"]] if "axes" in given else []
    found = lowering.emit(listing, call.span, *given.values())
    return lowering.emit(Pipe.SCHEMAS, call.span, found, *axes)


# Bodies and tails


def _calling(lowering: Lowering, call: hir.Apply) -> Instruction:
    (stream, function), span = lowering.arguments(call), call.span
    written = lowering.typing.last_argument(call)
    place = written.body.span if isinstance(written, hir.Closure) else written.span
    body = _CALLERS[lowering.typing.overloads[call]]

    def element(given: Instruction) -> Instruction:
        outcome = lowering.emit(Control.CALL, span, function, given)
        if body is bodies.FILTER:
            lowering.emit(Control.GUARD, place, outcome)
            return given
        if body is bodies.FILTER_MAP:
            null = lowering.constant(None, span)
            is_present = lowering.emit(UNEQUAL.implementation, place, outcome, null)
            lowering.emit(Control.GUARD, place, is_present)
        return lowering.tuple_of(span, given, outcome) if body in _ORDERS else outcome

    stream = lowering.each(stream, span, element)
    if body in _ORDERS:
        return lowering.emit(Order((body is bodies.ORDER_BY_DESCENDING,)), place, stream)
    return lowering.emit(Pipe.FLATTEN, place, stream) if body is bodies.FLAT_MAP else stream


def _piping(pipe: Pipe, lowering: Lowering, call: hir.Apply) -> Instruction:
    arguments = lowering.arguments(call)
    span = lowering.typing.last_argument(call).span if pipe is Pipe.LIMIT else call.span
    return lowering.emit(pipe, span, *arguments)


def distinct(lowering: Lowering, stream: Instruction, span: Span) -> Instruction:
    keys = lowering.each(stream, span, partial(lowering.tuple_of, span))
    groups = lowering.emit(Group(1), span, keys)
    return lowering.each(groups, span, lambda group: lowering.member(group, 0))


def _distinct(lowering: Lowering, call: hir.Apply) -> Instruction:
    return distinct(lowering, lowering.arguments(call)[0], call.span)


def aggregated(
    lowering: Lowering, recipe: Recipe, span: Span, parts: Sequence[Instruction]
) -> Instruction:
    return lowering.emit(recipe.finish, span, *parts) if recipe.finish else parts[0]


def _aggregate(lowering: Lowering, call: hir.Apply) -> Instruction:
    [stream], span = lowering.arguments(call), call.span
    recipe = RECIPES[lowering.typing.overloads[call]]

    def row(element: Instruction) -> Instruction:
        counted = lowering.constant(True, span) if recipe.parts == (COUNT,) else element
        return lowering.tuple_of(span, *[counted] * len(recipe.parts))

    def result(group: Instruction) -> Instruction:
        parts = [lowering.member(group, place) for place in range(len(recipe.parts))]
        return aggregated(lowering, recipe, span, parts)

    rows = lowering.each(stream, span, row)
    group = lowering.emit(Group(0, recipe.parts, of_nothing=True), span, rows)
    return lowering.emit(ONLY, span, lowering.each(group, span, result))


def _first(lowering: Lowering, call: hir.Apply) -> Instruction:
    [stream], span = lowering.arguments(call), call.span
    one = lowering.emit(Pipe.LIMIT, span, stream, lowering.constant(1, span))
    return lowering.emit(FIRST.implementation, span, one)


# Other times


def _at(lowering: Lowering, call: hir.Apply) -> Instruction:
    labels = lowering.typing.overloads[call].signature.labels[:-1]
    times = [call.arguments[position].value for position in lowering.positions(call)[:-1]]
    instants = [lowering.emit(moments.INSTANT, time.span, lowering.value(time)) for time in times]
    block = lowering.block(call.span, 0, partial(_read_again, lowering, call))
    return lowering.emit(At(tuple(map(Axis, labels))), call.span, *instants, blocks=[block])


def _ever(lowering: Lowering, call: hir.Apply) -> Instruction:
    """What always holds never fails to."""

    def turned(truth: Instruction) -> Instruction:
        is_always = call.function is moments.ALWAYS
        return lowering.emit(NOT.implementation, call.span, truth) if is_always else truth

    block = lowering.block(call.span, 0, lambda: turned(_read_again(lowering, call)))
    return turned(lowering.emit(Control.EVER, call.span, blocks=[block]))


def _read_again(lowering: Lowering, call: hir.Apply) -> Instruction:
    """The argument, with each entity from outside as it is at that time."""
    value, span = lowering.typing.last_argument(call), call.span
    types = {
        reference.variable: urls
        for reference in read_from_outside(value)
        if (urls := lowering.entity_urls(lowering.type_of(reference)))
    }
    if not types:
        return lowering.value(value)
    result = lowering.type_of(call)
    is_test = is_subtype(result, BOOLEAN)

    def body(*entities: Instruction) -> Instruction:
        with lowering.binding(zip(types, entities, strict=True)):
            outcome = lowering.value(value)
        if is_test:
            lowering.emit(Control.GUARD, value.span, outcome)
        return outcome

    names = tuple([variable.name for variable in types])
    query = Query(tuple(types.values()), names, outer_count=len(types))
    numbers = [lowering.emit(NUMBER_OF, span, lowering.variables[each]) for each in types]
    stream = lowering.emit(query, span, *numbers, blocks=[lowering.block(span, len(types), body)])
    if isinstance(result, GraphType):
        return lowering.emit(Pipe.FLATTEN, span, stream)
    return lowering.emit((EXISTS if is_test else FIRST).implementation, span, stream)


_ORDERS = (bodies.ORDER_BY, bodies.ORDER_BY_DESCENDING)
_CALLERS = {
    each.overloads[0]: each
    for each in (bodies.FILTER, bodies.MAP, bodies.FILTER_MAP, bodies.FLAT_MAP, *_ORDERS)
}
_OPERATORS: dict[Overload, _Lower] = {
    **dict.fromkeys(ENTITIES.overloads, _entities),
    **{overload: _hop for function in HOPS for overload in function.overloads},
    **dict.fromkeys(LISTING, _schemas),
    **dict.fromkeys(_CALLERS, _calling),
    bodies.OR_NULL.overloads[0]: partial(_piping, Pipe.PAD),
    bodies.LIMIT.overloads[0]: partial(_piping, Pipe.LIMIT),
    bodies.DISTINCT.overloads[0]: _distinct,
    FIRST.overloads[0]: _first,
    **{overload: _aggregate for overload, recipe in RECIPES.items() if recipe.of_stream},
    **dict.fromkeys(moments.AT.overloads, _at),
    **dict.fromkeys((*moments.EVER.overloads, *moments.ALWAYS.overloads), _ever),
}
