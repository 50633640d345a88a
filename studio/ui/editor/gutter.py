"""Line numbers beside a text."""

from collections.abc import Mapping

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QPlainTextEdit, QWidget

_PADDING = 8


class Gutter(QWidget):
    def __init__(self, editor: QPlainTextEdit) -> None:
        super().__init__(editor)
        self._editor = editor
        self._marks: Mapping[int, str] = {}
        editor.updateRequest.connect(self._refresh)

    def mark(self, colours_by_line: Mapping[int, str]) -> None:
        if colours_by_line != self._marks:
            self._marks = colours_by_line
            self.update()

    def fit(self) -> None:
        editor = self._editor
        digits = "9" * max(2, len(str(editor.blockCount())))
        width = editor.fontMetrics().horizontalAdvance(digits) + 2 * _PADDING
        editor.setViewportMargins(width, 0, 0, 0)
        area = editor.contentsRect()
        self.setGeometry(area.left(), area.top(), width, area.height())

    def _refresh(self, changed: QRect, scrolled: int) -> None:
        self.update(
            self.rect() if scrolled else QRect(0, changed.y(), self.width(), changed.height())
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        editor, palette = self._editor, self._editor.palette()
        with QPainter(self) as painter:
            painter.setFont(editor.font())
            painter.fillRect(event.rect(), palette.base())
            block, height = editor.firstVisibleBlock(), editor.fontMetrics().height()
            while block.isValid():
                top = editor.blockBoundingGeometry(block).translated(editor.contentOffset()).top()
                if top > event.rect().bottom():
                    break
                line = block.blockNumber() + 1
                painter.setPen(palette.color(QPalette.ColorRole.PlaceholderText))
                if colour := self._marks.get(line):
                    painter.fillRect(QRectF(0, top, 3, height), QColor(colour))
                    painter.setPen(QColor(colour))
                box = QRectF(0, top, self.width() - _PADDING, height)
                painter.drawText(box, Qt.AlignmentFlag.AlignRight, str(line))
                block = block.next()
