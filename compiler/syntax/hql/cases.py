"""`case`. A pattern is written as the value that it takes apart, so it is read as an expression.

case := "case" expression "{" (expression "=>" expression),+ "}"
"""

from collections.abc import Callable

from compiler.syntax import ast, forms, literals
from compiler.syntax.forms import Precedence
from compiler.syntax.hql.cursor import Cursor
from compiler.syntax.hql.lexer import CLAUSE_WORDS, DOTS, WRITE_WORDS, Kind

_AFTER_A_NAME = {*CLAUSE_WORDS, *WRITE_WORDS, "is"}
_OPERANDS = (Kind.NAME, Kind.QUOTED_NAME, Kind.STRING, Kind.NUMBER)
_STARTS = {*literals.CONSTANTS, "#", "!", "if"}


def at_case(cursor: Cursor) -> bool:
    """Elsewhere `case` is a name."""
    if cursor.token.text != "case":
        return False
    following = cursor.peek(1)
    if following.text in ("(", "["):
        return _has_arms(cursor)
    if following.text in _AFTER_A_NAME:
        return cursor.peek(2).text in ("{", *DOTS)
    return following.kind in _OPERANDS or following.text in _STARTS


def _has_arms(cursor: Cursor) -> bool:
    """Whether a `{` follows the end of a value, as it cannot in a call or an index."""
    before = cursor.token
    for token in cursor.outline(1):
        if token.text == "{":
            is_word = before.kind in _OPERANDS and before.text not in _AFTER_A_NAME
            return is_word or before.text in (*"([>?", ">>", *literals.CONSTANTS)
        if token.text in (*",;)]}", "case"):
            break
        before = token
    return False


def parse_case(cursor: Cursor, expression: Callable[[int], ast.Expression]) -> ast.Expression:
    def arm() -> tuple[ast.Expression, ast.Expression]:
        pattern = expression(Precedence.PIPE)
        if not cursor.accept("=>"):
            return pattern, cursor.missing("`=>` and a value")
        return pattern, expression(Precedence.OPEN)

    keyword, subject = cursor.advance(), expression(Precedence.OPEN)
    parts: list[ast.Expression]
    if not (opened := cursor.accept("{")):
        parts = [ast.Underscore(cursor.token.span), cursor.missing("`{` and the cases")]
    else:
        parts = [part for each in cursor.items(opened, "}", arm) for part in each]
    return forms.call("case", cursor.since(keyword.span), subject, *parts, at=keyword.span)
