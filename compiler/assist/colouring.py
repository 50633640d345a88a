"""The role of each token, a line at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from compiler.assist.tokens import tokenize
from compiler.diagnostics.source import Syntax
from compiler.stdlib.kernel import SPECIAL_FORMS
from compiler.stdlib.module import Universe
from compiler.syntax.hql import lexer
from compiler.syntax.hql.lexer import Kind, Token

ROLES = ("keyword", "type", "string", "number", "property", "comment")
_LONGEST_LINE = 5_000
_ROLES = {
    Kind.COMMENT: "comment",
    Kind.OPEN_COMMENT: "comment",
    Kind.STRING: "string",
    Kind.OPEN_STRING: "string",
    Kind.NUMBER: "number",
    Kind.KEYWORD: "keyword",
}
_FORMS = frozenset(filter(str.isalpha, SPECIAL_FORMS.names(Universe.VALUE)))


class ColouredLine(NamedTuple):
    runs: list[tuple[int, int, str]]
    """Each with its start, its end, and one of `ROLES`."""
    ends_in_comment: bool


def colour_line(text: str, syntax: Syntax, starts_in_comment: bool) -> ColouredLine:
    opening = ("(-" if syntax is Syntax.QUIRREL else "/*") * starts_in_comment
    tokens = list(tokenize(opening + text[:_LONGEST_LINE], syntax))
    role_of = {Syntax.JEXPR: _jexpr_role, Syntax.QUIRREL: _quirrel_role}.get(syntax, _role)
    runs = [
        (max(token.span.start - len(opening), 0), token.span.end - len(opening), role)
        for before, token, after in _with_neighbours(tokens)
        if (role := role_of(before, token, after))
    ]
    return ColouredLine(runs, bool(tokens) and tokens[-1].kind is Kind.OPEN_COMMENT)


def _with_neighbours(tokens: Sequence[Token]) -> Iterator[tuple[str, Token, str]]:
    """Each token between the texts around it. A key and its colon count as one."""
    texts = ["", "", *(token.text for token in tokens), ""]
    for position, token in enumerate(tokens):
        earlier, before, _, after = texts[position : position + 4]
        yield earlier + before if before == ":" else before, token, after


def _role(before: str, token: Token, after: str) -> str:
    if token.kind not in (Kind.NAME, Kind.QUOTED_NAME):
        return _ROLES.get(token.kind, "")
    if before in lexer.DOTS:
        return "property"
    if before == "#":
        return "type"
    if token.text in ("case", "is") and after in ("#", "("):
        return "keyword"
    if token.text in lexer.SOFT_KEYWORDS and (
        after == "(" if token.text == "input" else after[:1].isalpha() or after == "::"
    ):
        return "keyword"
    if token.text in lexer.CLAUSE_WORDS and _is_clause(before, token.text, after):
        return "keyword"
    if token.text in lexer.WRITE_WORDS and (after[:1].isalpha() or after[:1] in ("(", "`")):
        return "keyword"
    return "type" if token.text[0].isupper() or "://" in token.text else ""


def _is_clause(before: str, word: str, after: str) -> bool:
    if word in ("optional", "order", "by"):
        return f"{word} {after}" in ("optional match", "order by") or before == "order"
    if word == "distinct":
        return before == "return" or (before == "(" and after[:1].isalnum())
    follows_value = before[-1:].isalnum() or before[-1:] in ")]"
    return follows_value and before not in lexer.KEYWORDS and after not in (":", "=")


def _jexpr_role(before: str, token: Token, after: str) -> str:
    """Nearly everything is a JSON string, so the colour says what the string is."""
    if token.kind is not Kind.STRING or before == '"#literal":':
        return _ROLES.get(token.kind, "")
    name = token.text.strip('"')
    if after == ":":
        return "comment" if name.startswith("#") else "property"
    if before == "[" and name.rpartition("::")[2] in _FORMS:
        return "keyword"
    return "type" if name[:1].isupper() or before == '"#type":' else ""


def _quirrel_role(before: str, token: Token, after: str) -> str:
    if token.text.startswith(("//", "'")):
        return "type"
    is_field = token.kind is Kind.NAME and (before == "." or after == ":")
    return "property" if is_field else _ROLES.get(token.kind, "")
