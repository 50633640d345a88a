"""The legend: a strip across the top of the page."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from compiler.diagnostics.wording import printable
from studio.model.scene.frame import Frame
from studio.model.theme import Theme
from studio.ui.canvas.painter import colour_of

_PADDING = 10
_SWATCH = 20
_MOST_ROWS = 4


class Legend:
    def __init__(self, frame: Frame, font: QFont, width: float) -> None:
        metrics = QFontMetricsF(font)
        self._width, self._row_height = width, metrics.height() + 5
        self._entries = []
        # Room for the largest count, so that the entries hold still while the playhead moves.
        count_width = metrics.horizontalAdvance(f" {len(frame.scene.graph):,}")
        x, row = float(_PADDING), 0
        for kind, count in frame.legend:
            title = metrics.elidedText(printable(kind.title), Qt.TextElideMode.ElideRight, 180)
            title_width = metrics.horizontalAdvance(f"{title} ")
            entry_width = _SWATCH + title_width + count_width + 6
            if x > _PADDING and x + entry_width > width:
                x, row = _PADDING, row + 1
            if row == _MOST_ROWS:
                break
            self._entries.append((kind, title, title_width, count, x, row))
            x += entry_width
        self._left_out = len(frame.legend) - len(self._entries)
        self.height = (row + 1) * self._row_height + _PADDING if self._entries else 0

    def paint(self, painter: QPainter, theme: Theme) -> None:
        backing = QColor(theme.base)
        backing.setAlpha(225)
        painter.fillRect(QRectF(0, 0, self._width, self.height), backing)
        for kind, title, title_width, count, x, row in self._entries:
            y = _PADDING / 2 + (row + 0.5) * self._row_height
            thickness = 2 if kind.is_link else 11
            painter.setPen(
                QPen(QColor(colour_of(kind, theme)), thickness, c=Qt.PenCapStyle.RoundCap)
            )
            if kind.is_link:
                tip = QPointF(x + 14, y)
                for tail in (QPointF(x, y), QPointF(x + 10, y - 3), QPointF(x + 10, y + 3)):
                    painter.drawLine(tail, tip)
            else:
                painter.drawPoint(QPointF(x + 8, y))
            self._write(painter, title, theme.text, x + _SWATCH, row)
            self._write(painter, f"{count:,}", theme.muted, x + _SWATCH + title_width, row)
        if self._left_out:
            self._write(painter, f"and {self._left_out} more", theme.muted, _PADDING, _MOST_ROWS)

    def _write(self, painter: QPainter, text: str, colour: str, x: float, row: int) -> None:
        painter.setPen(QColor(colour))
        box = QRectF(x, _PADDING / 2 + row * self._row_height, self._width, self._row_height)
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)
