"""Warnings about a well-typed query: what is never used, and what can have only one outcome."""

from collections import defaultdict
from collections.abc import Iterator

from compiler.check import case_errors
from compiler.check.call_errors import operand_labels, requoting
from compiler.check.errors import quoted
from compiler.check.typing import Typing
from compiler.diagnostics.diagnostic import Diagnostic, Severity
from compiler.diagnostics.source import Span
from compiler.resolve import errors, hir
from compiler.resolve.resolver import Resolved
from compiler.resolve.traversal import is_same
from compiler.stdlib.core import comparison
from compiler.types.kinds import NULL
from compiler.types.lattice import overlap
from compiler.types.splitting import uncovered
from compiler.types.substitution import solved
from compiler.types.subtyping import is_empty

_EQUALITIES = (comparison.EQUAL, comparison.UNEQUAL)
_LINTED = hir.Apply | hir.Case | hir.If | hir.Match


def lint(resolved: Resolved, typing: Typing) -> Iterator[Diagnostic]:
    is_module = isinstance(hir.result_of(resolved.root), hir.End)
    for declared in resolved.declared:
        is_exported = is_module and not declared.is_import
        if declared.is_idle and not is_exported:
            yield errors.unused(declared)
    futile = set()
    copies: dict[tuple[type, Span], list[hir.Node]] = defaultdict(list)
    for node in typing.types:
        if node.span.source is resolved.root.span.source and isinstance(node, _LINTED):
            copies[type(node), node.span].append(node)
    # Parts come before the whole, so a condition is not blamed for a comparison in it.
    for node, *others in copies.values():
        warning = _comparison(node, typing)
        # It may be futile in one use of a function, and needed in another.
        if warning and all(_comparison(each, typing) for each in others):
            futile.add(node)
            yield warning
        if isinstance(node, hir.Case):
            yield from _unreachable_arms(node)
        for test in _conditions(node):
            if test not in futile and _is_constant(test):
                yield Diagnostic(
                    "lint::constant-condition",
                    test.span,
                    "this condition is the same every time",
                    note="it depends on no variable, input or entity",
                    severity=Severity.WARNING,
                )


def _unreachable_arms(node: hir.Case) -> Iterator[Diagnostic]:
    tests = [arm.test.type for arm in node.arms]
    for number, arm in enumerate(node.arms):
        if is_empty(uncovered(tests[number], tests[:number])):
            yield case_errors.unreachable_arm(arm)


def _conditions(node: hir.Node) -> list[hir.Node]:
    if isinstance(node, hir.Match):
        return [pattern.condition for pattern in node.patterns if pattern.condition]
    return [node.test] if isinstance(node, hir.If) else []


def _is_constant(node: hir.Node) -> bool:
    if isinstance(node, hir.Apply):
        return node.function.is_operator and all(
            _is_constant(each.value) for each in node.arguments
        )
    return isinstance(node, hir.Constant)


def _comparison(call: hir.Node, typing: Typing) -> Diagnostic | None:
    if not isinstance(call, hir.Apply) or call.function not in (
        *_EQUALITIES,
        *comparison.ORDERINGS,
    ):
        return None
    left, right = (argument.value for argument in call.arguments)
    types = [solved(typing.types[left]), solved(typing.types[right])]
    fix = advice = None
    if any(map(is_empty, types)):
        return None
    if call.function in _EQUALITIES and not overlap(types[0], types[1]):
        message = f"{quoted(types[0])} is never equal to {quoted(types[1])}"
        fix = requoting(call, types)
        advice = f"did you mean `{fix.replacement}`?" if fix else None
    elif call.function not in _EQUALITIES and NULL in types:
        message, advice = "an ordering with null never holds", "to test for null, write `== null`"
    elif call.function in (comparison.UNEQUAL, comparison.LESS, comparison.GREATER) and is_same(
        left, right
    ):
        message = f"both sides are the same, so `{call.function}` never holds"
    else:
        return None
    return Diagnostic(
        "lint::impossible-comparison",
        call.span,
        message,
        help=advice,
        labels=operand_labels(call, types),
        fix=fix,
        severity=Severity.WARNING,
    )
