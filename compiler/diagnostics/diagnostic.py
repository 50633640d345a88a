"""A problem in a query. Codes are a contract; wording may change."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from compiler.diagnostics.source import Span

MAX_ERRORS = 100


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Label:
    """A further place that explains the main one."""

    span: Span
    text: str


@dataclass(frozen=True, slots=True)
class Fix:
    """An edit that a tool can apply as it stands."""

    span: Span
    replacement: str


@dataclass(frozen=True, slots=True)
class Diagnostic:
    code: str
    span: Span
    message: str
    help: str | None = None
    note: str | None = None
    labels: tuple[Label, ...] = ()
    fix: Fix | None = None
    severity: Severity = Severity.ERROR
    caption: str = ""
    """A few words to stand beside the main span."""
    pointer: str | None = None
    """In J-Expr, the JSON Pointer of the value that holds the span."""


class DiagnosticError(Exception):
    """Ends a stage that cannot go on."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic.message)
        self.diagnostic = diagnostic


class Report:
    """The diagnostics of one compilation, which all its stages add to."""

    def __init__(
        self, check_in: Callable[[], None] = lambda: None, is_lenient: bool = False
    ) -> None:
        self.check_in = check_in
        """Each stage calls it now and then. It raises if nobody waits for the outcome any more."""
        self.is_lenient = is_lenient
        """Whether to go on with what was read only in part, though that gives false errors."""
        self.diagnostics: list[Diagnostic] = []
        self.errors = 0

    def add(self, diagnostic: Diagnostic) -> None:
        if diagnostic.severity is Severity.ERROR:
            if self.errors == MAX_ERRORS and not self.is_lenient:
                message = f"checking stopped here, after {MAX_ERRORS} errors"
                raise DiagnosticError(
                    Diagnostic("limit::too-many-errors", diagnostic.span, message)
                )
            self.errors += 1
        self.diagnostics.append(diagnostic)
