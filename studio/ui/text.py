"""Users' text stays text in Qt."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QLabel

from compiler.diagnostics.wording import printable, shortened


def plain_label(text: str = "", tone: str | None = None) -> QLabel:
    """A label that does not guess whether its text is HTML."""
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText)
    label.setProperty("tone", tone)
    return label


def tooltip(text: str) -> str:
    """A tooltip always guesses, so this makes it HTML for certain."""
    return f'<p style="white-space: pre-wrap">{escape(text)}</p>'


def caption(text: str, most: int = 80) -> str:
    """For a menu, a button or a tab, where `&` would mark a shortcut."""
    return printable(shortened(text, most)).replace("&", "&&")


def code_font(beside: QFont) -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setPointSizeF(beside.pointSizeF())
    return font


def utf16_length(text: str) -> int:
    """Qt counts positions in UTF-16 units, and the compiler in code points."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def code_points(text: str, units: int) -> int:
    """How many lie before a position of Qt's."""
    return len(
        text.encode("utf-16-le", "surrogatepass")[: 2 * units].decode("utf-16-le", "surrogatepass")
    )
