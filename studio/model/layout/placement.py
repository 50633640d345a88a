"""A place for each entity that has one of its own. The same input gives the same places."""

from collections.abc import Callable, Mapping

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from studio.engine.spans import Integers, Mask
from studio.engine.subgraph import Subgraph
from studio.model.layout.clusters import spread
from studio.model.layout.packing import pack, part
from studio.model.layout.points import Points
from studio.model.layout.skeleton import Skeleton, build_skeleton
from studio.model.layout.stress import Terms, component_terms, first_placement, relax

_LARGE = 1_000


def place(
    graph: Subgraph, levels: Integers, known: Mapping[int, complex], check_in: Callable[[], None]
) -> Points:
    """Entities whose number is in `known` stay there. `check_in` may raise to stop the work."""
    positions = np.zeros(len(graph), np.complex128)
    if not len(graph):
        return positions
    skeleton = build_skeleton(graph, levels)
    numbers = graph.numbers[skeleton.free].tolist()
    points = np.array([known.get(number, np.nan) for number in numbers], np.complex128)
    movable = np.isnan(points)
    if movable.any():
        taken = np.array(list(known.values()), np.complex128)
        corner = complex(taken.real.max() + 1, taken.imag.min()) if known else 0j
        points = _place_new(skeleton, points, movable, corner, check_in)
    positions[skeleton.free] = points
    return positions


def _place_new(
    skeleton: Skeleton, known: Points, movable: Mask, corner: complex, check_in: Callable[[], None]
) -> Points:
    free = len(known)
    _, labels = connected_components(skeleton.lengths, directed=False)
    order = np.argsort(labels, kind="stable")
    components = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
    grouped = skeleton.lengths[order][:, order]
    points = np.zeros(len(labels), np.complex128)
    columns: list[tuple[np.ndarray, ...]] = []
    shapes: dict[tuple[bytes, ...], tuple[Terms, Points]] = {}
    offset = 0
    for members in components:
        own = members[members < free]
        if len(own) > _LARGE and movable[own].all():
            lengths = grouped[offset : offset + len(members)][:, offset : offset + len(members)]
            start, blend = first_placement(lengths)[: len(own)], skeleton.blend[members][:, own]
            points[own] = spread(start, blend, lengths, check_in)
        elif len(members) > 1 and movable[own].any():
            check_in()
            # A large result often has thousands of small components of a few shapes.
            starts = grouped.indptr[offset : offset + len(members) + 1]
            edges = slice(starts[0], starts[-1])
            block = grouped.data[edges], grouped.indices[edges] - offset, starts - starts[0]
            if (shape := tuple(array.tobytes() for array in block)) not in shapes:
                shapes[shape] = component_terms(csr_array(block, shape=(len(members),) * 2))
            terms, points[members] = shapes[shape]
            columns.append(
                (members[terms.vertex], members[terms.other], terms.distance, terms.weight)
            )
        offset += len(members)

    points = _beside_known(skeleton, points[:free], known, movable)
    # Entities with the same neighbours start on one spot, and would stay there.
    points += movable * (np.random.default_rng(0).normal(0, 0.2, (free, 2)) @ [1, 1j])
    if columns:
        terms = Terms(*map(np.concatenate, zip(*columns, strict=True)))
        points = relax(points, movable, skeleton.blend, terms, check_in)
    owned = (members[members < free] for members in components)
    loose = [members for members in owned if movable[members].all()]
    for members, packed in zip(
        loose, pack([points[members] for members in loose], corner), strict=True
    ):
        points[members] = packed
    return part(points, movable, check_in)


def _beside_known(skeleton: Skeleton, points: Points, known: Points, movable: Mask) -> Points:
    """Starts each entity at the nearest known one of its component, if there is one."""
    if movable.all():
        return points
    *_, nearest = dijkstra(
        skeleton.lengths, indices=np.flatnonzero(~movable), min_only=True, return_predecessors=True
    )
    nearest = nearest[: len(points)]
    return np.where(nearest >= 0, known[np.maximum(nearest, 0)], points)
