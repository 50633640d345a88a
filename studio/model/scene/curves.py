"""The path of each link. A link that leaves another link starts at the middle of that path."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from studio.engine.spans import Integers, Mask
from studio.engine.subgraph import Subgraph
from studio.model.layout.points import Points

_LANE_WIDTH = 0.14
_LOOP_SIZE = 0.45
_STEPS = np.linspace(0, 1, 13)
_BERNSTEIN = np.array(
    [(1 - _STEPS) ** 3, 3 * _STEPS * (1 - _STEPS) ** 2, 3 * _STEPS**2 * (1 - _STEPS), _STEPS**3]
)


@dataclass(frozen=True, eq=False)
class Curves:
    anchors: Points
    """Where each entity is; for a link, the middle of its path."""
    controls: Points
    """For each link, the four control points of a cubic Bézier curve."""
    bent: Mask
    boxes: NDArray[np.float64]
    """Four rows: the left, top, right and bottom of what each entity draws."""
    levels: Integers
    lanes: Integers

    @cached_property
    def bounds(self) -> tuple[complex, complex]:
        """The top left and bottom right corners."""
        points = self.anchors if len(self.anchors) else np.zeros(1, np.complex128)
        x, y = points.real, points.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())

    def near(self, low: complex, high: complex) -> Mask:
        """Whatever may draw inside a box."""
        left, top, right, bottom = self.boxes
        reaches: Mask = (
            (right >= low.real) & (bottom >= low.imag) & (left <= high.real) & (top <= high.imag)
        )
        return reaches

    def segments(self, links: Integers) -> tuple[Integers, Points, Points]:
        """Straight pieces that draw these links: each piece's link, start and end."""
        straight, curved = links[~self.bent[links]], links[self.bent[links]]
        along = self.controls[curved] @ _BERNSTEIN
        return (
            np.concatenate([straight, np.repeat(curved, len(_STEPS) - 1)]),
            np.concatenate([self.controls[straight, 0], along[:, :-1].ravel()]),
            np.concatenate([self.controls[straight, 3], along[:, 1:].ravel()]),
        )

    def arrivals(self, links: Integers) -> tuple[Points, Points]:
        """Where each link ends, and its direction as it nears that point."""
        tips = self.controls[links, 3]
        heading = tips - self.controls[links] @ _BERNSTEIN[:, -2]
        return tips, heading / np.maximum(np.abs(heading), 1e-12)


def trace_curves(graph: Subgraph, levels: Integers, positions: Points) -> Curves:
    count = len(graph)
    controls, bent = np.zeros((count, 4), np.complex128), np.zeros(count, np.bool_)
    curves = Curves(positions.copy(), controls, bent, np.zeros((4, count)), levels, _lanes(graph))
    _trace(graph, curves, np.ones(count, np.bool_))
    return curves


def retraced(graph: Subgraph, old: Curves, entities: Integers, points: Points) -> Curves:
    """With these entities moved, and all that hangs from them."""
    arrays = old.anchors.copy(), old.controls.copy(), old.bent.copy(), old.boxes.copy()
    curves, stale = Curves(*arrays, old.levels, old.lanes), np.zeros(len(graph), np.bool_)
    curves.anchors[entities], stale[entities] = points, True
    for _ in range(old.levels.max(initial=0) + 1):
        stale |= graph.is_link & (stale[graph.source] | stale[graph.target])
    _trace(graph, curves, stale)
    return curves


def _trace(graph: Subgraph, curves: Curves, stale: Mask) -> None:
    anchors, controls, levels, lanes = curves.anchors, curves.controls, curves.levels, curves.lanes
    nodes = np.flatnonzero(stale & ~graph.is_link)
    controls[nodes] = anchors[nodes, None]
    # Level 0 comes last: those links have a place already, and bend to pass through it.
    for level in [*range(1, levels.max(initial=0) + 1), 0]:
        links = np.flatnonzero(stale & graph.is_link & (levels == level))
        start, end, lane = anchors[graph.source[links]], anchors[graph.target[links]], lanes[links]
        chord, middle = end - start, (start + end) / 2
        is_loop = np.abs(chord) < 1e-6
        if level:
            # The side is taken from the pair, not the link, so that opposite links fan out too.
            side = np.where(graph.source[links] < graph.target[links], 1j, -1j)
            sideways = side * chord / np.where(is_loop, 1, np.abs(chord))
            fan = sideways * _LANE_WIDTH * np.where(lane % 2, (lane + 1) / 2, -lane / 2)
            loop = -1j * _LOOP_SIZE * (1 + lane // 3 * 0.4) * np.exp(2.1j * lane)
            anchors[links] = middle + np.where(is_loop, loop, fan)
        bulge = (anchors[links] - middle) * 4 / 3
        spread = np.where(is_loop, 0.8j * bulge, chord / 6)
        controls[links] = np.column_stack(
            [start, middle + bulge - spread, middle + bulge + spread, end]
        )
        curves.bent[links] = np.abs(bulge) > 1e-9
    x, y = (np.ascontiguousarray(part(controls[stale]).T) for part in (np.real, np.imag))
    curves.boxes[:, stale] = x.min(axis=0), y.min(axis=0), x.max(axis=0), y.max(axis=0)


def _lanes(graph: Subgraph) -> Integers:
    """Links between one pair get different lanes only if they can be present together."""
    first, last = graph.presence.hulls(len(graph))
    links = np.flatnonzero(graph.is_link)
    links = links[np.argsort(first[links], kind="stable")]
    ends = graph.source[links], graph.target[links]
    pairs = np.minimum(*ends) * len(graph) + np.maximum(*ends)
    _, pair_of, sharers = np.unique(pairs, return_inverse=True, return_counts=True)
    links, pairs = links[sharers[pair_of] > 1], pairs[sharers[pair_of] > 1]
    lanes = np.zeros(len(graph), np.int64)
    busy_until: dict[int, list[int]] = defaultdict(list)
    for link, pair, start, end in np.column_stack(
        [links, pairs, first[links], last[links]]
    ).tolist():
        taken = busy_until[pair]
        # Looking at only the first few keeps thousands of parallel links quick.
        lanes[link] = lane = next(
            (n for n, until in enumerate(taken[:32]) if until <= start), len(taken)
        )
        taken[lane : lane + 1] = [end]
    return lanes
