"""All that the canvas shows, as a value, so that another thread can paint it into a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtGui import QFont, QPainter

from studio.model.scene.frame import Frame
from studio.model.theme import Theme
from studio.ui.canvas.legend import Legend
from studio.ui.canvas.painter import FramePainter
from studio.ui.canvas.viewport import Viewport


@dataclass(frozen=True)
class Page:
    frame: Frame
    viewport: Viewport
    theme: Theme
    font: QFont
    selected: Sequence[int] = ()

    def paint(self, painter: QPainter) -> None:
        painter.setFont(self.font)
        legend = Legend(self.frame, self.font, self.viewport.size.real)
        FramePainter(painter, self.frame, self.viewport, self.theme).paint(
            self.selected, legend.height
        )
        legend.paint(painter, self.theme)


def fitted_viewport(frame: Frame, size: complex, font: QFont) -> Viewport:
    """All of the scene, below the legend."""
    return Viewport.fitting(frame.scene, size, Legend(frame, font, size.real).height)
