"""A plan as a tree."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from compiler.diagnostics.source import Span
from compiler.sqltext.fragments import Statement


class Place(StrEnum):
    VM = "VM"
    POSTGRESQL = "PostgreSQL"


@dataclass(frozen=True, slots=True)
class Step:
    title: str
    place: Place
    reason: str | None = None
    """Why it runs there. None within a statement."""
    details: tuple[str, ...] = ()
    span: Span | None = None
    estimated_rows: int | None = None
    rows: int | None = None
    """In all its runs, like the estimate. None if it never ran."""
    seconds: float | None = None
    """With that of its children."""
    runs: int = 0
    estimated_cost: float | None = None
    """In PostgreSQL's own units."""
    statement: Statement | None = None
    children: "tuple[Step, ...]" = ()

    def walk(self) -> Iterator["Step"]:
        yield self
        for child in self.children:
            yield from child.walk()
