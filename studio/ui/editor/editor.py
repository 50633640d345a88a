"""The text of the query, with its problems underlined."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QHelpEvent,
    QKeyEvent,
    QResizeEvent,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QToolTip

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from studio.model.document import Document, span_in_query
from studio.ui.appearance import Appearance
from studio.ui.editor.gutter import Gutter
from studio.ui.editor.highlighter import Highlighter
from studio.ui.text import tooltip, utf16_length

MOST_PROBLEMS = 200


class Editor(QPlainTextEdit):
    def __init__(self, query: Document, appearance: Appearance) -> None:
        super().__init__(placeholderText="match (entity) return entity")
        self.setAccessibleName("Query")
        self._query, self._appearance = query, appearance
        self._underlined: list[tuple[QTextCursor, Diagnostic]] = []
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.font().pointSizeF())
        self.setFont(font)
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        self._gutter = Gutter(self)
        self._gutter.fit()
        self._highlighter = Highlighter(self.document(), query)
        self._recolour()

        self.textChanged.connect(self._forward_edit)
        self.blockCountChanged.connect(self._gutter.fit)
        query.replaced.connect(self._show_text)
        query.checked.connect(self._underline)
        appearance.changed.connect(self._recolour)

    def reveal(self, span: Span) -> None:
        self.setTextCursor(self._cursor(span))
        self.ensureCursorVisible()
        self.setFocus()

    def _forward_edit(self) -> None:
        # `toPlainText` would turn a no-break space in a string into a space.
        self._query.edit(self.document().toRawText().replace("\u2029", "\n"))

    def _show_text(self) -> None:
        """As one edit, so that Undo brings back what was there."""
        text, cursor = self._query.text, self.textCursor()
        cursor.beginEditBlock()
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.insertText(text)
        cursor.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)
        self._underlined = []
        self.setExtraSelections([])

    def _recolour(self) -> None:
        self._highlighter.set_colours(self._appearance.theme.syntax)
        self._underline()

    def _underline(self) -> None:
        compilation, theme = self._query.compilation, self._appearance.theme
        if compilation is None or compilation.source.text != self._query.text:
            return
        found = compilation.diagnostics[:MOST_PROBLEMS] if self._query.text.strip() else ()
        places = [
            (span, each) for each in found if (span := span_in_query(each, compilation.source))
        ]
        self._underlined = [(self._cursor(_visible(span)), each) for span, each in places]
        selections, marks = [], {}
        for (span, _), (cursor, diagnostic) in zip(places, self._underlined, strict=True):
            colour = theme.of_severity(diagnostic.severity)
            style = QTextCharFormat()
            style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            style.setUnderlineColor(QColor(colour))
            selection = QTextEdit.ExtraSelection()
            selection.cursor, selection.format = cursor, style
            selections.append(selection)
            marks[span.position[0]] = colour
        self.setExtraSelections(selections)
        self._gutter.mark(marks)

    def _cursor(self, span: Span) -> QTextCursor:
        cursor, text = self.textCursor(), self._query.text
        cursor.setPosition(utf16_length(text[: span.start]))
        cursor.setPosition(utf16_length(text[: span.end]), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # With Shift, Qt would insert a line separator that is no line to the compiler.
            self.insertPlainText("\n")
            self.ensureCursorVisible()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._gutter.fit()

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        position = self.cursorForPosition(event.pos()).position()
        lines = [
            line
            for cursor, diagnostic in self._underlined
            if cursor.selectionStart() <= position <= cursor.selectionEnd()
            for line in (diagnostic.message, diagnostic.help)
            if line
        ]
        QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)) if lines else "", self)
        return True


def _visible(span: Span) -> Span:
    """Something that is missing is shown on the character before its place."""
    return span if span.start < span.end else span.at(max(span.start - 1, 0), span.end)
