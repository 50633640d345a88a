"""Text in either syntax to the AST."""

from compiler.diagnostics.diagnostic import Report
from compiler.diagnostics.source import Source, Syntax
from compiler.syntax import ast, limits
from compiler.syntax.hql.parser import parse_hql
from compiler.syntax.jexpr.parser import parse_jexpr


def parse(source: Source, report: Report) -> ast.Expression:
    """What cannot be read is reported, and is `Missing` in the tree.

    Text that is past a limit raises `DiagnosticError`.
    """
    limits.check_length(source)
    root = (parse_jexpr if source.syntax is Syntax.JEXPR else parse_hql)(source, report)
    limits.check_shape(root)
    return root
