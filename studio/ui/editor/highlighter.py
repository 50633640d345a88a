"""Colours the text with the compiler's own lexer."""

from PySide6.QtGui import QColor, QSyntaxHighlighter, QTextCharFormat, QTextDocument

from compiler.stdlib.library import PRELUDE
from compiler.syntax.hql.lexer import Kind, Token, tokenize
from studio.model.theme import SyntaxColours
from studio.ui.text import utf16_length

_IN_COMMENT = 1
_LONGEST_LINE = 5_000
_ROLES = {
    Kind.COMMENT: "comment",
    Kind.OPEN_COMMENT: "comment",
    Kind.STRING: "string",
    Kind.OPEN_STRING: "string",
    Kind.NUMBER: "number",
    Kind.KEYWORD: "keyword",
}


class Highlighter(QSyntaxHighlighter):
    def __init__(self, document: QTextDocument) -> None:
        super().__init__(document)
        self._formats: dict[str, QTextCharFormat] = {}

    def set_colours(self, colours: SyntaxColours) -> None:
        for role in colours.__struct_fields__:
            self._formats[role] = QTextCharFormat()
            self._formats[role].setForeground(QColor(getattr(colours, role)))
        self.rehighlight()

    def highlightBlock(self, text: str) -> None:
        opening = "/*" if self.previousBlockState() == _IN_COMMENT else ""
        line = opening + text[:_LONGEST_LINE]
        previous = None
        for token in tokenize(line):
            if style := self._formats.get(_role(token, previous)):
                start, end = (
                    utf16_length(line[len(opening) : offset])
                    for offset in (token.span.start, token.span.end)
                )
                self.setFormat(start, end - start, style)
            previous = token
        self.setCurrentBlockState(
            _IN_COMMENT if previous and previous.kind is Kind.OPEN_COMMENT else 0
        )


def _role(token: Token, previous: Token | None) -> str:
    if token.kind not in (Kind.NAME, Kind.QUOTED_NAME):
        return _ROLES.get(token.kind, "")
    before = previous.text if previous else ""
    if before == ".":
        return "property"
    if before == ":" and not token.text[0].islower():
        return "type"
    return "keyword" if token.text in PRELUDE else ""
