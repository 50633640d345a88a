"""A query that is being edited."""

from collections.abc import Mapping
from pathlib import Path

from psygnal import Signal

from compiler.check.typing import InputDeclaration
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Source, Span, Syntax
from compiler.pipeline import Compilation
from compiler.plan.inputs import GivenInputs
from studio.engine.query import Query
from studio.files import replacing
from studio.formats.data_folder import DataFolder
from studio.model.timeline import TimeSettings

_NO_INPUTS = GivenInputs(typed={})


class Document:
    edited = Signal()
    """The text, its syntax or the value of an input has changed."""
    syntax_changed = Signal()
    replaced = Signal()
    """The text came from somewhere other than the editor. `edited` follows."""
    checked = Signal()
    saved = Signal()

    def __init__(
        self, text: str = "", syntax: Syntax = Syntax.HQL, path: Path | None = None, name: str = ""
    ) -> None:
        self.text, self.syntax, self.path = text, syntax, path
        self.name = name
        """What its tab says until it is in a file."""
        self.baseline = text
        """The text as it was opened or last saved."""
        self.folder = path and path.parent
        """Where its modules are. A query that has never been in a file has none."""
        self.data_folder: Path | None = None
        """Where Quirrel's files are."""
        self.time: TimeSettings | None = None
        """As they were when another tab was chosen."""
        self.is_on_example: bool | None = None
        """Whether it is a query of the example graph. None until it has met a graph."""
        self.inputs = _NO_INPUTS
        self.declared_inputs: Mapping[str, InputDeclaration] = {}
        """As of the last text that left no doubt."""
        self.compilation: Compilation | None = None
        self._conversion: dict[str, tuple[Syntax, Path | None]] = {}
        """The texts before and after the last change of syntax, so that Undo takes that back."""

    @property
    def query(self) -> Query:
        source = Source(self.path.name if self.path else "query", self.text, self.syntax)
        data = DataFolder(self.data_folder) if self.data_folder else None
        return Query(source, self.folder, self.inputs, data)

    @property
    def title(self) -> str:
        return self.path.name if self.path else self.name or "Query"

    @property
    def typed_inputs(self) -> dict[str, str]:
        """As the form shows them."""
        shown = {name: self.inputs.as_typed(each) for name, each in self.declared_inputs.items()}
        return {name: text for name, text in {**(self.inputs.typed or {}), **shown}.items() if text}

    @property
    def modified(self) -> bool:
        return self.text != self.baseline

    @property
    def is_users_own(self) -> bool:
        """False for an example or a starter query that nobody has touched."""
        return self.modified or self.path is not None

    def edit(self, text: str) -> None:
        if text != self.text:
            self.text = text
            syntax, self.path = self._conversion.get(text, (self.syntax, self.path))
            self.read_as(syntax)

    def read_as(self, syntax: Syntax) -> None:
        if syntax is not self.syntax:
            self.syntax = syntax
            self.syntax_changed.emit()
        self.edited.emit()

    def use_data_in(self, folder: Path) -> None:
        self.data_folder = folder
        self.edited.emit()

    def set_input(self, name: str, text: str) -> None:
        """An empty text leaves the input to its default."""
        self.inputs = self.inputs.with_typed(name, text)
        self.edited.emit()

    def preset_inputs(self, texts: Mapping[str, str]) -> None:
        self.inputs = GivenInputs(texts, typed={})
        self.edited.emit()

    def rewrite(self, text: str, syntax: Syntax | None = None) -> None:
        """As one step to undo. In another syntax it no longer belongs in its file."""
        syntax = syntax or self.syntax
        path = self.path if syntax is self.syntax else None
        both = {self.text: (self.syntax, self.path), text: (syntax, path)}
        self._conversion = both if syntax is not self.syntax else {}
        self.text, self.path = text, path
        self.replaced.emit()
        self.read_as(syntax)

    def save(self, path: Path) -> None:
        with replacing(path) as stream:
            stream.write(self.text.encode(errors="replace"))
        self.path, self.folder, self.baseline, self._conversion = path, path.parent, self.text, {}
        self.saved.emit()

    def receive(self, query: Query, compilation: Compilation) -> bool:
        """Diagnostics for a query that has been edited since are dropped."""
        if query != self.query:
            return False
        self.compilation = compilation
        if compilation.inputs is not None or not self.text.strip():
            self.declared_inputs = compilation.inputs or {}
        self.checked.emit()
        return True


def place_of(span: Span, query: Source) -> str:
    """`3:14`, after the file's name if that is a module."""
    line, column = span.position
    return (
        f"{line}:{column}"
        if span.source == query
        else f"{Path(span.source.name).name}:{line}:{column}"
    )


def span_in_query(diagnostic: Diagnostic, query: Source) -> Span | None:
    """An error in a module may still have a label in the query."""
    spans = (diagnostic.span, *(label.span for label in diagnostic.labels))
    return next((span for span in spans if span.source == query), None)
