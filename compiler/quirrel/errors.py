"""What can be wrong with a Quirrel query. The first error ends the check."""

from collections.abc import Collection

from compiler.diagnostics.diagnostic import Diagnostic, DiagnosticError, Label
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import misspelt, shortened
from compiler.quirrel.events import Events


def refusal(code: str, span: Span, message: str, advice: str | None = None) -> DiagnosticError:
    return DiagnosticError(Diagnostic(f"quirrel::{code}", span, message, advice))


def not_found(noun: str, span: Span, name: str, known: Collection[str]) -> DiagnosticError:
    message = f"there is no {noun} `{shortened(name)}`"
    return DiagnosticError(misspelt("quirrel::not-found", span, message, name, known, None))


def about_origins(
    code: str, span: Span, message: str, advice: str, *sets: Events
) -> DiagnosticError:
    firsts = (min(each.origins, key=lambda o: o.span.start) for each in sets if each.origins)
    words = ("one comes from here", "the other comes from here")
    labels = tuple(Label(origin.span, text) for origin, text in zip(firsts, words, strict=False))
    return DiagnosticError(Diagnostic(f"quirrel::{code}", span, message, advice, labels=labels))
