"""The graph that is laid out."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, eye_array, vstack

from studio.engine.spans import Integers, Mask
from studio.engine.subgraph import Subgraph

_DEEPEST = 12
_JUNCTION_REACH = 0.6


def link_levels(graph: Subgraph) -> Integers:
    """0 for what has a place of its own; for a link, one more than the higher of its ends.

    A link in a cycle of links has no ends to hang from, so it gets a place of its own too.
    """
    levels = np.zeros(len(graph), np.int64)
    settled = ~graph.is_link
    for level in range(1, _DEEPEST + 1):
        ready = ~settled & settled[graph.source] & settled[graph.target]
        levels[ready] = level
        settled = settled | ready
    return levels


@dataclass(frozen=True)
class Skeleton:
    free: Integers
    """The entities with a place of their own. They are the first vertices."""
    blend: csr_array
    """Every vertex's position from the free ones': a junction is the middle of its link."""
    lengths: csr_array
    """Symmetric: the wanted length of each edge between vertices."""


def build_skeleton(graph: Subgraph, levels: Integers) -> Skeleton:
    free = np.flatnonzero(levels == 0)
    vertex = np.full(len(graph), -1)
    vertex[free] = np.arange(len(free))
    blend = csr_array(eye_array(len(free)))
    is_junction = graph.junctions(np.ones(len(graph), np.bool_))
    for level in range(1, levels.max() + 1):
        junctions = np.flatnonzero(is_junction & (levels == level))
        ends = np.sort([vertex[graph.source[junctions]], vertex[graph.target[junctions]]], axis=0)
        # Parallel links have nearly the same middle.
        pairs, pair_of = np.unique(ends, axis=1, return_inverse=True)
        vertex[junctions] = blend.shape[0] + pair_of.ravel()
        blend = csr_array(vstack([blend, (blend[pairs[0]] + blend[pairs[1]]) / 2]))

    links = np.flatnonzero(graph.is_link)
    whole, split = links[vertex[links] < 0], links[vertex[links] >= 0]
    first = vertex[np.concatenate([graph.source[whole], graph.source[split], split])]
    second = vertex[np.concatenate([graph.target[whole], split, graph.target[split]])]
    is_half = np.arange(len(first)) >= len(whole)
    return Skeleton(free, blend, _edge_lengths(first, second, is_half, len(free), blend.shape[0]))


def _edge_lengths(
    first: Integers, second: Integers, is_half: Mask, free: int, vertices: int
) -> csr_array:
    proper = first != second
    edges = np.stack([first, second])[:, proper]
    both_ways = np.hstack([edges, edges[::-1]])
    pairs, kept = np.unique(both_ways[0] * vertices + both_ways[1], return_index=True)
    rows, columns = np.divmod(pairs, vertices)
    # The more neighbours an entity has, the further out they stand, so that they have room.
    reach = 0.2 + 0.2 * np.sqrt(np.bincount(rows, minlength=vertices))
    reach[free:] = _JUNCTION_REACH
    lengths = reach[rows] + reach[columns]
    halves = np.tile(is_half[proper], 2)[kept]
    # A junction lies in the middle, so both halves of its link must want the same length.
    junction = np.maximum(rows, columns)[halves]
    total, count = (np.bincount(junction, each, vertices) for each in (lengths[halves], None))
    lengths[halves] = 0.75 * total[junction] / count[junction]
    return csr_array((lengths, (rows, columns)), shape=(vertices, vertices))
