"""Paints a plot, on the screen or into a file."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QPaintDevice, QPainter, QPen

from compiler.diagnostics.wording import printable, shortened
from studio.engine.threads import CheckIn
from studio.files import replacing
from studio.formats.rows_csv import csv_lines, value_cell
from studio.model.plot import Kind, Plot
from studio.model.theme import Theme
from studio.ui.drawings import Drawing

_GAP = 8
_Align = Qt.AlignmentFlag


def paint_plot(painter: QPainter, whole: QRectF, plot: Plot, theme: Theme) -> None:
    metrics = painter.fontMetrics()
    line, widest = metrics.height(), max(metrics.horizontalAdvance(t) for _, t in plot.up.ticks)
    area = whole.adjusted(widest + 2 * _GAP, line + 2 * _GAP, -3 * _GAP, -2 * line - 2 * _GAP)
    painter.fillRect(whole, QColor(theme.base))
    if area.width() < _GAP or area.height() < _GAP:
        return
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _paint_scales(painter, area, plot, theme)
    _paint_marks(painter, area, plot, QColor(theme.series[0]))
    inner = whole.adjusted(_GAP, _GAP / 2, -_GAP, -_GAP / 2)
    across, up = (printable(shortened(each, 60)) for each in plot.titles)
    painter.setPen(QColor(theme.text))
    painter.drawText(inner, _Align.AlignLeft | _Align.AlignTop, up)
    painter.drawText(inner, _Align.AlignHCenter | _Align.AlignBottom, across)
    painter.setPen(QColor(theme.muted))
    painter.drawText(inner, _Align.AlignRight | _Align.AlignTop, plot.remark)


def _paint_scales(painter: QPainter, area: QRectF, plot: Plot, theme: Theme) -> None:
    """Labels that would collide are thinned out."""
    metrics = painter.fontMetrics()
    line, heights = metrics.height(), plot.up.shares(np.array([each for each, _ in plot.up.ticks]))
    every = int(np.ceil(line * len(heights) / (area.height() + line)))
    for share, (_, text) in [*zip(heights, plot.up.ticks, strict=True)][::every]:
        y = area.bottom() - share * area.height()
        painter.setPen(QColor(theme.divider))
        painter.drawLine(QLineF(area.left(), y, area.right(), y))
        painter.setPen(QColor(theme.muted))
        room = QRectF(0, y - line / 2, area.left() - _GAP, line)
        painter.drawText(room, _Align.AlignRight | _Align.AlignVCenter, text)
    ticks = [(place, printable(shortened(text, 40))) for place, text in plot.across.ticks]
    step = area.width() / len(ticks)
    widest = min(max(metrics.horizontalAdvance(text) for _, text in ticks), 5 * line) + _GAP
    every = int(np.ceil(widest / step)) if step < 3 * line else 1
    for place, text in ticks[::every]:
        x = area.left() + float(plot.across.shares(np.array(place))) * area.width()
        fitted = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(step * every) - 4)
        room = QRectF(x - step * every / 2, area.bottom() + _GAP / 2, step * every, line)
        painter.drawText(room, _Align.AlignCenter, fitted)


def _paint_marks(painter: QPainter, area: QRectF, plot: Plot, colour: QColor) -> None:
    xs = area.left() + plot.across.shares(plot.xs) * area.width()
    ys = area.bottom() - plot.up.shares(plot.ys) * area.height()
    if plot.kind in (Kind.BAR, Kind.HISTOGRAM):
        zero = area.bottom() - float(plot.up.shares(np.array(0.0))) * area.height()
        half = plot.width / (plot.across.high - plot.across.low) * area.width() / 2
        for x, y in zip(xs, ys, strict=True):
            painter.fillRect(
                QRectF(QPointF(x - half, y), QPointF(x + half, zero)).normalized(), colour
            )
        return
    # Points that fall on one pixel are drawn once.
    pixels = dict.fromkeys(zip(xs.round().tolist(), ys.round().tolist(), strict=True))
    points = [QPointF(*each) for each in pixels]
    if plot.kind is Kind.LINE:
        painter.setPen(QPen(colour, 2 if len(points) < 500 else 1))
        painter.drawPolyline(points)
    if plot.kind is Kind.SCATTER or len(points) < 50:
        size = 6 if len(points) < 2000 else 2
        painter.setPen(QPen(colour, size, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
        painter.drawPoints(points)


class PlotPicture(Drawing):
    def __init__(self, plot: Plot, theme: Theme, font: QFont, caption: str) -> None:
        self._plot, self._theme, self._caption, self._size = plot, theme, caption, QSizeF(800, 500)
        self._font = QFont(font)
        self._font.setPixelSize(QFontInfo(font).pixelSize())

    def write(self, path: Path, check_in: CheckIn = lambda: None) -> None:
        if path.suffix.lower() != ".csv":
            super().write(path, check_in)
            return
        lines = ([*map(value_cell, each)] for each in (self._plot.titles, *self._plot.lines))
        with replacing(path) as stream:
            stream.write(csv_lines(lines).encode())

    def _paint(self, device: QPaintDevice) -> None:
        with QPainter(device) as painter:
            painter.setFont(self._font)
            paint_plot(painter, QRectF(QPointF(), self._size), self._plot, self._theme)
