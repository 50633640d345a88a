"""The legend: a strip across the top of the page."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from studio.model.scene.frame import Frame
from studio.model.scene.looks import Kind
from studio.model.theme import Theme
from studio.ui.canvas.labels import measured
from studio.ui.canvas.painter import paint_shapes

_PADDING = 10
_SWATCH = 20
_MOST_ROWS = 4


class Entry(NamedTuple):
    kind: Kind
    title: str
    title_width: float
    tally: str
    box: QRectF


class Legend:
    def __init__(self, frame: Frame, font: QFont, width: float, warning: str = "") -> None:
        self._width, self._row_height = width, 2 * measured("", font)[1].imag + 5
        self._hidden = frame.hidden
        self.entries: list[Entry] = []
        # Room for the largest count, so that the entries hold still while the playhead moves.
        count_width = 2 * measured(f"{len(frame.scene.graph):,}", font)[1].real
        x, row = float(_PADDING), 0
        for kind, count in frame.legend:
            title, half = measured(kind.title, font)
            title_width = 2 * half.real - 2
            entry_width = _SWATCH + title_width + count_width + 4
            if x > _PADDING and x + entry_width > width:
                if row + 1 == _MOST_ROWS:
                    break
                x, row = _PADDING, row + 1
            box = QRectF(x, self._top_of(row), entry_width, self._row_height)
            tally = "" if kind in frame.hidden else f"{count:,}"
            self.entries.append(Entry(kind, title, title_width, tally, box))
            x += entry_width
        self._rows = row + 1 if self.entries else 0
        left_out = len(frame.legend) - len(self.entries)
        self._notes = [note for note in (left_out and f"and {left_out} more", warning) if note]
        rows = self._rows + len(self._notes)
        self.height = rows * self._row_height + _PADDING if rows else 0

    def kind_at(self, point: QPointF) -> Kind | None:
        return next((entry.kind for entry in self.entries if entry.box.contains(point)), None)

    def paint(self, painter: QPainter, theme: Theme) -> None:
        backing, middle = QColor(theme.base), Qt.AlignmentFlag.AlignVCenter
        backing.setAlpha(225)
        painter.fillRect(QRectF(0, 0, self._width, self.height), backing)
        for kind, title, title_width, tally, box in self.entries:
            x, y, is_hidden = box.left(), box.center().y(), kind in self._hidden
            colour = QColor(theme.faint if is_hidden else kind.colour(theme))
            if kind.palette == "links":
                painter.setPen(QPen(colour, 2, c=Qt.PenCapStyle.RoundCap))
                for tail in (QPointF(x, y), QPointF(x + 10, y - 3), QPointF(x + 10, y + 3)):
                    painter.drawLine(tail, QPointF(x + 14, y))
            else:
                paint_shapes(painter, np.array([complex(x + 8, y)]), 5.5, colour, kind.shape)
            painter.setPen(QColor(theme.muted if is_hidden else theme.text))
            painter.drawText(box.translated(_SWATCH, 0), middle, title)
            painter.setPen(QColor(theme.muted))
            painter.drawText(box.translated(_SWATCH + title_width, 0), middle, tally)
            if is_hidden:
                painter.drawLine(QPointF(x + _SWATCH, y), QPointF(x + _SWATCH + title_width - 3, y))
        painter.setPen(QColor(theme.warning))
        for row, note in enumerate(self._notes, self._rows):
            box = QRectF(_PADDING, self._top_of(row), self._width, self._row_height)
            painter.drawText(box, middle, note)

    def _top_of(self, row: int) -> float:
        return _PADDING / 2 + row * self._row_height
