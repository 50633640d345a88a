"""Relational selection: what a recursive function gives for arguments of these very types.

Its body is checked once for each list of argument types that its calls meet, and a call with a
list that has been met gives that entry's result. That is resolution with a table, as in Prolog.
The function has been checked as a whole before, so giving up loses only precision.
"""

from collections.abc import Sequence

from compiler.check.context import Context
from compiler.check.instances import as_declared
from compiler.check.typing import Template
from compiler.diagnostics.diagnostic import DiagnosticError
from compiler.resolve import hir
from compiler.resolve.copying import copy_of
from compiler.types.cases import cases
from compiler.types.inference.constraints import Origin
from compiler.types.kinds import NEVER, UNKNOWN, Hole, Opaque, TooComplexError, Type
from compiler.types.substitution import Scheme, solved
from compiler.types.subtyping import is_empty

MOST_ENTRIES = 48


def unrolled(template: Template, arguments: Sequence[Type], context: Context) -> Type | None:
    if not (template.closure.itself and _has_tag(arguments, 2) and _is_settled(template, context)):
        return None
    try:
        return _Table(template, context.apart()).result(tuple(arguments))
    except (TooComplexError, DiagnosticError):
        return None


def _has_tag(types: Sequence[Type], depth: int) -> bool:
    """Only tags let a type say how large a value is."""
    return any(
        isinstance(case, Opaque) or (depth > 0 and _has_tag(case.parts, depth - 1))
        for type_ in types
        for case in cases(type_)
    )


def _is_settled(template: Template, context: Context) -> bool:
    """A check apart cannot see what will flow into the holes of this one."""
    templates = context.typing.templates
    return all(
        _is_settled(templates[variable], context)
        if variable in templates
        else not solved(scheme.type).has_holes
        for variable, scheme in template.captured.items()
    )


class _Table:
    def __init__(self, template: Template, context: Context) -> None:
        self._template, self._context = template, context
        self._entries: dict[tuple[Type, ...], Hole] = {}
        self._unchecked: list[tuple[Type, ...]] = []

    def result(self, arguments: tuple[Type, ...]) -> Type | None:
        context = self._context
        region = context.inference.begin()
        result = self._entry(arguments)
        with as_declared(self._template, context):
            while self._unchecked:
                self._check(self._unchecked.pop())
        result = context.inference.settle(region, result)
        return None if context.problems else result

    def _entry(self, arguments: tuple[Type, ...]) -> Type:
        if any(each.has_holes for each in arguments) or len(self._entries) > MOST_ENTRIES:
            raise TooComplexError
        if any(map(is_empty, arguments)):
            return NEVER
        if arguments not in self._entries:
            span = self._template.closure.span
            self._entries[arguments] = self._context.inference.result_hole(span)
            self._unchecked.append(arguments)
        # No region may fill it before its body has been checked.
        self._context.inference.keep_open()
        return self._entries[arguments]

    def _check(self, arguments: tuple[Type, ...]) -> None:
        context, closure = self._context, copy_of(self._template.closure)
        assert closure.itself
        context.known_calls[closure.itself] = self._call
        context.typing.variables[closure.itself] = Scheme((), UNKNOWN)
        for (variable, _), type_ in zip(closure.parameters, arguments, strict=True):
            context.typing.variables[variable] = Scheme((), type_)
        given = context.infer(closure.body, UNKNOWN)
        context.inference.require(given, self._entries[arguments], Origin(closure.span, "this"))

    def _call(self, node: hir.Call) -> Type:
        if any(each.label for each in node.arguments):
            raise TooComplexError
        types = (self._context.infer(each.value, UNKNOWN) for each in node.arguments)
        return self._entry(tuple(map(solved, types)))
