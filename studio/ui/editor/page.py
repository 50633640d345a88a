"""An editor with all that helps it."""

from studio.model.assistant import Assistant
from studio.model.document import Document
from studio.ui.appearance import Appearance
from studio.ui.editor.completer import Completer
from studio.ui.editor.editor import Editor
from studio.ui.editor.hints import Hints
from studio.ui.editor.marks import Marks


class Page:
    def __init__(self, document: Document, assistant: Assistant, appearance: Appearance) -> None:
        self.editor = Editor(document, appearance)
        self.marks = Marks(self.editor, appearance)
        self.hints = Hints(self.editor, self.marks, assistant)
        self.completer = Completer(self.editor, assistant)
