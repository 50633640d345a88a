"""What the machine needs from outside. All reads see one state of the store."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from compiler.ontology.ontology import Ontology
from compiler.plan.operators import Request
from compiler.temporal.instants import Instant
from compiler.temporal.intervals import IntervalSet


class Batch(NamedTuple):
    columns: Sequence[Sequence[Any]]
    """One for each of the read's outputs."""
    during: Sequence[IntervalSet]
    pieces: int
    """The combinations of versions behind these rows."""


class Host(Protocol):
    def ontology(self) -> Ontology: ...

    def known_from(self, url: str) -> Instant:
        """The transaction time from which the store has had a type."""

    def read(self, request: Request) -> Iterator[Batch]:
        """It may be left unfinished, and other reads may come between its batches."""

    def check_in(self) -> None:
        """Called now and then. It raises if nobody waits for the answer any more."""
