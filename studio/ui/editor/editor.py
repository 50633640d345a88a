"""The text of one document. Its undo history is the document's only one."""

from collections.abc import Iterable

from PySide6.QtCore import QMimeData, QPoint, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QResizeEvent, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from compiler.assist import editing
from compiler.assist.edits import Edit, difference
from studio.model.document import Document
from studio.ui.appearance import Appearance
from studio.ui.editor.gutter import Gutter
from studio.ui.editor.highlighter import Highlighter
from studio.ui.text import code_font, code_points, utf16_length

_Key = Qt.Key


class Editor(QPlainTextEdit):
    """Its own methods count in code points, as the compiler does."""

    def __init__(self, query: Document, appearance: Appearance) -> None:
        super().__init__(query.text)
        self.setPlaceholderText(
            "Type a query, such as: match (x) return x\nOr draw one in the Builder."
        )
        self.setAccessibleName("Query")
        self.setAccessibleDescription("Ctrl+Space completes, and F6 moves to the next panel.")
        self.query, self._appearance = query, appearance
        self.setFont(code_font(self.font()))
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        self.gutter = Gutter(self)
        self.gutter.fit()
        self._highlighter = Highlighter(self.document())
        self._recolour()

        self.document().contentsChange.connect(self._forward_edit)
        self.blockCountChanged.connect(self.gutter.fit)
        query.replaced.connect(self._show_text)
        query.syntax_changed.connect(self._recolour_soon)
        appearance.changed.connect(self._recolour)

    @property
    def selection(self) -> tuple[int, int]:
        cursor, text = self.textCursor(), self.query.text
        return code_points(text, cursor.selectionStart()), code_points(text, cursor.selectionEnd())

    @property
    def offset(self) -> int:
        return code_points(self.query.text, self.textCursor().position())

    def offset_at(self, point: QPoint) -> int:
        return code_points(self.query.text, self.cursorForPosition(point).position())

    def cursor_over(self, start: int, end: int) -> QTextCursor:
        cursor, text = QTextCursor(self.document()), self.query.text
        cursor.setPosition(utf16_length(text[:start]))
        cursor.setPosition(utf16_length(text[:end]), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def select(self, start: int, end: int) -> None:
        self.setTextCursor(self.cursor_over(start, end))

    def apply(self, edits: Iterable[Edit]) -> None:
        """As one step to undo."""
        cursor, text = QTextCursor(self.document()), self._text()
        cursor.beginEditBlock()
        for start, end, replacement in sorted(edits, reverse=True):
            cursor.setPosition(utf16_length(text[:start]))
            cursor.setPosition(utf16_length(text[:end]), QTextCursor.MoveMode.KeepAnchor)
            cursor.insertText(replacement)
        cursor.endEditBlock()

    def toggle_comment(self) -> None:
        self.apply(editing.toggle_comment(self.query.text, *self.selection, self.query.syntax))

    def _text(self) -> str:
        # `toPlainText` would turn a no-break space in a string into a space.
        return self.document().toRawText().replace("\u2029", "\n")

    def _forward_edit(self) -> None:
        self.query.edit(self._text())

    def _show_text(self) -> None:
        self.apply([difference(self._text(), self.query.text)])

    def _recolour_soon(self) -> None:
        """Undo changes the syntax while Qt is still in the midst of the edit."""
        QTimer.singleShot(0, self, self._recolour)

    def _recolour(self) -> None:
        self._highlighter.set_look(self.query.syntax, self._appearance.theme.syntax)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text, key = self.query.text, event.key()
        if key in (_Key.Key_Return, _Key.Key_Enter):
            # With Shift too: Qt would insert a line separator that is no line to the compiler.
            edit, place = editing.line_break(text, *self.selection, self.query.syntax)
            self.apply([edit])
            self.select(place, place)
        elif key == _Key.Key_Tab and not self.textCursor().hasSelection():
            self.insertPlainText(editing.INDENT)
        elif key in (_Key.Key_Tab, _Key.Key_Backtab):
            self.apply(editing.shift(text, *self.selection, inwards=key == _Key.Key_Tab))
        else:
            super().keyPressEvent(event)

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        """A file that is dropped is the window's to open."""
        is_file = any(url.isLocalFile() for url in source.urls())
        return not is_file and super().canInsertFromMimeData(source)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.gutter.fit()
