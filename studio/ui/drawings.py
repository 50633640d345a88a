"""Something painted, as an image or a file."""

from abc import ABC, abstractmethod
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPaintDevice, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from studio.engine.threads import CheckIn
from studio.files import replacing

PIXEL_RATIO = 2
_POINTS_PER_INCH = 72


class Drawing(ABC):
    _size: QSizeF
    _caption: str

    @abstractmethod
    def _paint(self, device: QPaintDevice) -> None: ...

    def image(self) -> QImage:
        image = QImage((self._size * PIXEL_RATIO).toSize(), QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PIXEL_RATIO)
        image.setText("Description", self._caption)
        self._paint(image)
        return image

    def write(self, path: Path, check_in: CheckIn = lambda: None) -> None:
        encoded = QBuffer()
        encoded.open(QBuffer.OpenModeFlag.WriteOnly)
        match path.suffix.lower():
            case ".svg":
                drawing = QSvgGenerator()
                drawing.setOutputDevice(encoded)
                drawing.setSize(self._size.toSize())
                drawing.setViewBox(QRectF(0, 0, self._size.width(), self._size.height()))
                drawing.setTitle(self._caption)
                drawing.setDescription("")
                self._paint(drawing)
            case ".pdf":
                document = QPdfWriter(encoded)
                document.setResolution(_POINTS_PER_INCH)
                exactly = QPageSize.SizeMatchPolicy.ExactMatch
                document.setPageSize(QPageSize(self._size, QPageSize.Unit.Point, "", exactly))
                document.setPageMargins(QMarginsF())
                document.setTitle(self._caption)
                self._paint(document)
            case _:
                QImageWriter(encoded, b"png").write(self.image())
        check_in()
        with replacing(path) as stream:
            stream.write(encoded.data().data())
