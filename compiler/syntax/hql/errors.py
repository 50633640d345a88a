"""What can be wrong with text in the readable syntax."""

from compiler.diagnostics.diagnostic import Diagnostic, Fix, Label
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import nearest, printable, shortened
from compiler.syntax import ast, literals
from compiler.syntax.hql.lexer import KEYWORDS, Kind, Token

_FROM_OTHER_LANGUAGES = {"=": "==", "=>": "->", "and": "&&", "or": "||", "not": "!"}
CHOICE = "a choice is written `if condition then this else that`"
_ADVICE = {
    **dict.fromkeys("'“„‘", 'strings are written in straight double quotes: "like this"'),  # noqa: RUF001
    "?": CHOICE,
    **dict.fromkeys(("in", "IN"), "to look for a value in a list, write `contains(list, value)`"),
}


def unexpected(
    token: Token, expected: str, opened: Token | None = None, advice: str | None = None
) -> Diagnostic:
    if token.kind is Kind.OPEN_STRING:
        return literals.unclosed_string(token.span)
    if token.kind is Kind.OPEN_COMMENT:
        return literals.unclosed_comment(token.span)
    found = "the end of the query"
    if token.kind is not Kind.END:
        found = f"`{printable(shortened(token.text, 40))}`"
    replacement = None if advice else _replacement(token)
    advice = f"did you mean `{replacement}`?" if replacement else advice or _ADVICE.get(token.text)
    return Diagnostic(
        "syntax::unexpected-token",
        token.span,
        f"expected {expected}, found {found}",
        help=advice,
        labels=(Label(opened.span, "opened here"),) if opened else (),
        fix=Fix(token.span, replacement) if replacement else None,
    )


def _replacement(token: Token) -> str | None:
    if token.text.lower() in _FROM_OTHER_LANGUAGES:
        return _FROM_OTHER_LANGUAGES[token.text.lower()]
    is_long_word = token.kind is Kind.NAME and len(token.text) > 3
    return (
        nearest(token.text, (word for word in KEYWORDS if len(word) > 3)) if is_long_word else None
    )


def missing_semicolon(last: Span) -> Diagnostic:
    end = last.at(last.end, last.end)
    return Diagnostic(
        "syntax::missing-semicolon",
        end,
        "a declaration ends with `;`",
        caption="add `;` here",
        fix=Fix(end, ";"),
    )


def spelt_out_not(token: Token) -> Diagnostic:
    message = f"`{token.text}` is not an operator"
    return Diagnostic("syntax::unexpected-token", token.span, message, "write `!a` or `!(a == b)`")


def miscased_keyword(token: Token) -> Diagnostic:
    keyword = token.text.lower()
    return Diagnostic(
        "syntax::keyword-case",
        token.span,
        "keywords are written in lower case",
        help=f"did you mean `{keyword}`?",
        fix=Fix(token.span, keyword),
    )


def chained_comparison(span: Span) -> Diagnostic:
    return Diagnostic(
        "syntax::chained-comparison",
        span,
        "comparisons cannot be chained",
        help="join them with `&&`: `a < b && b < c`",
    )


def link_direction(span: Span) -> Diagnostic:
    return Diagnostic(
        "syntax::link-direction",
        span,
        "a link points one way",
        help="write `-[…]->` or `<-[…]-`",
    )


def backward_bounds(repeat: ast.Repeat) -> Diagnostic:
    turned = f"{{{repeat.most},{repeat.least}}}"
    return Diagnostic(
        "syntax::backward-bounds",
        repeat.span,
        "the least number of links comes first",
        help=f"did you mean `{turned}`?",
        fix=Fix(repeat.span, turned),
    )
