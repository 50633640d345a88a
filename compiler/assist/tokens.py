"""The tokens of any syntax."""

from collections.abc import Iterable, Iterator

from compiler.diagnostics.source import Source, Syntax
from compiler.syntax.hql import lexer
from compiler.syntax.hql.lexer import Kind, Token
from compiler.syntax.jexpr import jsonc
from compiler.syntax.quirrel import lexer as quirrel

CLOSERS = {"(": ")", "[": "]", "{": "}"}
COMMENTS = (Kind.COMMENT, Kind.OPEN_COMMENT)
WORDS = (Kind.NAME, Kind.QUOTED_NAME)
_LEXERS = {
    Syntax.HQL: lexer.tokenize,
    Syntax.JEXPR: jsonc.tokenize,
    Syntax.QUIRREL: quirrel.tokenize,
}


def tokenize(text: str, syntax: Syntax) -> Iterator[Token]:
    return _LEXERS[syntax](Source("", text, syntax))


def code_tokens(text: str, syntax: Syntax) -> list[Token]:
    return [token for token in tokenize(text, syntax) if token.kind not in COMMENTS]


def unclosed(tokens: Iterable[Token]) -> list[int]:
    """The positions of the brackets that are still open at the end, the innermost last."""
    opened: list[int] = []
    for position, token in enumerate(tokens):
        if token.text in CLOSERS:
            opened.append(position)
        elif token.text in CLOSERS.values() and opened:
            opened.pop()
    return opened


def outermost(tokens: Iterable[Token]) -> Iterator[Token]:
    """Those that are inside none of the brackets among them."""
    depth = 0
    for token in tokens:
        depth -= token.text in CLOSERS.values()
        if depth <= 0:
            yield token
        depth += token.text in CLOSERS
