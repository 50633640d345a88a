"""Forces for a large component, which stress would leave as one featureless ball.

Links pull with the logarithm of their length, and all entities push each other by their degrees
(after Noack's LinLog). The pushes are summed on a grid, by a convolution.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.fft import fft2, ifft2
from scipy.sparse import csr_array, triu
from scipy.spatial import KDTree

from studio.model.layout.points import Points, summed

_GRID = 96
_ROUNDS = 150
_MOMENTUM, _DAMPING = 0.85, 0.7
_LINK_SHARE = 0.12
"""A typical link's length, over the square root of the number of entities."""
_SPACING = 0.5


def spread(
    points: Points, blend: csr_array, lengths: csr_array, check_in: Callable[[], None]
) -> Points:
    """`lengths` joins the vertices that `blend` makes of the points."""
    edges, vertices, to_free = triu(lengths).tocoo(), blend.shape[0], blend.T.tocsr()
    first, second = edges.row.astype(np.int64), edges.col.astype(np.int64)
    ends, size = np.concatenate([first, second]), len(points) ** 0.5
    masses = to_free @ np.bincount(ends, minlength=vertices) + 1
    # At rest, the work of the pulls equals that of the pushes. This sets the scale.
    typical = _LINK_SHARE * size
    push = masses * 2 * len(first) * typical * np.log1p(typical) / masses.sum() ** 2
    points = points - points.mean()
    points, velocity = points * (size / 4 / np.abs(points).mean()), np.zeros_like(points)
    for done in range(_ROUNDS):
        check_in()
        placed = np.asarray(blend @ points)
        apart = placed[second] - placed[first]
        distance = np.abs(apart) + 1e-9
        # Far beyond the typical length a link becomes a spring, so that nothing drifts away.
        weight = np.log1p(distance) / distance + 0.15 / typical
        pull = apart * weight
        force = to_free @ (summed(first, pull, vertices) - summed(second, pull, vertices))
        stiffness = to_free @ np.bincount(ends, np.tile(weight, 2), vertices)
        cooling = min(1, 4 * (1 - done / _ROUNDS))
        step = (force + push * _field(points, masses)) / stiffness
        velocity = cooling * (_MOMENTUM * velocity + _DAMPING * step)
        points = points + velocity
    plane = np.column_stack([points.real, points.imag])
    # Measured to the eighth neighbour, since twins stand on one spot.
    reach = np.median(KDTree(plane).query(plane[:: len(plane) // 2000 + 1], [9])[0])
    factor = min(1.6 * _SPACING / max(reach, 1e-9), 4 * size / np.abs(points).max())
    return np.asarray(points * factor)


def _field(points: Points, masses: NDArray[np.float64]) -> Points:
    """At each point, the sum over all others of mass over distance, pointing away from them."""
    corner = complex(points.real.min(), points.imag.min())
    cell = max(np.ptp(points.real), np.ptp(points.imag)) / (_GRID - 1.001)
    scaled = (points - corner) / cell
    (x, column), (y, row) = np.modf(scaled.real), np.modf(scaled.imag)
    cells = (row * _GRID + column).astype(np.int64) + np.array([[0], [1], [_GRID], [_GRID + 1]])
    shares = np.stack([(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y])
    grid = np.bincount(cells.ravel(), (shares * masses).ravel(), _GRID**2).reshape(_GRID, _GRID)
    field = ifft2(fft2(grid, (2 * _GRID, 2 * _GRID)) * _kernel())[:_GRID, :_GRID].ravel()
    return np.asarray((field[cells] * shares).sum(axis=0) / cell)


@cache
def _kernel() -> Points:
    steps = np.fft.fftfreq(2 * _GRID, 1 / (2 * _GRID))
    offsets = steps + 1j * steps[:, None]
    return np.asarray(fft2(offsets / (np.abs(offsets) ** 2 + 0.5)))
