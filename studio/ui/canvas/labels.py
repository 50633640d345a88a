"""Labels, as many as fit without touching. The selected and the best connected come first."""

import math
from functools import lru_cache
from typing import NamedTuple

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
MARGIN = 3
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

    def claim(self, centre: complex, half: complex) -> bool:
        """Takes the box if it is free, and on the page."""
        before, after = centre - half, self._size - centre - half
        if min(before.real, before.imag, after.real, after.imag) < 0:
            return False
        cells = self._taken[self._cells(centre, half)]
        if is_free := not np.count_nonzero(cells):
            cells[:] = True
        return is_free

    def take(self, centre: complex, half: complex) -> None:
        self._taken[self._cells(centre, half)] = True


class _Wish(NamedTuple):
    label: str
    centre: complex
    radius: float
    busy_side: complex


def place_labels(figure: Figure, font: QFont, reserved_top: float) -> list[tuple[QRectF, str]]:
    frame, ranking, is_many = (
        figure.frame,
        figure.frame.scene.ranking,
        len(figure.nodes) > _MANY_NODES,
    )
    nodes = ranking[figure.on_page[ranking].nonzero()[0][: _LABELS_AMONG_MANY if is_many else None]]
    groups = [figure.chosen[:_LABELS_AMONG_MANY], nodes]
    if figure.viewport.scale >= _LINKS_FROM_SCALE:
        groups.append(np.flatnonzero(figure.link_colours)[:_MOST_LINK_LABELS])
    entities = np.array([*dict.fromkeys(np.concatenate(groups).tolist())], np.int64)
    is_quiet = len(frame.scene.graph) <= 20_000 and not (is_many or figure.is_crowded)
    busy_sides = frame.link_directions[entities] if is_quiet else np.zeros(len(entities))
    labels = (frame.label(entity)[:100] for entity in entities.tolist())
    columns = figure.centres(entities), figure.radii(entities), busy_sides
    wishes = tuple(map(_Wish, labels, *(column.tolist() for column in columns)))
    return _arranged(wishes, is_many, figure.viewport.size, reserved_top, font)


@lru_cache(2)  # from one frame of a drag to the next, the wishes are mostly the same
def _arranged(
    wishes: tuple[_Wish, ...], is_many: bool, size: complex, reserved_top: float, font: QFont
) -> list[tuple[QRectF, str]]:
    occupancy, placed = _Occupancy(size, reserved_top), []
    for wish in () if is_many else wishes:
        occupancy.take(wish.centre, complex(wish.radius, wish.radius))
    for label, centre, radius, busy in wishes:
        text, half = measured(label, font)
        # The side that its links leave free is tried first. Among many, it is the only one.
        for side in sorted(_SIDES, key=lambda side: (busy / side).real)[: 1 if is_many else None]:
            middle = centre + side * ((half.imag if side.imag else half.real) + radius + 4)
            if occupancy.claim(middle, half):
                corner = middle - half
                placed.append(
                    (QRectF(corner.real, corner.imag, 2 * half.real, 2 * half.imag), text)
                )
                break
    return placed


@lru_cache(4096)
def measured(label: str, font: QFont) -> tuple[str, complex]:
    """The text as it is drawn, and half the size of its box."""
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(printable(label), Qt.TextElideMode.ElideRight, _WIDEST)
    return text, complex(metrics.horizontalAdvance(text) + 2 * MARGIN, metrics.height()) / 2
