"""All that the canvas shows, as a value, so that another thread can paint it into a file."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from studio.model.scene.figure import Figure
from studio.model.scene.viewport import Viewport
from studio.ui.canvas.labels import MARGIN, place_labels
from studio.ui.canvas.legend import Legend
from studio.ui.canvas.painter import paint_figure


@dataclass(frozen=True)
class Page:
    figure: Figure
    font: QFont
    warning: str = ""

    @cached_property
    def legend(self) -> Legend:
        return Legend(self.figure.frame, self.font, self.figure.viewport.size.real, self.warning)

    @cached_property
    def labels(self) -> list[tuple[QRectF, str]]:
        return place_labels(self.figure, self.font, self.legend.height)

    def fitted(self) -> "Page":
        """With all of the scene, below the legend."""
        scene, size = self.figure.frame.scene, self.figure.viewport.size
        viewport = Viewport.fitting(scene, size, self.legend.height)
        return replace(self, figure=replace(self.figure, viewport=viewport))

    def paint(self, painter: QPainter, crowd: Callable[[QPainter, Figure], None] | None) -> None:
        """With no way to paint a crowd as pixels, it is all shapes."""
        figure, theme = self.figure, self.figure.theme
        painter.setFont(self.font)
        if crowd and figure.is_crowded:
            crowd(painter, figure)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        else:
            size = figure.viewport.size
            painter.fillRect(QRectF(0, 0, size.real, size.imag), QColor(theme.base))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_figure(painter, figure, is_scalable=crowd is None)
        backing = QColor(theme.base)
        backing.setAlpha(205)
        painter.setPen(QColor(theme.text))
        baseline = QPointF(MARGIN, QFontMetricsF(self.font).ascent())
        for box, text in self.labels:
            painter.fillRect(box.toRect(), backing)
            painter.drawText(box.topLeft() + baseline, text)
        self.legend.paint(painter, theme)
