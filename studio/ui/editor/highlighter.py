"""Colours the text."""

from PySide6.QtGui import QColor, QSyntaxHighlighter, QTextCharFormat, QTextDocument

from compiler.assist.colouring import ROLES, colour_line
from compiler.diagnostics.source import Syntax
from studio.model.theme import SyntaxColours
from studio.ui.text import utf16_length

_IN_COMMENT = 1


class Highlighter(QSyntaxHighlighter):
    def __init__(self, document: QTextDocument) -> None:
        super().__init__(document)
        self._syntax = Syntax.HQL
        self._formats = {role: QTextCharFormat() for role in ROLES}

    def set_look(self, syntax: Syntax, colours: SyntaxColours) -> None:
        self._syntax = syntax
        for role, style in self._formats.items():
            style.setForeground(QColor(getattr(colours, role)))
        self.rehighlight()

    def highlightBlock(self, text: str) -> None:
        runs, is_open = colour_line(text, self._syntax, self.previousBlockState() == _IN_COMMENT)
        for start, end, role in runs:
            self.setFormat(
                utf16_length(text[:start]), utf16_length(text[start:end]), self._formats[role]
            )
        self.setCurrentBlockState(_IN_COMMENT if is_open else 0)
