"""The most general type of a function, for people to read.

The function is checked apart with nothing given to it. Where it could go several ways, by an
overload or by the arms of a `case`, each way is a path, and the type is their intersection.
"""

from collections.abc import Callable
from contextlib import suppress

from compiler.check.context import Context
from compiler.check.instances import as_declared
from compiler.check.relating import relational_type
from compiler.check.typing import Template
from compiler.diagnostics.diagnostic import DiagnosticError
from compiler.resolve import hir
from compiler.resolve.copying import copy_of
from compiler.types.inference.principal import principal_type
from compiler.types.kinds import Intersection, TooComplexError, Type

_MOST_PATHS = 8
_MOST_TRIES = 32


def principal(template: Template, apart: Callable[[], Context]) -> Type | None:
    """None if it has an error, or is too large to read."""
    with suppress(TooComplexError, DiagnosticError):
        if relation := relational_type(template, apart):
            return relation
    paths, waiting = dict[str, Type](), list[list[int]]([[]])
    for _ in range(_MOST_TRIES):
        if not waiting or len(paths) == _MOST_PATHS:
            break
        try:
            path = _path(template, apart(), waiting)
        except (TooComplexError, DiagnosticError):
            return None
        if path:
            paths.setdefault(str(path), path)
    found = tuple(paths.values())
    return Intersection(found, found) if found[1:] else next(iter(found), None)


def _path(template: Template, context: Context, waiting: list[list[int]]) -> Type | None:
    """It follows the last choices in `waiting`, and adds the ways that it does not go."""
    given, taken = waiting.pop(), list[int]()

    def choose(count: int) -> int:
        if len(taken) < len(given):
            taken.append(given[len(taken)])
        else:
            waiting.extend([*taken, other] for other in reversed(range(1, count)))
            taken.append(0)
        return min(taken[-1], count - 1)

    closure, inference = copy_of(template.closure), context.inference
    if isinstance(body := hir.result_of(closure.body), hir.Case) and not closure.itself:
        context.paths_of = body
    inference.choose, region = choose, inference.begin()
    with as_declared(template, context):
        type_ = context.infer(closure, None)
    solver = inference.generalise(region)
    return None if context.problems else principal_type(type_, solver)
