"""The open documents. There is always one, and the window shows the current one."""

from functools import partial
from pathlib import Path

from psygnal import Signal, SignalInstance

from studio.model.document import Document


class Tabs:
    changed = Signal()
    """A tab has come, gone or moved, or says something else."""
    switched = Signal(object)
    """Another is current. It carries the one that was."""
    edited = Signal()
    checked = Signal()
    syntax_changed = Signal()
    """These three are the current document's. The last two also follow a switch."""

    def __init__(self) -> None:
        self.documents: list[Document] = []
        self.current = self._adopt(Document(), 0)

    def add(self, document: Document, *, keeps_current: bool = False) -> None:
        """It takes the place of the current one, if that has nothing of the user's."""
        last = self.current
        self._adopt(document, self.documents.index(last) + 1)
        if not (last.is_users_own or keeps_current):
            self.documents.remove(last)
        self.select(document)

    def restore(self, documents: list[Document], current: Document) -> None:
        self.documents = []
        for position, document in enumerate(documents):
            self._adopt(document, position)
        self.select(current)

    def select(self, document: Document) -> None:
        if document is not self.current:
            last, self.current = self.current, document
            self.changed.emit()
            self.switched.emit(last)
            self.syntax_changed.emit()
            self.checked.emit()

    def step(self, places: int) -> None:
        position = self.documents.index(self.current) + places
        self.select(self.documents[position % len(self.documents)])

    def move(self, start: int, end: int) -> None:
        self.documents.insert(end, self.documents.pop(start))
        self.changed.emit()

    def close(self, document: Document) -> None:
        position = self.documents.index(document)
        self.documents.remove(document)
        if not self.documents:
            self._adopt(Document(), 0)
        if document is self.current:
            self.select(self.documents[min(position, len(self.documents) - 1)])
        self.changed.emit()

    def holding(self, path: Path) -> Document | None:
        return next((each for each in self.documents if each.path == path), None)

    def _adopt(self, document: Document, position: int) -> Document:
        self.documents.insert(position, document)
        for own, passed in (
            (document.edited, self.edited),
            (document.saved, self.edited),  # its modules are now beside it
            (document.checked, self.checked),
            (document.syntax_changed, self.syntax_changed),
        ):
            own.connect(partial(self._pass_on, document, passed))
        document.edited.connect(self._relabel)
        document.saved.connect(self._relabel)
        return document

    def _pass_on(self, document: Document, signal: SignalInstance) -> None:
        if document is self.current:
            signal.emit()

    def _relabel(self) -> None:
        self.changed.emit()
