"""What can be wrong with text in the readable syntax."""

from compiler.diagnostics.diagnostic import Diagnostic, Fix, Label
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import nearest, printable
from compiler.syntax.hql.lexer import KEYWORDS, Kind, Token
from compiler.values import MAX_DIGITS

_FROM_OTHER_LANGUAGES = {"=": "==", "and": "&&", "or": "||", "not": "!", "&": "&&", "|": "||"}
_ADVICE = {
    **dict.fromkeys("'“„‘", 'strings are written in straight double quotes: "like this"'),  # noqa: RUF001
    "{": 'test a property after the pattern: `where p.name == "Ada"`',
    "/": "the arithmetic operators are `+`, `-` and `*`",
    "%": "the arithmetic operators are `+`, `-` and `*`",
}


def unexpected(
    token: Token, expected: str, opened: Token | None = None, advice: str | None = None
) -> Diagnostic:
    if token.kind is Kind.OPEN_STRING:
        message = "this string has no closing quote on its line"
        return Diagnostic("syntax::unclosed-string", token.span, message)
    if token.kind is Kind.OPEN_COMMENT:
        start = Span(token.span.start, token.span.start + 2)
        return Diagnostic("syntax::unclosed-comment", start, "this comment has no closing `*/`")
    found = "the end of the query" if token.kind is Kind.END else f"`{printable(token.text[:40])}`"
    replacement = _replacement(token)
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
    return nearest(token.text, KEYWORDS) if token.kind is Kind.NAME else None


def miscased_keyword(token: Token) -> Diagnostic:
    keyword = token.text.lower()
    return Diagnostic(
        "syntax::keyword-case",
        token.span,
        "keywords are written in lower case",
        help=f"did you mean `{keyword}`?",
        fix=Fix(token.span, keyword),
    )


def empty_query() -> Diagnostic:
    advice = "start with a pattern, such as `match (p: Person) return p`"
    return Diagnostic("syntax::empty-query", Span(0, 0), "the query is empty", help=advice)


def invalid_string(span: Span, cause: str) -> Diagnostic:
    return Diagnostic(
        "syntax::invalid-string",
        span,
        cause,
        help=r"a string may use \" \\ \/ \b \f \n \r \t and \uXXXX",
    )


def number_too_large(span: Span) -> Diagnostic:
    message = f"a number may have at most {MAX_DIGITS:,} digits, and an exponent of at most that"
    return Diagnostic("syntax::number-too-large", span, message)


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
