"""Draws a frame, in page coordinates so that lines and text keep their size at any zoom."""

from collections.abc import Sequence

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from studio.engine.spans import Integers, Mask
from studio.engine.subgraph import NONE
from studio.model.layout.skeleton import Points
from studio.model.scene.frame import Frame
from studio.model.scene.scene import Kind
from studio.model.theme import Theme
from studio.ui.canvas.labels import paint_labels
from studio.ui.canvas.viewport import Viewport

_WIDE_LINES_UP_TO = 1_500
_SMOOTH_LINES_UP_TO = 8_000
_ARROWS_FROM_SCALE = 14
_BARB = np.exp(0.45j)
_JUNCTION_RADIUS = 0.42


def colour_of(kind: Kind | None, theme: Theme) -> str:
    """An entity has no kind while it does not exist."""
    if kind is None:
        return theme.muted
    colours = theme.links if kind.is_link else theme.entities
    return colours[kind.colour % len(colours)]


class FramePainter:
    def __init__(self, painter: QPainter, frame: Frame, viewport: Viewport, theme: Theme) -> None:
        self._painter, self._frame, self._viewport, self._theme = painter, frame, viewport, theme
        self._graph, self._curves = frame.scene.graph, frame.scene.curves
        self._radius = viewport.node_radius

    def paint(self, selected: Sequence[int] = (), reserved_top: float = 0) -> None:
        frame, theme, painter = self._frame, self._theme, self._painter
        links = frame.links[self._crosses_page(self._curves.controls[frame.links])]
        nodes, junctions = (
            dots[self._crosses_page(self._curves.anchors[dots, None])]
            for dots in (frame.nodes, frame.junctions)
        )
        chosen = np.array([entity for entity in selected if frame.shows(entity)], np.int64)
        chosen_links = chosen[self._graph.is_link[chosen]]

        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(links) <= _SMOOTH_LINES_UP_TO)
        # Qt has a fast path for lines one pixel wide.
        width = 1.5 if len(links) <= _WIDE_LINES_UP_TO and self._viewport.scale > 25 else 0
        for colour, group in self._by_colour(links):
            self._links(group, colour, width)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._links(chosen_links, theme.accent, 3)
        for colour, group in self._by_colour(junctions):
            self._dots(group, colour, self._radius * _JUNCTION_RADIUS)
        self._dots(np.intersect1d(chosen_links, junctions), theme.accent, self._radius * 0.6)
        chosen_nodes = np.setdiff1d(chosen, chosen_links)
        self._dots(chosen_nodes, theme.accent, self._radius + 5)
        self._dots(nodes if self._radius > 3 else chosen_nodes, theme.base, self._radius + 1.5)
        for colour, group in self._by_colour(nodes):
            self._dots(group, colour, self._radius)
        # The end of a link that does not exist at this moment is an empty ring.
        self._dots(nodes[frame.kinds[nodes] == NONE], theme.base, self._radius * 0.7)
        paint_labels(painter, frame, nodes, chosen, self._viewport, theme, reserved_top)

    def _crosses_page(self, shapes: Points) -> Mask:
        """For each line of points, whether the box around them reaches the page."""
        points, size, slack = self._viewport.to_page(shapes), self._viewport.size, 12
        inside: Mask = (
            (points.real.max(axis=1) > -slack)
            & (points.imag.max(axis=1) > -slack)
            & (points.real.min(axis=1) < size.real + slack)
            & (points.imag.min(axis=1) < size.imag + slack)
        )
        return inside

    def _by_colour(self, entities: Integers) -> list[tuple[str, Integers]]:
        kinds = self._frame.kinds[entities]
        groups = (entities[kinds == kind] for kind in np.unique(kinds))
        return [(colour_of(self._frame.kind(group[0]), self._theme), group) for group in groups]

    def _links(self, links: Integers, colour: str, width: float) -> None:
        to_page = self._viewport.to_page
        _, start, end = self._curves.segments(links)
        lines = [np.column_stack([to_page(start), to_page(end)])]
        if self._viewport.scale >= _ARROWS_FROM_SCALE:
            tips, heading = self._curves.arrivals(links)
            at_junction = self._graph.is_link[self._graph.target[links]]
            tips = to_page(tips) - heading * (
                self._radius * np.where(at_junction, _JUNCTION_RADIUS, 1) + 2.5
            )
            back = heading * (2 + 0.8 * self._radius)
            lines += [
                np.column_stack([tips, tips - back * barb]) for barb in (_BARB, _BARB.conjugate())
            ]
        self._painter.setPen(QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap))
        batch = _batch(QLineF, np.concatenate(lines))
        if len(batch):
            self._painter.drawLines(*batch.drawargs())

    def _dots(self, entities: Integers, colour: str, radius: float) -> None:
        cap = Qt.PenCapStyle.RoundCap if radius > 1.5 else Qt.PenCapStyle.SquareCap
        self._painter.setPen(QPen(QColor(colour), 2 * radius, c=cap))
        batch = _batch(QPointF, self._viewport.to_page(self._curves.anchors[entities, None]))
        if len(batch):
            self._painter.drawPoints(*batch.drawargs())


def _batch(primitive: type, points: Points) -> PrimitiveArray:
    """Lines of points as an array that Qt draws in one call."""
    batch = PrimitiveArray(primitive, 2 * points.shape[1])
    batch.resize(len(points))
    batch.ndarray()[:] = np.ascontiguousarray(points).view(np.float64)
    return batch
