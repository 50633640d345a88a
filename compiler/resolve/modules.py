"""Users' modules. Each is a file of declarations, and is loaded once, when it is first named."""

from collections.abc import Callable, Collection

from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.diagnostics.source import Source, Span
from compiler.resolve import errors
from compiler.resolve.scope import ANYTHING, BROKEN
from compiler.resolve.surroundings import ModuleFiles, UnreadableFileError
from compiler.stdlib.module import Module, Name, Universe

MAX_IMPORT_DEPTH = 24


class Loader:
    def __init__(
        self,
        files: ModuleFiles | None,
        resolve: Callable[[Source], dict[Name, object]],
        report: Report,
    ) -> None:
        self.files, self._resolve, self._report = files, resolve, report
        self._loaded: dict[tuple[str, ...], UserModule] = {}
        self._loading: list[tuple[str, ...]] = []

    def load(self, path: tuple[str, ...], named_at: Span) -> Module:
        if path in self._loading:
            cycle = ["::".join(each) for each in self._loading[self._loading.index(path) :]]
            return self._broken(path, errors.import_cycle(named_at, cycle))
        if len(self._loading) == MAX_IMPORT_DEPTH:
            return self._broken(path, errors.imports_too_deep(named_at, MAX_IMPORT_DEPTH))
        if path not in self._loaded:
            self._loading.append(path)
            self._loaded[path] = self._read(path, named_at)
            self._loading.pop()
        return self._loaded[path]

    def close(self) -> None:
        """The modules refer to it, and a cycle would wait for the collector."""
        del self._resolve, self._loaded

    def _read(self, path: tuple[str, ...], named_at: Span) -> "UserModule":
        try:
            source = self.files.read(path) if self.files else None
        except UnreadableFileError as error:
            return self._broken(path, errors.unreadable_module(named_at, str(error)))
        return UserModule(path, self, self._resolve(source) if source else {})

    def _broken(self, path: tuple[str, ...], diagnostic: Diagnostic) -> "UserModule":
        self._report.add(diagnostic)
        return UserModule(path, self, {(universe, ANYTHING): BROKEN for universe in Universe})


class UserModule(Module):
    def __init__(self, path: tuple[str, ...], loader: Loader, items: dict[Name, object]) -> None:
        super().__init__("::".join(path) or "main", items)
        self._path, self._loader = path, loader

    def _inner_names(self) -> Collection[str]:
        return self._loader.files.names(self._path) if self._loader.files else ()

    def names(self, universe: Universe) -> list[str]:
        return [*self._inner_names()] if universe is Universe.MODULE else super().names(universe)

    def get(self, universe: Universe, name: str, named_at: Span) -> object:
        if universe is Universe.MODULE and name in self._inner_names():
            return self._loader.load((*self._path, name), named_at)
        return super().get(universe, name, named_at)
