"""Keeps components, and then entities, off each other."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.spatial import KDTree

from studio.engine.spans import Mask
from studio.model.layout.points import Points, summed

_GAP = 1.1
_ASPECT = 1.5
_CLEARANCE = 0.55
_NEIGHBOURS = 6
_ROUNDS, _FEWEST_ROUNDS, _WORK = 30, 8, 200_000


def pack(components: Sequence[Points], corner: complex) -> list[Points]:
    """Lays each on its long side and sets them in rows from `corner`, tallest first."""
    shapes = [_to_origin(points) for points in components]
    sizes = [complex(shape.real.max() + _GAP, shape.imag.max() + _GAP) for shape in shapes]
    ideal = (sum(size.real * size.imag for size in sizes) * _ASPECT) ** 0.5
    attempts = (_in_rows(sizes, ideal * stretch) for stretch in (0.9, 1, 1.15, 1.3, 1.5))
    offsets, _ = min(attempts, key=lambda attempt: max(attempt[1].real / _ASPECT, attempt[1].imag))
    return [shape + corner + offset for shape, offset in zip(shapes, offsets, strict=True)]


def _in_rows(sizes: Sequence[complex], width: float) -> tuple[list[complex], complex]:
    """The corner of each box, and the size of the whole."""
    offsets = [0j] * len(sizes)
    x = y = row_height = widest = 0.0
    for index in sorted(range(len(sizes)), key=lambda index: -sizes[index].imag):
        if x and x + sizes[index].real > width:
            x, y, row_height = 0.0, y + row_height, 0.0
        offsets[index] = complex(x, y)
        x, row_height = x + sizes[index].real, max(row_height, sizes[index].imag)
        widest = max(widest, x)
    return offsets, complex(widest, y + row_height)


def _to_origin(points: Points) -> Points:
    if len(points) == 1:
        return np.zeros(1, np.complex128)
    centred = points - points.mean()
    turned: Points = centred * np.exp(-0.5j * np.angle((centred**2).sum()))
    return turned - complex(turned.real.min(), turned.imag.min())


def part(points: Points, movable: Mask, check_in: Callable[[], None]) -> Points:
    """Pushes apart entities that stand too close to tell apart."""
    count = len(points)
    own = np.repeat(np.arange(count), _NEIGHBOURS)
    for _ in range(min(_ROUNDS, max(_FEWEST_ROUNDS, _WORK // count))):
        check_in()
        plane = np.column_stack([points.real, points.imag])
        ranks = range(2, _NEIGHBOURS + 2)
        found = KDTree(plane).query(plane, ranks, distance_upper_bound=_CLEARANCE * 0.95)[1]
        other = np.ravel(found)
        close = (other < count) & movable[own]
        if not close.any():
            break
        apart = points[own[close]] - points[other[close]]
        distance = np.maximum(np.abs(apart), 1e-9)
        points = points + summed(own[close], apart * (_CLEARANCE - distance) / distance / 2, count)
    return points
