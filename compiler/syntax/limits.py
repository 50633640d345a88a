"""Bounds on a query's size, so that no later stage can run out of stack or time."""

from collections.abc import Callable
from weakref import WeakMethod

from compiler.diagnostics.diagnostic import Diagnostic, DiagnosticError
from compiler.diagnostics.source import Source, Span
from compiler.syntax import ast
from compiler.syntax.forms import is_spelt_as_binder

MAX_BYTES = 1_000_000
MAX_DEPTH = 100
"""What follows a declaration is no deeper than the declaration."""
MAX_PATTERN_PARTS = 64
"""Entities and links in one statement. PostgreSQL's planner slows sharply with more."""


def too_deep(span: Span) -> DiagnosticError:
    message = f"this is nested more than {MAX_DEPTH} deep"
    advice = "give the inner parts names with `let`"
    return DiagnosticError(Diagnostic("syntax::too-deep", span, message, help=advice))


class Nesting:
    """Entered for each level that a parser recurses."""

    def __init__(self, place: Callable[[], Span]) -> None:
        """`place` is a method of the parser. It is held weakly, so that the two make no cycle."""
        self._place, self._depth = WeakMethod(place), 0

    def __enter__(self) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH and (place := self._place()):
            raise too_deep(place())

    def __exit__(self, *_: object) -> None:
        self._depth -= 1


def check_length(source: Source) -> None:
    if len(source.text[: MAX_BYTES + 1].encode(errors="replace")) > MAX_BYTES:
        message = f"the text is longer than {MAX_BYTES:,} bytes"
        raise DiagnosticError(Diagnostic("syntax::too-long", Span(0, 1, source), message))


def check_shape(root: ast.Expression) -> None:
    waiting: list[tuple[ast.Part, int]] = [(root, 1)]
    while waiting:
        node, depth = waiting.pop()
        if depth > MAX_DEPTH:
            raise too_deep(node.span)
        if isinstance(node, ast.Literal) or (isinstance(node, ast.Path) and not node.arguments):
            continue
        if children := ast.children(node):
            waiting.append((children[-1], depth if is_spelt_as_binder(node) else depth + 1))
            waiting += [(child, depth + 1) for child in children[:-1]]
        if (
            isinstance(node, ast.Match)
            and sum(1 + 2 * len(each.steps) for each in node.chains) + 2 * len(node.optionals)
            > MAX_PATTERN_PARTS
        ):
            message = f"this pattern has more than {MAX_PATTERN_PARTS} entities and links"
            raise DiagnosticError(Diagnostic("syntax::too-many-parts", node.span, message))
