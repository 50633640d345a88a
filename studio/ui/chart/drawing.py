"""All of a chart that stays still while the playhead moves."""

from dataclasses import dataclass
from functools import cached_property
from math import isnan

from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen, QPixmap

from studio.model.chart.columns import Floats, Numbers
from studio.model.chart.series import Chart, Measure
from studio.model.chart.steps import step_lines
from studio.model.chart.value_scale import ValueScale
from studio.model.chart.words import brief
from studio.model.theme import Theme
from studio.model.time_scale import TimeScale
from studio.ui.chart.pens import series_pen

_LINE_WIDTH = 2
_LABEL_GAP = 8
_TICK_SPACING = 1.25
"""In lines of text."""
_MOST_STEPS = 8


@dataclass(frozen=True)
class Drawing:
    """A value, so that an equal one need not be drawn again."""

    chart: Chart
    measure: Measure
    looks: tuple[tuple[int, int], ...]
    """Each group that is drawn, with its look."""
    scale: TimeScale
    left: float
    """Where the time scale begins."""
    size: QSize
    pixel_ratio: float
    theme: Theme
    font: QFont

    @cached_property
    def _line_height(self) -> int:
        return QFontMetrics(self.font).height()

    @cached_property
    def area(self) -> QRectF:
        """Inside the axes. The first and last labels reach half a line past it."""
        margin = self._line_height // 2
        return QRectF(self.left, margin, self.scale.pixels, self.size.height() - 2 * margin)

    @cached_property
    def values(self) -> ValueScale:
        numbers = [self._numbers(group) for group, _ in self.looks]
        room = int(self.area.height() / self._line_height / _TICK_SPACING)
        return ValueScale.covering(numbers, min(room, _MOST_STEPS))

    def y_at(self, group: int, instant: int) -> float | None:
        """None in a gap."""
        if (piece := self.chart.piece_at(group, instant)) is None:
            return None
        [y] = self._heights(self.measure.numbers.take(slice(piece, piece + 1))).tolist()
        return None if isnan(y) else float(y)

    @cached_property
    def pixmap(self) -> QPixmap:
        pixmap = QPixmap(self.size * self.pixel_ratio)
        pixmap.setDevicePixelRatio(self.pixel_ratio)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setFont(self.font)
            self._paint_axes(painter)
            # In the screen's own pixels, so that each line is sharp and as thick as the others.
            painter.scale(1 / self.pixel_ratio, 1 / self.pixel_ratio)
            for group, look in reversed(self.looks):
                self._paint_series(painter, group, look)
        return pixmap

    def _numbers(self, group: int) -> Numbers:
        return self.measure.numbers.take(self.chart.pieces_of(group))

    def _heights(self, numbers: Numbers) -> Floats:
        return self.area.bottom() - self.values.shares(numbers) * self.area.height()

    def _paint_axes(self, painter: QPainter) -> None:
        area, theme = self.area, self.theme
        painter.fillRect(QRectF(area.left(), 0, area.width(), self.size.height()), theme.base)
        grid = QPen(QColor(theme.raised), 0)
        painter.setPen(grid)
        for instant, _ in self.scale.ticks():
            x = round(area.left() + self.scale.pixel(instant))
            painter.drawLine(x, 0, x, self.size.height())
        for share, value in self.values.ticks():
            y = area.bottom() - share * area.height()
            painter.setPen(grid if value else QPen(QColor(theme.border), 0))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            painter.setPen(QColor(theme.muted))
            box = QRectF(0, y - self._line_height / 2, area.left() - _LABEL_GAP, self._line_height)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight, brief(value))

    def _paint_series(self, painter: QPainter, group: int, look: int) -> None:
        ratio, pieces, own = self.pixel_ratio, self.chart.pieces, self.chart.pieces_of(group)
        lines = step_lines(
            pieces.start[own],
            pieces.end[own],
            (self._heights(self._numbers(group)) * ratio).round(),
            TimeScale(self.scale.extent, round(self.scale.pixels * ratio)),
        )
        lines[:, 0::2] += round(self.left * ratio)
        painter.setPen(series_pen(look, self.theme, round(_LINE_WIDTH * ratio)))
        painter.drawLines([QLineF(*line) for line in lines.tolist()])
