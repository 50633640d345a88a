"""What can be wrong with a Quirrel query."""

from collections.abc import Collection
from dataclasses import replace

from compiler.diagnostics.diagnostic import Diagnostic, DiagnosticError, Fix, Label, Severity
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import counted, misspelt, shortened
from compiler.quirrel.events import Origin
from compiler.syntax.quirrel import tree


class MisfitError(DiagnosticError):
    """It spoils one expression, and the check goes on with the others."""


def refusal(code: str, span: Span, message: str, advice: str | None = None) -> MisfitError:
    return MisfitError(Diagnostic(f"quirrel::{code}", span, message, advice))


def not_found(noun: str, span: Span, name: str, known: Collection[str]) -> MisfitError:
    message = f"there is no {noun} `{shortened(name)}`"
    error = misspelt("quirrel::not-found", span, message, name, known, None)
    if error.fix:  # a path keeps its slashes, and a quoted name its quotes
        error = replace(error, fix=Fix(span, span.text.replace(name, error.fix.replacement)))
    return MisfitError(error)


def about_origins(
    code: str, span: Span, message: str, advice: str, *origins: Collection[Origin]
) -> MisfitError:
    firsts = (min(each, key=lambda origin: origin.span.start) for each in origins if each)
    words = ("one comes from here", "the other comes from here")
    labels = tuple(Label(origin.span, text) for origin, text in zip(firsts, words, strict=False))
    return MisfitError(Diagnostic(f"quirrel::{code}", span, message, advice, labels=labels))


def check_count(call: tree.Call, least: int, most: int) -> None:
    if not least <= len(call.arguments) <= most:
        wanted = counted(most if len(call.arguments) > most else least, "argument")
        message = f"`{call.name.text}` takes {wanted}, but is given {len(call.arguments)}"
        advice = None if call.arguments else "put the bracket right after the name"
        raise refusal("argument-count", call.span, message, advice)


def too_large(span: Span) -> DiagnosticError:
    message = "with its functions and unions written out, this is too large"
    note = "a definition that uses the one before it twice doubles at each step"
    return DiagnosticError(Diagnostic("limit::query-too-large", span, message, note=note))


def suffix_as_field(span: Span, path: str) -> Diagnostic:
    message, advice = "this reads a field of the file's events", "a path has no suffix"
    fix, severity = Fix(span, path), Severity.WARNING
    return Diagnostic("lint::suffix-as-field", span, message, advice, fix=fix, severity=severity)
