"""Ends a text that has been cut off at the cursor, so that the parser can read all of it."""

from itertools import pairwise

from compiler.assist.tokens import CLOSERS, code_tokens, outermost, unclosed
from compiler.diagnostics.source import Syntax
from compiler.syntax.hql.lexer import Kind, Token

_FEWEST_ARGUMENTS = {
    **dict.fromkeys(("if", "as", "input", "is", "access", ".", "?.", "index", "[]"), 2),
    **dict.fromkeys(("let", "rec", "case", "type", "newtype", "use"), 3),
    "fn": 4,
}


def closed(start: str, syntax: Syntax) -> str:
    tokens = code_tokens(start, syntax)
    return start + (_jexpr_ending if syntax is Syntax.JEXPR else _readable_ending)(tokens)


def _readable_ending(tokens: list[Token]) -> str:
    def closer(position: int) -> str:
        before = [token.text for token in tokens[max(position - 2, 0) : position + 1]]
        if before[-2:] != ["-", "["]:
            return CLOSERS[before[-1]]
        return "]- (_)" if before[0] == "<" else "]-> (_)"

    opened = unclosed(tokens)
    angles = _open_angles(tokens[opened[-1] if opened else 0 :])
    return ">" * angles + "".join(map(closer, reversed(opened)))


def _open_angles(tokens: list[Token]) -> int:
    """Those of type arguments, which follow their name with no space."""
    depth = 0
    for before, token in pairwise(tokens):
        depth += (
            token.text == "<" and before.span.end == token.span.start and before.text[0].isupper()
        )
        depth = max(depth - {">": 1, ">>": 2, ";": depth}.get(token.text, 0), 0)
    return depth


def _jexpr_ending(tokens: list[Token]) -> str:
    ending = ""
    if tokens and tokens[-1].kind is Kind.OPEN_STRING:
        ending = f'{_readable_ending(code_tokens(tokens[-1].text[1:], Syntax.HQL))}"'
    for position in reversed(unclosed(tokens)):
        if tokens[position].text == "[" and (items := tokens[position + 1 :]):
            form = items[0].text.strip('"').rpartition("::")[2]
            given = sum(token.text == "," for token in outermost(items))
            is_annotated = form == "let" and given == 2 and ending.startswith(">")
            ending += ', "_"' * (_FEWEST_ARGUMENTS.get(form, 0) + is_annotated - given)
        ending += CLOSERS[tokens[position].text]
    return ending
