"""Draws a crowded figure. While another thread does a long redraw, the last picture stands in."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import QObject, QRectF, QTimer
from PySide6.QtGui import QColor, QImage, QPainter

from studio.model.scene.density import Density
from studio.model.scene.figure import Figure

_MOST_AT_ONCE = 1_200_000
"""Pixels of lines. So many take about 15 ms."""
_POLL_MILLISECONDS = 8
_THREAD = ThreadPoolExecutor(1, "raster")


class Crowd(QObject):
    def __init__(self, owner: QObject, repaint: Callable[[], None]) -> None:
        super().__init__(owner)
        self.density: Density | None = None
        self._pending: Future[Density] | None = None
        self._repaint = repaint
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._collect)

    @property
    def is_behind(self) -> bool:
        return self._pending is not None

    def forget(self) -> None:
        """A picture of another result must not stand in."""
        self.density = self._pending = None
        self._timer.stop()

    def paint(self, painter: QPainter, figure: Figure) -> None:
        if not self._pending:
            self._catch_up(figure, painter.device().devicePixelRatioF())
        if self.density:
            paint_density(painter, figure, self.density)
        else:
            painter.fillRect(painter.viewport(), QColor(figure.theme.base))

    def _catch_up(self, figure: Figure, ratio: float) -> None:
        kept = self.density
        if kept and kept.suits(figure, ratio) and kept.cost(figure) <= _MOST_AT_ONCE:
            kept.draw(figure)
        else:
            self._pending = _THREAD.submit(Density(figure, ratio).draw, figure)
            self._timer.start()

    def _collect(self) -> None:
        if (pending := self._pending) and pending.done():
            self.forget()
            self.density = pending.result()
            self._repaint()


def paint_density(painter: QPainter, figure: Figure, density: Density) -> None:
    height, width = density.pixels.shape
    image = QImage(density.pixels.data, width, height, QImage.Format.Format_RGB32)
    now, then = figure.viewport, density.viewport
    if now != then:
        painter.fillRect(QRectF(0, 0, now.size.real, now.size.imag), QColor(figure.theme.base))
    corner = now.origin - then.origin * now.scale / then.scale
    size = complex(width, height) / density.ratio * (now.scale / then.scale)
    painter.drawImage(QRectF(corner.real, corner.imag, size.real, size.imag), image)
