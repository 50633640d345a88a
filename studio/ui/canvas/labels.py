"""Labels, as many as fit without touching. The selected and the best connected come first."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from compiler.diagnostics.wording import printable
from studio.engine.spans import Integers
from studio.model.scene.frame import Frame
from studio.model.theme import Theme
from studio.ui.canvas.viewport import Viewport

_CROWD = 300
_LABELS_IN_A_CROWD = 40
"""With more nodes on the page than a crowd, labels may cover nodes, so there are few."""
_WIDEST = 170
_CELL = 4


class _Occupancy:
    """The page in coarse cells."""

    def __init__(self, size: complex) -> None:
        self._page = QRectF(0, 0, size.real, size.imag)
        self._taken = np.zeros((int(size.imag) // _CELL + 1, int(size.real) // _CELL + 1), np.bool_)

    def _cells(self, box: QRectF) -> tuple[slice, slice]:
        edges = box.left(), box.top(), box.right(), box.bottom()
        left, top, right, bottom = (max(round(edge / _CELL), 0) for edge in edges)
        return slice(top, bottom), slice(left, right)

    def is_free(self, box: QRectF) -> bool:
        return self._page.contains(box) and not self._taken[self._cells(box)].any()

    def take(self, box: QRectF) -> None:
        self._taken[self._cells(box)] = True


def paint_labels(
    painter: QPainter,
    frame: Frame,
    nodes: Integers,
    selected: Integers,
    viewport: Viewport,
    theme: Theme,
    reserved_top: float,
) -> None:
    anchors, radius = frame.scene.curves.anchors, viewport.node_radius
    occupancy = _Occupancy(viewport.size)
    occupancy.take(QRectF(0, 0, viewport.size.real, reserved_top))
    ranked = nodes[np.argsort(-frame.degrees[nodes], kind="stable")]
    if len(nodes) > _CROWD:
        ranked = ranked[:_LABELS_IN_A_CROWD]
    else:
        for centre in viewport.to_page(anchors[nodes]).tolist():
            occupancy.take(
                QRectF(centre.real - radius, centre.imag - radius, 2 * radius, 2 * radius)
            )
    entities = list(dict.fromkeys([*selected.tolist(), *ranked.tolist()]))

    taken_side = frame.link_directions
    metrics, backing = QFontMetricsF(painter.font()), QColor(theme.base)
    backing.setAlpha(205)
    painter.setPen(QColor(theme.text))
    for entity, centre in zip(entities, viewport.to_page(anchors[entities]).tolist(), strict=True):
        text = metrics.elidedText(
            printable(frame.label(entity)[:100]), Qt.TextElideMode.ElideRight, _WIDEST
        )
        box = QRectF(0, 0, metrics.horizontalAdvance(text) + 6, metrics.height())
        across, down = box.width() / 2 + radius + 4, box.height() / 2 + radius + 4
        # The side that its links leave free is tried first.
        sides = sorted((1j, -1j, 1, -1), key=lambda side: (taken_side[entity] / side).real)
        for offset in (side * (down if side.imag else across) for side in sides):
            box.moveCenter(QPointF((centre + offset).real, (centre + offset).imag))
            if occupancy.is_free(box):
                occupancy.take(box)
                painter.fillRect(box, backing)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
                break
