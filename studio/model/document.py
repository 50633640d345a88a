"""The query being edited."""

from pathlib import Path

from psygnal import Signal

from compiler.diagnostics.source import Source
from compiler.pipeline import Compilation
from studio.files import read_text, replacing


class Document:
    edited = Signal()
    replaced = Signal()
    """The text came from somewhere other than the editor. `edited` follows."""
    displaced = Signal()
    """What was replaced had changes that were not saved."""
    checked = Signal()
    saved = Signal()

    def __init__(self) -> None:
        self.text = ""
        self.path: Path | None = None
        self.baseline = ""
        """The text as it was opened or last saved."""
        self.compilation: Compilation | None = None

    @property
    def source(self) -> Source:
        return Source(self.path.name if self.path else "query", self.text)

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
            self.edited.emit()

    def replace(self, text: str, path: Path | None = None, baseline: str | None = None) -> None:
        if self.modified and self.text.strip():
            self.displaced.emit()
        self.text, self.path = text, path
        self.baseline = text if baseline is None else baseline
        self.replaced.emit()
        self.edited.emit()

    def open(self, path: Path) -> None:
        self.replace(read_text(path), path)

    def save(self, path: Path) -> None:
        with replacing(path) as stream:
            stream.write(self.text.encode(errors="replace"))
        self.path, self.baseline = path, self.text
        self.saved.emit()

    def receive(self, compilation: Compilation) -> None:
        """Diagnostics for a text that has been edited since are dropped."""
        if compilation.source.text == self.text:
            self.compilation = compilation
            self.checked.emit()
