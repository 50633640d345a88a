"""A page as PNG, SVG or PDF, with a caption that says where in time it stands."""

import math
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontInfo,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPaintDevice,
    QPainter,
)

from studio.engine.excerpt import Excerpt
from studio.model.scene.density import Density
from studio.model.scene.figure import Figure
from studio.model.scene.frame import Frame
from studio.model.scene.scene import build_scene
from studio.model.scene.viewport import Viewport
from studio.model.theme import load_theme
from studio.model.time_words import describe_axes
from studio.ui.canvas.crowd import paint_density
from studio.ui.canvas.page import Page
from studio.ui.drawings import PIXEL_RATIO, Drawing

_SIZE = complex(1200, 800)
_PADDING = 10


class Picture(Drawing):
    def __init__(self, page: Page, caption: str) -> None:
        # A size in points would differ between a screen and a file.
        font = QFont(page.font)
        font.setPixelSize(QFontInfo(page.font).pixelSize())
        self._page, self._caption = Page(page.figure, font, page.warning), caption
        width, height = page.figure.viewport.size.real, page.figure.viewport.size.imag
        room = QRectF(_PADDING, height + _PADDING / 2, width - 2 * _PADDING, height)
        lines = QFontMetricsF(font).boundingRect(room, Qt.TextFlag.TextWordWrap, caption)
        self._room, self._strip = (
            room,
            QRectF(0, height, width, math.ceil(lines.height()) + _PADDING),
        )
        self._size = QSizeF(width, self._strip.bottom())

    def _paint(self, device: QPaintDevice) -> None:
        theme = self._page.figure.theme
        with QPainter(device) as painter:
            self._page.paint(painter, _paint_crowd if isinstance(device, QImage) else None)
            painter.fillRect(self._strip, QColor(theme.window))
            painter.setPen(QColor(theme.text))
            painter.drawText(self._room, Qt.TextFlag.TextWordWrap, self._caption)


def _paint_crowd(painter: QPainter, figure: Figure) -> None:
    paint_density(painter, figure, Density(figure, PIXEL_RATIO).draw(figure))


def export_picture(excerpt: Excerpt, path: Path, theme: str) -> None:
    """For the command line: lays out the whole result and fits it to a page."""
    application = QGuiApplication.instance() or QGuiApplication(["hashql"])
    assert isinstance(application, QGuiApplication)
    frame = Frame.at(build_scene(excerpt.graph), excerpt.axes.window).only(excerpt.present)
    figure = Figure(frame, Viewport(_SIZE, 1, 0j), load_theme(theme))
    Picture(Page(figure, application.font()).fitted(), describe_axes(excerpt.axes)).write(path)
