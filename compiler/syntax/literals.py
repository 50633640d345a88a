"""Strings and numbers. Both syntaxes spell them as JSON does."""

import json
import re

from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.diagnostics.source import Span
from compiler.syntax import ast
from compiler.values.kinds import Scalar
from compiler.values.numbers import MAX_DIGITS, parse_number

CONSTANTS: dict[str, Scalar] = {"true": True, "false": False, "null": None}
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def string(span: Span, report: Report) -> ast.Literal | ast.Missing:
    try:
        value: str = json.loads(span.text, strict=False)
    except json.JSONDecodeError as error:
        start = span.start + span.text.rfind("\\", 0, error.pos + 1)
        report.add(_invalid_string(span.at(start, start + 2), "this is not an escape"))
        return ast.Missing(span)
    if UNSTORABLE.search(value):
        report.add(_invalid_string(span, "a string cannot hold NUL or half of a surrogate pair"))
        return ast.Missing(span)
    return ast.Literal(span, value)


def number(span: Span, text: str, report: Report) -> ast.Literal | ast.Missing:
    if (value := parse_number(text)) is not None:
        return ast.Literal(span, value)
    message = f"a number may have at most {MAX_DIGITS:,} digits when it is written out"
    report.add(Diagnostic("syntax::number-too-large", span, message))
    return ast.Missing(span)


def _invalid_string(span: Span, cause: str) -> Diagnostic:
    advice = r"a string may use \" \\ \/ \b \f \n \r \t and \uXXXX"
    return Diagnostic("syntax::invalid-string", span, cause, help=advice)


def unclosed_string(span: Span) -> Diagnostic:
    return Diagnostic(
        "syntax::unclosed-string", span, "this string has no closing quote on its line"
    )


def unclosed_comment(span: Span) -> Diagnostic:
    opening = span.at(span.start, span.start + 2)
    return Diagnostic("syntax::unclosed-comment", opening, "this comment has no closing `*/`")


def empty_query(span: Span) -> Diagnostic:
    advice = "start with a pattern, such as `match (p: Person) return p`"
    return Diagnostic("syntax::empty-query", span.at(0, 0), "the query is empty", help=advice)
