"""JSON Pointers (RFC 6901), by which a program that wrote a query can find a fault in it."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Source, Span
from compiler.syntax import ast
from compiler.syntax.jexpr.jsonc import Array, JsonNode, Object, outline


def with_pointers(source: Source, diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
    root = outline(source) if diagnostics else None
    return [
        replace(each, pointer=_pointer_at(root, each.span)) if each.span.source is source else each
        for each in diagnostics
    ]


def _pointer_at(node: JsonNode | None, span: Span) -> str:
    """The smallest value that holds `span`. A key counts as its value."""
    steps = []
    while isinstance(node, Array | Object):
        position = bisect_right(node.items, span.start, key=lambda item: item.span.start) - 1
        if position < 0 or span.end > node.items[position].span.end:
            break
        key = node.items[position - position % 2]
        name = key.value if isinstance(node, Object) and isinstance(key, ast.Literal) else position
        steps.append("/" + str(name).replace("~", "~0").replace("/", "~1"))
        node = node.items[position]
    return "".join(steps)
