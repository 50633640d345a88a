"""What is drawn over the text: problems, a pair of brackets, and what a search has found."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QColor, QTextCharFormat
from PySide6.QtWidgets import QTextEdit

from compiler.assist.editing import matching_brackets
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from studio.model.document import span_in_query
from studio.ui.appearance import Appearance
from studio.ui.editor.editor import Editor

MOST_PROBLEMS = 200
_MOST_FOUND = 500
_BRACKET_PAUSE_MILLISECONDS = 200
_Selection = QTextEdit.ExtraSelection


class Marks(QObject):
    def __init__(self, editor: Editor, appearance: Appearance) -> None:
        super().__init__(editor)
        self._editor, self._appearance = editor, appearance
        self.problems: list[tuple[_Selection, Diagnostic]] = []
        self.brackets: list[_Selection] = []
        self._found: list[_Selection] = []
        # Matching reads the whole text, which no keystroke should wait for.
        self._pause = QTimer(self, singleShot=True, interval=_BRACKET_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._match_brackets)
        editor.cursorPositionChanged.connect(self._pause.start)
        editor.query.checked.connect(self._underline)
        appearance.changed.connect(self._underline)
        appearance.changed.connect(self._pause.start)

    def problems_at(self, position: int) -> list[Diagnostic]:
        """At one of Qt's positions."""
        return [
            problem
            for mark, problem in self.problems
            if mark.cursor.selectionStart() <= position <= mark.cursor.selectionEnd()
        ]

    def show_found(self, places: Sequence[tuple[int, int]]) -> None:
        style, tint = QTextCharFormat(), QColor(self._appearance.theme.warning)
        tint.setAlpha(70)
        style.setBackground(tint)
        self._found = [self._mark(*place, style) for place in places[:_MOST_FOUND]]
        self._show()

    def _underline(self) -> None:
        query, theme = self._editor.query, self._appearance.theme
        if (compilation := query.compilation) is None or compilation.source.text != query.text:
            return
        self.problems, lines = [], {}
        for problem in compilation.diagnostics[:MOST_PROBLEMS] if query.text.strip() else ():
            if span := span_in_query(problem, compilation.source):
                style, colour = QTextCharFormat(), theme.of_severity(problem.severity)
                style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
                style.setUnderlineColor(QColor(colour))
                self.problems.append((self._mark(*_visible(span), style), problem))
                lines[span.position[0]] = colour
        self._editor.gutter.mark(lines)
        self._show()

    def _match_brackets(self) -> None:
        query, theme, style = self._editor.query, self._appearance.theme, QTextCharFormat()
        pair = matching_brackets(query.text, self._editor.offset, query.syntax) or ()
        if None in pair:
            style.setForeground(QColor(theme.error))
        style.setBackground(QColor(theme.selection))
        self.brackets = [self._mark(at, at + 1, style) for at in pair if at is not None]
        self._show()

    def _mark(self, start: int, end: int, style: QTextCharFormat) -> _Selection:
        mark = _Selection()
        mark.cursor, mark.format = self._editor.cursor_over(start, end), style
        return mark

    def _show(self) -> None:
        underlines = (mark for mark, _ in self.problems)
        self._editor.setExtraSelections([*self._found, *self.brackets, *underlines])


def _visible(span: Span) -> tuple[int, int]:
    """Something that is missing is shown on the character before its place."""
    return span.start if span.start < span.end else max(span.start - 1, 0), span.end
