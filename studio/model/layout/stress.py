"""Stress majorisation from a classical scaling (Gansner, Koren and North; Brandes and Pich)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from studio.engine.spans import Integers, Mask
from studio.model.layout.points import Points, summed

_ALL_PAIRS_UP_TO = 350
_PIVOTS = 40
_ROUNDS = 120
_FEWEST_ROUNDS = 25
_WORK = 25_000_000
"""Terms times rounds. It bounds the time that a large graph takes."""
_MOMENTUM, _DAMPING = 0.7, 0.8
_SETTLED = 2e-3


@dataclass(frozen=True)
class Terms:
    """Each says that `vertex` should stand `distance` from `other`."""

    vertex: Integers
    other: Integers
    distance: NDArray[np.float64]
    weight: NDArray[np.float64]


def component_terms(lengths: csr_array) -> tuple[Terms, Points]:
    """The terms of a connected graph, and a first placement.

    In a large one, a vertex is measured only against its neighbours and a few pivots.
    """
    count = lengths.shape[0]
    if count <= _ALL_PAIRS_UP_TO:
        pivots, distances = np.arange(count), dijkstra(lengths)
    else:
        pivots, distances = _spread_pivots(lengths)
    pivot, vertex = np.nonzero(distances)
    wanted = distances[pivot, vertex]
    if count <= _ALL_PAIRS_UP_TO:
        return Terms(vertex, pivot, wanted, wanted**-2.0), _classical_scaling(distances)
    edges = lengths.tocoo()
    # A pivot stands for many vertices. Giving it their full weight would flatten the clusters.
    share = np.sqrt(count / len(pivots))
    terms = Terms(
        np.concatenate([vertex, edges.row]),
        np.concatenate([pivots[pivot], edges.col]),
        np.concatenate([wanted, edges.data]),
        np.concatenate([share * wanted**-2.0, 4 * edges.data**-2.0]),
    )
    return terms, _classical_scaling(distances)


def first_placement(lengths: csr_array) -> Points:
    return _classical_scaling(_spread_pivots(lengths)[1])


def _spread_pivots(lengths: csr_array) -> tuple[Integers, NDArray[np.float64]]:
    """Each pivot is the vertex furthest from those before it."""
    pivots, rows = [0], [dijkstra(lengths, indices=[0])[0]]
    nearest = rows[0]
    while len(pivots) < _PIVOTS:
        pivots.append(int(nearest.argmax()))
        rows.append(dijkstra(lengths, indices=pivots[-1:])[0])
        nearest = np.minimum(nearest, rows[-1])
    return np.array(pivots), np.array(rows)


def _classical_scaling(distances: NDArray[np.float64]) -> Points:
    squares = distances**2
    centred = squares - squares.mean(0) - squares.mean(1, keepdims=True) + squares.mean()
    strengths, directions = np.linalg.eigh(centred @ centred.T)
    axes = directions[:, :-3:-1].T @ centred / (np.abs(strengths[:-3:-1, None]) + 1e-9) ** 0.25
    points: Points = axes[0] + 1j * axes[-1]
    # In a disc, two points lie about 1.4 times as far from each other as one lies from the centre.
    return points * float(distances.mean() / (np.abs(points).mean() + 1e-9) / 1.4)


def relax(
    points: Points, movable: Mask, blend: csr_array, terms: Terms, check_in: Callable[[], None]
) -> Points:
    """Moves the free vertices. A junction passes the pull on it to the ends of its link."""
    vertices, to_free = blend.shape[0], blend.T.tocsr()
    stiffness = to_free @ np.bincount(terms.vertex, terms.weight, vertices)
    step = np.where(movable, _DAMPING / np.maximum(stiffness, 1e-9), 0)
    velocity = np.zeros_like(points)
    for _ in range(max(_FEWEST_ROUNDS, min(_ROUNDS, _WORK // (len(terms.vertex) + 1)))):
        check_in()
        placed = np.asarray(blend @ points)
        apart = placed[terms.vertex] - placed[terms.other]
        pull = apart * (terms.weight * (terms.distance / np.maximum(np.abs(apart), 1e-6) - 1))
        force = np.asarray(to_free @ summed(terms.vertex, pull, vertices))
        velocity = _MOMENTUM * velocity + step * force
        points = points + velocity
        if np.abs(velocity).max() < _SETTLED:
            break
    return points
