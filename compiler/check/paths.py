"""A function with an intersection of function types. A call takes the paths that fit."""

from collections.abc import Sequence

from compiler.check import case_errors
from compiler.check.context import Context
from compiler.resolve import hir
from compiler.types.cases import cases
from compiler.types.inference.constraints import Origin, collect
from compiler.types.kinds import UNKNOWN, ClosureType, Intersection, Type
from compiler.types.lattice import join, meet
from compiler.types.relations import RelationalFunction, image
from compiler.types.substitution import fill, solved


def paths_in(type_: Type) -> list[ClosureType]:
    """Empty unless it has several."""
    match cases(type_):
        case [Intersection(parts=parts)]:
            found = [each for each in parts if isinstance(each, ClosureType)]
            return found if len(found) == len(parts) else []
    return []


def relational(type_: Type) -> RelationalFunction | None:
    match cases(type_):
        case [RelationalFunction() as function]:
            return function
    return None


def is_checked_by_paths(type_: Type | None) -> bool:
    """Whether a function has to be checked against it once for each path."""
    return bool(type_ and not type_.has_holes and (paths_in(type_) or relational(type_)))


def related_result(
    node: hir.Call, function: RelationalFunction, given: Type, context: Context
) -> Type:
    def result(type_: Type) -> Type:
        return image(function.relation, 1, fill(solved(type_), lambda _: UNKNOWN))

    return context.inference.select(given, node.span, result)


def select_path(
    node: hir.Call, paths: Sequence[ClosureType], given: Sequence[Type], context: Context
) -> Type:
    """Each case of each argument may take a path of its own."""
    inference, origin = context.inference, Origin(node.span, "an argument of this call")

    def fits(path: ClosureType, arguments: Sequence[Type]) -> bool:
        pairs = zip(arguments, path.parameters, strict=True)
        return all(collect(*pair, origin, origin) is not None for pair in pairs)

    def result(chosen: tuple[Type, ...]) -> Type:
        context.report.check_in()
        if len(chosen) < len(given):
            return inference.select(
                given[len(chosen)],
                node.span,
                lambda type_: join(*[result((*chosen, case)) for case in cases(type_)]),
            )
        if not (fitting := [path for path in paths if fits(path, chosen)]):
            return context.fail(case_errors.no_path(node, chosen, paths))
        if not any(each.has_holes for each in chosen):
            return meet(*[path.result for path in fitting])
        for argument, parameter in zip(chosen, fitting[0].parameters, strict=True):
            inference.require(argument, parameter, origin)
        return fitting[0].result

    return result(())
