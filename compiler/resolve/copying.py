"""A function again, as new nodes, so that each use of it can have types of its own."""

from typing import Any

from msgspec import Struct
from msgspec.structs import astuple

from compiler.diagnostics.source import Span
from compiler.resolve import hir
from compiler.syntax.ast import Name

_COPIED = frozenset(
    each
    for each in (*vars(hir).values(), Name)
    if isinstance(each, type) and issubclass(each, Struct) and each not in (Span, hir.Annotation)
)


def copy_of(function: hir.Closure) -> hir.Closure:
    """It shares the variables from outside, and the types that are written in it."""
    variables: dict[hir.Variable, hir.Variable] = {}

    def copy(part: Any) -> Any:
        kind = type(part)
        if kind is tuple:
            return tuple([copy(each) for each in part])
        if kind is hir.Variable:
            if part not in variables and (part is function.itself or is_bound_in(function, part)):
                variables[part] = hir.Variable(part.span, part.name)
            return variables.get(part, part)
        if kind is hir.Mention:
            return mentions.get(part) or mentions.setdefault(part, kind(*copy(astuple(part))))
        return kind(*copy(astuple(part))) if kind in _COPIED else part

    mentions: dict[hir.Mention, hir.Mention] = {}
    made: hir.Closure = copy(function)
    return made


def is_bound_in(function: hir.Closure, variable: hir.Variable) -> bool:
    whole, place = function.span, variable.span
    return place.source is whole.source and whole.start <= place.start < whole.end
