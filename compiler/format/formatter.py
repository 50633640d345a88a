"""Text in, text out, with the same meaning and the same comments."""

from compiler.diagnostics.source import Source, Syntax
from compiler.format.comments import Comments
from compiler.format.jexpr import JexprPrinter
from compiler.format.layout import render, row
from compiler.format.readable import ReadablePrinter
from compiler.format.spelling import Spelling
from compiler.syntax import ast


def print_tree(root: ast.Expression, source: Source, syntax: Syntax) -> str:
    """`root` is the whole of `source`, read without an error.

    It raises `DiagnosticError` for what J-Expr cannot say.
    """
    forms, comments = Spelling(root), Comments(source)
    if syntax is Syntax.JEXPR:
        layout = JexprPrinter(forms, comments, root.span).expression(root)
    else:
        layout = ReadablePrinter(forms, comments, add_pipes=source.syntax is not syntax).block(root)
    return render(row(layout, comments.closing(len(source.text))))
