"""A query, with all that it is run with apart from the graph and the axes."""

import os
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from compiler.diagnostics.source import Source, Syntax
from compiler.ontology.ontology import Ontology
from compiler.pipeline import Compilation, compile_query
from compiler.plan.inputs import GivenInputs
from compiler.resolve.surroundings import DataFiles, Surroundings, UnreadableFileError
from compiler.syntax.limits import MAX_BYTES
from studio.engine.threads import CheckIn
from studio.errors import StudioError
from studio.files import read_text

SUFFIXES = {
    ".hql": Syntax.HQL,
    ".jsonc": Syntax.JEXPR,
    ".json": Syntax.JEXPR,
    ".qrl": Syntax.QUIRREL,
}


def syntax_of(path: Path | None) -> Syntax:
    return SUFFIXES.get(path.suffix.lower() if path else "", Syntax.HQL)


def read_query(path: Path) -> str:
    """Of a file that is far too long, only enough is read for the compiler to refuse it."""
    return read_text(path, most_bytes=8 * MAX_BYTES)


@dataclass(frozen=True)
class Query:
    source: Source
    folder: Path | None = None
    """Where its modules are."""
    inputs: GivenInputs = field(default_factory=GivenInputs)
    data: DataFiles | None = None
    """The files that Quirrel's paths may name."""

    def surroundings(self, ontology: Callable[[], Ontology], check_in: CheckIn) -> Surroundings:
        modules = ModuleFolder(self.folder) if self.folder else None
        return Surroundings(ontology, modules, check_in, self.data)


class ModuleFolder:
    """`a::b` is `a/b.hql`. Only what a listing shows is read, so no path leaves the folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._listing = cache(self._list)

    def _list(self, path: tuple[str, ...]) -> dict[str, bool]:
        """The name of each module there, and whether it has a file."""
        try:
            entries = list(os.scandir(self._folder.joinpath(*path)))
            folders = {entry.name: False for entry in entries if entry.is_dir()}
            files = (each.name for each in entries if each.name.endswith(".hql") and each.is_file())
            found = folders | {name.removesuffix(".hql"): True for name in files}
        except OSError:
            return {}
        return {name: has_file for name, has_file in found.items() if name.isidentifier()}

    def names(self, path: tuple[str, ...]) -> Collection[str]:
        return self._listing(path).keys()

    def read(self, path: tuple[str, ...]) -> Source | None:
        if not self._listing(path[:-1])[path[-1]]:
            return None
        file = self._folder.joinpath(*path[:-1], f"{path[-1]}.hql")
        try:
            return Source(str(file), read_query(file))
        except StudioError as error:
            raise UnreadableFileError(str(error)) from None


def compile_with(query: Query, ontology: Callable[[], Ontology], check_in: CheckIn) -> Compilation:
    return compile_query(query.source, query.surroundings(ontology, check_in), query.inputs)
