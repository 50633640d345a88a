"""The fixes that the compiler has for the problems at a place."""

from typing import NamedTuple

from compiler.assist.edits import Edit
from compiler.diagnostics.diagnostic import Diagnostic, Fix
from compiler.diagnostics.wording import shortened
from compiler.pipeline import Compilation


class QuickFix(NamedTuple):
    title: str
    edit: Edit
    diagnostic: Diagnostic


def quick_fixes(compilation: Compilation, start: int, end: int) -> list[QuickFix]:
    return [
        QuickFix(_title(fix), Edit(fix.span.start, fix.span.end, fix.replacement), each)
        for each in compilation.diagnostics
        if (fix := each.fix) and fix.span.source == compilation.source
        if any(span.start <= end and start <= span.end for span in (each.span, fix.span))
    ]


def _title(fix: Fix) -> str:
    old, new = (shortened(" ".join(text.split()), 40) for text in (fix.span.text, fix.replacement))
    if old and new:
        return f"Replace `{old}` with `{new}`"
    return f"Insert `{new}`" if new else f"Remove `{old}`"
