"""Labels, as many as fit without touching. The selected and the best connected come first."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF

from compiler.diagnostics.wording import printable
from studio.model.scene.figure import Figure

_MANY_NODES = 300
_LABELS_AMONG_MANY = 40
"""With many nodes on the page, labels may cover nodes, so there are few."""
_LINKS_FROM_SCALE, _MOST_LINK_LABELS = 200, 100
_WIDEST = 170
_CELL = 2
_SIDES = (1j, -1j, 1, -1)


class _Occupancy:
    """The page in coarse cells. A box is its centre and half its size."""

    def __init__(self, size: complex, reserved_top: float) -> None:
        self._size = size
        self._taken = np.zeros((int(size.imag) // _CELL + 1, int(size.real) // _CELL + 1), np.bool_)
        self._taken[: math.ceil(reserved_top / _CELL)] = True

    def _cells(self, centre: complex, half: complex) -> tuple[slice, slice]:
        low, high = (centre - half) / _CELL, (centre + half) / _CELL
        return (
            slice(max(int(low.imag), 0), max(math.ceil(high.imag), 0)),
            slice(max(int(low.real), 0), max(math.ceil(high.real), 0)),
        )

    def is_free(self, centre: complex, half: complex) -> bool:
        before, after = centre - half, self._size - centre - half
        is_on_page = min(before.real, before.imag, after.real, after.imag) >= 0
        return is_on_page and not self._taken[self._cells(centre, half)].any()

    def take(self, centre: complex, half: complex) -> None:
        self._taken[self._cells(centre, half)] = True


@lru_cache(4096)
def _measured(label: str, font: QFont) -> tuple[str, complex]:
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(printable(label), Qt.TextElideMode.ElideRight, _WIDEST)
    return text, complex(metrics.horizontalAdvance(text) + 6, metrics.height()) / 2


def place_labels(figure: Figure, font: QFont, reserved_top: float) -> Iterator[tuple[QRectF, str]]:
    frame, nodes = figure.frame, figure.nodes
    occupancy, ranking = _Occupancy(figure.viewport.size, reserved_top), frame.scene.ranking
    ranked = ranking[np.flatnonzero(figure.on_page[ranking])[:_MANY_NODES]]
    if len(nodes) > _MANY_NODES:
        ranked = ranked[:_LABELS_AMONG_MANY]
    else:
        for centre, radius in zip(figure.centres(nodes), figure.radii(nodes), strict=True):
            occupancy.take(centre, complex(radius, radius))
    groups = [figure.chosen[:_LABELS_AMONG_MANY], ranked]
    if figure.viewport.scale >= _LINKS_FROM_SCALE:
        groups.append(np.flatnonzero(figure.link_colours)[:_MOST_LINK_LABELS])
    entities = np.array([*dict.fromkeys(np.concatenate(groups).tolist())], np.int64)
    is_quiet = len(frame.scene.graph) <= 20_000 and not figure.is_crowded
    busy_sides = frame.link_directions[entities] if is_quiet else np.zeros(len(entities))

    columns = entities, figure.centres(entities), figure.radii(entities), busy_sides
    for entity, centre, radius, busy in zip(*(each.tolist() for each in columns), strict=True):
        text, half = _measured(frame.label(entity)[:100], font)
        # The side that its links leave free is tried first.
        for side in sorted(_SIDES, key=lambda side: (busy / side).real):
            middle = centre + side * ((half.imag if side.imag else half.real) + radius + 4)
            if occupancy.is_free(middle, half):
                occupancy.take(middle, half)
                corner = middle - half
                yield QRectF(corner.real, corner.imag, 2 * half.real, 2 * half.imag), text
                break
