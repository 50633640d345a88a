"""What a library function may ask of the machine that runs it, and how it fails."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeAlias

from compiler.ontology.ontology import Ontology
from compiler.temporal.instants import Instant
from compiler.values.kinds import Unprintable, Value


class EvaluationError(Exception):
    """The machine makes a diagnostic of it, at the call that raised it."""

    def __init__(self, code: str, message: str, advice: str | None = None) -> None:
        super().__init__(message)
        self.code, self.advice = code, advice


class Element(NamedTuple):
    """One row of a stream, at one instant."""

    bindings: tuple[int, ...]
    """The store's numbers of the entities that its patterns bound."""
    value: Value


Stage: TypeAlias = Callable[["Run", Element], Iterable[Element]]


@dataclass(frozen=True, slots=True, eq=False)
class Stream(Unprintable):
    """A value of the type `Graph<T>`. It reads nothing until its elements are asked for."""

    source: object
    """The machine's own."""
    stages: tuple[Stage, ...] = ()

    def __str__(self) -> str:
        return "<stream>"

    def then(self, stage: Stage) -> "Stream":
        return Stream(self.source, (*self.stages, stage))


class Run(Protocol):
    @property
    def now(self) -> Instant: ...

    @property
    def ontology(self) -> Ontology: ...

    def spend(self, steps: int) -> None:
        """To be called before work that is more than a step. It raises when there are too many."""

    def measure(self, value: Value) -> None:
        """Spends a step on each part of a value that is about to be walked."""

    def call(self, function: Value, *arguments: Value) -> Value: ...

    def elements(self, stream: Stream) -> Iterable[Element]:
        """Those that hold at the instant being evaluated."""
