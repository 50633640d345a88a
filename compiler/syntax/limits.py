"""Bounds on a query's size, so that no later stage can run out of stack or time."""

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.syntax import ast

MAX_LENGTH = 1_000_000
MAX_DEPTH = 64
MAX_PATTERN_PARTS = 64
"""Entities and links in all patterns of a query. PostgreSQL's planner slows sharply with more."""


def too_long() -> Diagnostic:
    message = f"the query is longer than {MAX_LENGTH:,} characters"
    return Diagnostic("syntax::too-long", Span(0, 1), message)


def too_deep(span: Span) -> Diagnostic:
    return Diagnostic("syntax::too-deep", span, f"this is nested more than {MAX_DEPTH} deep")


def check_size(root: ast.Expression) -> Diagnostic | None:
    parts = 0
    for node, depth in ast.walk(root):
        if depth > MAX_DEPTH:
            return too_deep(node.span)
        if isinstance(node, ast.Match):
            parts += sum(1 + 2 * len(chain.steps) for chain in node.chains)
            if parts > MAX_PATTERN_PARTS:
                message = f"the query's patterns have more than {MAX_PATTERN_PARTS} parts"
                return Diagnostic("syntax::too-many-parts", node.span, message)
    return None
