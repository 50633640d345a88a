"""Draws a figure's lines and dots with Qt, as shapes that stay sharp in any format."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF
from shiboken6 import Shiboken

from studio.engine.spans import Integers
from studio.model.layout.points import Points
from studio.model.scene.figure import Dots, Figure
from studio.model.scene.looks import Shape

_WIDE_LINES_UP_TO = 400
_OUTLINES = {
    Shape.UP: (-1.5j, 1.3 + 0.75j, -1.3 + 0.75j),
    Shape.DOWN: (1.5j, 1.3 - 0.75j, -1.3 - 0.75j),
    Shape.DIAMOND: (1.3, 1.3j, -1.3, -1.3j),
}


def paint_figure(painter: QPainter, figure: Figure, is_scalable: bool) -> None:
    colours = figure.link_colours
    links = np.flatnonzero(colours)
    width = 0.4 if is_scalable else 0  # Qt has a fast path for lines one pixel wide
    if len(links) <= _WIDE_LINES_UP_TO and figure.viewport.scale > 25:
        width = 1.5
    for colour in np.unique(colours[links]).tolist():
        paint_links(painter, figure, links[colours[links] == colour], QColor(colour), width)
    if len(chosen := np.intersect1d(figure.chosen, links)) <= _WIDE_LINES_UP_TO:
        paint_links(painter, figure, chosen, QColor(figure.theme.accent), 3)
    for dots in figure.dots():
        paint_dots(painter, dots)


def paint_links(
    painter: QPainter, figure: Figure, links: Integers, colour: QColor, width: float
) -> None:
    if len(links):
        painter.setPen(QPen(colour, width, c=Qt.PenCapStyle.RoundCap))
        _draw_all(painter.drawLines, QLineF, np.column_stack(figure.lines(links)[1:]))


def paint_dots(painter: QPainter, dots: Dots) -> None:
    looks = np.stack([dots.shapes, -dots.radii, dots.colours])
    groups, group_of = np.unique(looks, axis=1, return_inverse=True)
    for group, (shape, negated_radius, colour) in enumerate(groups.T.tolist()):
        centres = dots.centres[group_of.ravel() == group]
        paint_shapes(painter, centres, -negated_radius, QColor(int(colour)), Shape(int(shape)))


def paint_shapes(
    painter: QPainter, centres: Points, radius: float, colour: QColor, shape: Shape = Shape.DISC
) -> None:
    if shape is not Shape.DISC:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for corners in (centres[:, None] + radius * np.array(_OUTLINES[shape])).tolist():
            painter.drawPolygon(QPolygonF([QPointF(each.real, each.imag) for each in corners]))
        painter.setBrush(Qt.BrushStyle.NoBrush)
    elif len(centres) == 1:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawEllipse(QPointF(centres[0].real, centres[0].imag), radius, radius)
        painter.setBrush(Qt.BrushStyle.NoBrush)
    elif len(centres):
        painter.setPen(QPen(colour, 2 * radius, c=Qt.PenCapStyle.RoundCap))
        _draw_all(painter.drawPoints, QPointF, centres)


def _draw_all(draw: Callable[..., None], primitive: type, points: Points) -> None:
    """In one call. A complex number lies in memory as a `QPointF` does, and two as a `QLineF`."""
    if len(array := np.ascontiguousarray(points, np.complex128)):
        draw(Shiboken.wrapInstance(array.ctypes.data, primitive), len(array))
