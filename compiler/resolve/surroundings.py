"""What a query can name that is not in its text. The compiler reads no file and no database."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from compiler.diagnostics.source import Source
from compiler.ontology.ontology import Ontology
from compiler.values.kinds import Json


class UnreadableFileError(Exception):
    pass


class ModuleFiles(Protocol):
    def names(self, path: tuple[str, ...]) -> Collection[str]:
        """The modules directly inside one. The empty path is the package `main`."""

    def read(self, path: tuple[str, ...]) -> Source | None:
        """None for a module that only holds others. It may raise `UnreadableFileError`."""


class DataFiles(Protocol):
    """Quirrel's files. A name has slashes between its folders, and no suffix."""

    def names(self) -> Collection[str]: ...

    def has(self, name: str) -> bool: ...

    def read(self, name: str, check_in: Callable[[], None]) -> Sequence[Json]:
        """It may raise `UnreadableFileError`."""


@dataclass(frozen=True)
class Surroundings:
    ontology: Callable[[], Ontology] = Ontology
    """Called at most once, and only for a query that touches the graph."""
    modules: ModuleFiles | None = None
    check_in: Callable[[], None] = field(default=lambda: None)
    """It is called now and then, and may raise to end the work."""
    data: DataFiles | None = None
