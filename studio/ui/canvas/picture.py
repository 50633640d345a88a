"""A page as a PNG file, with a caption that says where in time it stands."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QGuiApplication, QImage, QImageWriter, QPainter

from studio.engine.result import Result
from studio.files import replacing
from studio.model.scene.frame import Frame
from studio.model.scene.scene import build_scene
from studio.model.theme import load_theme
from studio.model.time_words import describe_axes
from studio.ui.canvas.page import Page, fitted_viewport

_PIXEL_RATIO = 2
_SIZE = complex(1200, 800)
_PADDING = 10


def export_picture(result: Result, path: Path, theme: str) -> None:
    """For the command line: lays out the whole result and fits it to a page."""
    application = QGuiApplication.instance() or QGuiApplication(["hashql"])
    assert isinstance(application, QGuiApplication)
    frame, font = Frame.at(build_scene(result.subgraph), None), application.font()
    page = Page(frame, fitted_viewport(frame, _SIZE, font), load_theme(theme), font)
    write_picture(page, describe_axes(result.axes), path)


def write_picture(page: Page, caption: str, path: Path) -> None:
    width, height = page.viewport.size.real, page.viewport.size.imag
    room = QRectF(_PADDING, height + _PADDING / 2, width - 2 * _PADDING, height)
    strip = (
        QFontMetricsF(page.font).boundingRect(room, Qt.TextFlag.TextWordWrap, caption).height()
        + _PADDING
    )
    image = QImage(
        round(width * _PIXEL_RATIO),
        round((height + strip) * _PIXEL_RATIO),
        QImage.Format.Format_RGB32,
    )
    image.setDevicePixelRatio(_PIXEL_RATIO)
    image.setText("Description", caption)
    image.fill(QColor(page.theme.base))
    with QPainter(image) as painter:
        page.paint(painter)
        painter.fillRect(QRectF(0, height, width, strip + 1), QColor(page.theme.window))
        painter.setPen(QColor(page.theme.text))
        painter.drawText(room, Qt.TextFlag.TextWordWrap, caption)
    encoded = QBuffer()
    QImageWriter(encoded, b"png").write(image)
    with replacing(path) as stream:
        stream.write(encoded.data().data())
