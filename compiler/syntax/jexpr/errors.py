"""What can be wrong with J-Expr text."""

from collections.abc import Collection

from compiler.diagnostics.diagnostic import Diagnostic, Fix, Label, Severity
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import listing, nearest, printable, shortened
from compiler.syntax.hql.lexer import Token


def _quoted(text: str) -> str:
    return f"`{printable(shortened(text, 40))}`"


def unexpected(token: Token, expected: str, opened: Span | None = None) -> Diagnostic:
    return Diagnostic(
        "syntax::unexpected-token",
        token.span,
        f"expected {expected}, found {_quoted(token.text)}",
        labels=(Label(opened, "opened here"),) if opened else (),
    )


def not_json(token: Token) -> Diagnostic:
    is_name = token.text.isidentifier()
    return Diagnostic(
        "jexpr::not-json",
        token.span,
        f"{_quoted(token.text)} is not a JSON value",
        help=f'a name is written in double quotes: `"{token.text}"`' if is_name else None,
        fix=Fix(token.span, f'"{token.text}"') if is_name else None,
    )


def text_after_the_end(token: Token) -> Diagnostic:
    return Diagnostic(
        "jexpr::expected-eof",
        token.span,
        f"the program has ended, but {_quoted(token.text)} follows",
        note="a program is one expression",
    )


def unclosed_bracket(opened: Span, last: Span) -> Diagnostic:
    return Diagnostic(
        "jexpr::unexpected-eof",
        last.at(last.end, last.end),
        f"the text ends before this `{opened.text}` is closed",
        labels=(Label(opened, "opened here"),),
    )


def stray_comma(span: Span, is_leading: bool) -> Diagnostic:
    code = "jexpr::leading-comma" if is_leading else "jexpr::consecutive-comma"
    return Diagnostic(
        code, span, "no item stands before this comma", "remove it", fix=Fix(span, "")
    )


def trailing_comma(span: Span) -> Diagnostic:
    return Diagnostic(
        "jexpr::trailing-comma",
        span,
        "plain JSON allows no comma after the last item",
        help="remove it",
        fix=Fix(span, ""),
        severity=Severity.WARNING,
    )


def missing_comma(previous: Span) -> Diagnostic:
    end = previous.at(previous.end, previous.end)
    message = "items are separated by commas"
    return Diagnostic(
        "jexpr::missing-comma", end, message, caption="add `,` here", fix=Fix(end, ",")
    )


def bare_literal(span: Span) -> Diagnostic:
    wrapped = f'{{"#literal": {span.text}}}'
    return Diagnostic(
        "jexpr::bare-literal",
        span,
        f"{_quoted(span.text)} is not an expression on its own",
        help=f"write `{shortened(wrapped)}`",
        fix=Fix(span, wrapped),
    )


def empty_call(span: Span) -> Diagnostic:
    return Diagnostic(
        "jexpr::empty-call",
        span,
        "an array is a call, so it needs something to call",
        help='an empty list is `{"#list": []}`',
    )


def invalid_string(span: Span, expected: str, found: str, as_text: Span | None) -> Diagnostic:
    """`as_text` is the whole string, if it may have been meant as text."""
    wrapped = as_text and f'{{"#literal": {as_text.text}}}'
    advice = f"a bare string is a name; text is `{shortened(wrapped)}`" if wrapped else None
    if as_text and found in ("|", "&"):
        advice = f'outside `#type` and angle brackets, that is written `["{found}", "A", "B"]`'
    return Diagnostic(
        "jexpr::invalid-expression",
        span,
        f"expected {expected}, found {_quoted(found) if found else 'the end of the string'}",
        help=advice,
    )


def invalid_identifier(span: Span, text: str, cause: str) -> Diagnostic:
    message = f"{_quoted(text)} is not an identifier"
    return Diagnostic("jexpr::invalid-identifier", span, message, note=cause)


def arguments_on_module(span: Span) -> Diagnostic:
    message = "only the last part of a path can take type arguments"
    return Diagnostic("jexpr::generic-arguments-in-module", span, message)


def several_labels(span: Span) -> Diagnostic:
    return Diagnostic(
        "jexpr::labelled-argument-length",
        span,
        "a labelled argument is an object with one entry",
        help="give each argument an object of its own",
    )


def misplaced_label(span: Span) -> Diagnostic:
    return Diagnostic("jexpr::misplaced-label", span, "only an argument of a call can have a label")


def unknown_key(span: Span, key: str, known: Collection[str]) -> Diagnostic:
    suggestion = nearest(key, known)
    return Diagnostic(
        "jexpr::unknown-key",
        span,
        f"{_quoted(key)} is not a key that this object can have",
        help=f"did you mean `{suggestion}`?"
        if suggestion
        else f"it can have {listing(known, 'or')}",
        fix=Fix(span, f'"{suggestion}"') if suggestion else None,
    )


def duplicate_key(span: Span, first: Span) -> Diagnostic:
    return Diagnostic(
        "jexpr::duplicate-key",
        span,
        f"this object already has {first.text}",
        note="an object is one kind of value, with at most one `#type`",
        labels=(Label(first, "given here"),),
    )


def no_main_key(span: Span, main_keys: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "jexpr::missing-key",
        span,
        "this object does not say what value it is",
        help=f"add one of {listing(main_keys, 'or')}",
    )


def wrong_content(span: Span, key: str, expected: str) -> Diagnostic:
    return Diagnostic("jexpr::invalid-content", span, f"`{key}` takes {expected}")


def invalid_entry(span: Span) -> Diagnostic:
    message = "an entry of a `#dict` is an array of two items: a key and a value"
    return Diagnostic("jexpr::invalid-dict-entry", span, message)
