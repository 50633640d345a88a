"""Infers the relation between the argument and the result of a function that recurs by cases.

Each arm is checked with the part that it recurs on as an unknown `N`, and that call's result as an
unknown `L`. The pattern and the arm's type are then one case of the relation.
"""

from collections.abc import Callable, Sequence

from compiler.check.context import Context
from compiler.check.instances import as_declared
from compiler.check.typing import Template
from compiler.resolve import hir
from compiler.resolve.copying import copy_of
from compiler.resolve.traversal import walk
from compiler.types.inference.principal import variable_name
from compiler.types.kinds import (
    ERROR,
    UNKNOWN,
    ClosureType,
    Definition,
    Generic,
    Opaque,
    StructType,
    TupleType,
    Type,
    union,
)
from compiler.types.relations import comprehension
from compiler.types.substitution import Scheme, mentions


def relational_type(template: Template, apart: Callable[[], Context]) -> Type | None:
    """None unless it builds tags by one call for each tag that it takes off one parameter."""
    closure, context = copy_of(template.closure), apart()
    names = [variable for variable, _ in closure.parameters]
    match closure.body:
        case hir.Case(subject=hir.Reference(variable=subject), arms=arms) if subject in names:
            position = names.index(subject)
        case _:
            return None
    if not closure.itself or not all(isinstance(arm.test.type, Opaque) for arm in arms):
        return None
    argument, result, relation = Generic("N"), Generic("L"), Definition("", is_inferred=True)
    generics = [Generic(variable_name(number)) for number in range(len(names) - 1)]
    parameters = [*generics[:position], argument, *generics[position:]]

    def call(node: hir.Call) -> Type:
        given = [context.infer(each.value, UNKNOWN) for each in node.arguments]
        return result if given == parameters else ERROR

    context.known_calls[closure.itself] = call
    variables, found = context.typing.variables, list[Type | None]()
    variables |= {name: Scheme((), each) for name, each in zip(names, parameters, strict=True)}
    variables[closure.itself] = variables[subject] = Scheme((), UNKNOWN)
    with as_declared(template, context):
        for arm in arms:
            steps = _steps_to_argument(arm, closure.itself, position)
            taken = arm.test.type if steps is None else _placed(arm.test.type, steps, argument)
            variables[arm.variable], region = Scheme((), taken), context.inference.begin()
            given = context.inference.settle(region, context.infer(arm.body, UNKNOWN))
            pair = TupleType(taken, given)
            if not isinstance(given, Opaque) or mentions(given, UNKNOWN) or mentions(given, ERROR):
                return None
            found.append(
                pair if steps is None else comprehension(pair, [argument, result], relation())
            )
    tags = {arm.test.type.rebuilt([UNKNOWN]) for arm in arms}
    if context.problems or None in found or len(tags) < len(arms):
        return None
    relation.body, relation.is_recursive = union(*filter(None, found)), True
    signature = ClosureType(parameters, result, [str(each.name) for each in names], generics)
    return comprehension(signature, [argument, result], relation())


def _steps_to_argument(arm: hir.Arm, itself: hir.Variable, position: int) -> list[str] | None:
    """The way through the pattern to the name that the arm recurs on. A payload is the step ""."""
    bindings = arm.body.bindings if isinstance(arm.body, hir.Block) else ()
    values = {each.variable: each.value for each in bindings}
    for node in walk(arm.body):
        match node:
            case hir.Call(callee=hir.Reference(variable=callee)) if callee is itself:
                given = [each.value for each in node.arguments[position : position + 1]]
                return _steps(given[0], values) if given else []
    return None


def _steps(node: hir.Node, values: dict[hir.Variable, hir.Node]) -> list[str]:
    match node:
        case hir.Reference() if node.variable in values:
            return _steps(values[node.variable], values)
        case hir.Access():
            return [*_steps(node.subject, values), node.field.text]
        case hir.Payload():
            return [*_steps(node.subject, values), ""]
    return []


def _placed(pattern: Type, steps: Sequence[str], variable: Type) -> Type:
    if not steps:
        return variable if pattern is UNKNOWN else pattern
    keys = [""] if isinstance(pattern, Opaque) else list(map(str, range(len(pattern.parts))))
    keys = list(pattern.fields) if isinstance(pattern, StructType) else keys
    parts = zip(keys, pattern.parts, strict=True)
    return pattern.rebuilt(
        [_placed(p, steps[1:], variable) if k == steps[0] else p for k, p in parts]
    )
