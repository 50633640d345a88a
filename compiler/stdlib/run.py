"""What a library function may ask of the machine that runs it, and how it fails."""

from collections.abc import Iterable
from typing import Protocol

from compiler.ontology.ontology import Ontology
from compiler.temporal.instants import Instant
from compiler.values.kinds import Value


class EvaluationError(Exception):
    """The machine makes a diagnostic of it, at the call that raised it."""

    def __init__(self, code: str, message: str, advice: str | None = None) -> None:
        super().__init__(message)
        self.code, self.advice = code, advice


class Run(Protocol):
    @property
    def now(self) -> Instant: ...

    @property
    def ontology(self) -> Ontology: ...

    def spend(self, steps: int) -> None:
        """To be called before work that is more than a step. It raises when there are too many."""

    def allow(self, rows: int) -> None:
        """Adds the steps that so many rows from outside earn."""

    def measure(self, value: Value) -> None:
        """Spends a step on each part of a value that is about to be walked."""

    def call(self, function: Value, *arguments: Value) -> Value: ...

    def elements(self, stream: Value) -> Iterable[Value]:
        """Those that hold at the instant being evaluated."""
