"""A frame as lines and dots, in the page's pixels, so that they keep their size at any zoom."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from studio.engine.spans import Integers, Mask
from studio.engine.subgraph import NONE
from studio.model.layout.points import Points
from studio.model.scene.frame import Frame
from studio.model.scene.looks import Shape
from studio.model.scene.viewport import Viewport
from studio.model.theme import Theme

CROWD = 2_000
"""With more entities than this on the page, links are drawn as their density."""
_ARROWS_FROM_SCALE = 14
_BARB = np.exp(0.45j)
_JUNCTION_RADIUS, _LINK_MARK_RADIUS = 0.42, 0.55
_SLACK = 28 + 28j


class Dots(NamedTuple):
    centres: Points
    radii: NDArray[np.float64]
    colours: Integers
    shapes: Integers


_NO_DOTS = Dots(np.empty(0, np.complex128), np.empty(0), *np.empty((2, 0), np.int64))


def packed(colour: str) -> int:
    """As opaque ARGB, which is never 0."""
    return 0xFF000000 | int(colour[1:], 16)


@dataclass(frozen=True, eq=False)
class Figure:
    frame: Frame
    viewport: Viewport
    theme: Theme
    selected: Integers = field(default_factory=lambda: np.empty(0, np.int64))

    @cached_property
    def on_page(self) -> Mask:
        corners = (self.viewport.to_scene(each) for each in (-_SLACK, self.viewport.size + _SLACK))
        return self.frame.present & self.frame.scene.curves.near(*corners)

    @cached_property
    def is_crowded(self) -> bool:
        return int(np.count_nonzero(self.on_page)) > CROWD

    @cached_property
    def nodes(self) -> Integers:
        return np.flatnonzero(self.on_page & ~self.frame.scene.graph.is_link)

    @cached_property
    def chosen(self) -> Integers:
        return self.selected[self.on_page[self.selected]]

    @cached_property
    def link_colours(self) -> Integers:
        """Over all entities; 0 for what is not a link on the page."""
        colours = self._palette.take(self.frame.colours)
        colours[self.chosen] = packed(self.theme.accent)
        colours *= self.on_page & self.frame.scene.graph.is_link
        return colours

    def centres(self, entities: Integers) -> Points:
        return self.viewport.to_page(self.frame.scene.curves.anchors[entities])

    def radii(self, entities: Integers) -> NDArray[np.float64]:
        scene, radius = self.frame.scene, self.viewport.node_radius
        sizes = 1 if scene.looks.sizes is None else scene.looks.sizes[self.frame.versions[entities]]
        shares = np.where(scene.graph.is_link[entities], _JUNCTION_RADIUS, 1.0)
        return np.multiply(shares, radius * sizes)

    def lines(self, links: Integers, fitted: bool = True) -> tuple[Integers, Points, Points]:
        """Each line's link, start and end. Unless `fitted`, they are the same at every time."""
        curves, to_page = self.frame.scene.curves, self.viewport.to_page
        owners, start, end = curves.segments(links)
        start, end = to_page(start), to_page(end)
        if self.viewport.scale < _ARROWS_FROM_SCALE:
            return owners, start, end
        radius = self.viewport.node_radius
        tips, heading = curves.arrivals(links)
        gaps = self.radii(self.frame.scene.graph.target[links]) if fitted else radius
        tips, back = to_page(tips) - heading * (gaps + 2.5), heading * (2 + 0.8 * radius)
        return (
            np.concatenate([owners, links, links]),
            np.concatenate([start, tips, tips]),
            np.concatenate([end, tips - back * _BARB, tips - back / _BARB]),
        )

    def dots(self) -> Iterator[Dots]:
        """Layers, from the bottom up."""
        frame, theme, nodes, chosen = self.frame, self.theme, self.nodes, self.chosen
        is_link, radius = frame.scene.graph.is_link, self.viewport.node_radius
        junctions = frame.junctions[self.on_page[frame.junctions]]
        yield self.dots_of(junctions)
        yield self.halo(
            junctions[np.isin(junctions, chosen)] if len(chosen) else chosen,
            theme.accent,
            0.2 * radius,
        )
        if is_comparison := frame.earlier_versions is not None:
            is_marked = self.on_page & (self._shapes[frame.colours] != Shape.DISC)
            links = np.flatnonzero(is_marked & is_link) if radius > 2 else junctions[:0]
            yield self.dots_of(links)._replace(
                radii=np.full(len(links), radius * _LINK_MARK_RADIUS)
            )
        chosen = chosen[~is_link[chosen]]
        yield self.halo(chosen, theme.accent, min(5, 1.5 * radius))
        yield self.halo(
            nodes if radius > 3 and not self.is_crowded else chosen,
            theme.base,
            min(1.5, radius / 2),
        )
        yield self.dots_of(nodes)
        if is_comparison:
            yield self.dots_of(nodes[is_marked[nodes]])  # again, above the unchanged
        # The end of a link that does not exist at this moment is an empty ring.
        yield self.halo(nodes[frame.versions[nodes] == NONE], theme.base, -0.3 * radius)

    def halo(self, entities: Integers, colour: str, width: float) -> Dots:
        if not len(entities):
            return _NO_DOTS
        dots = self.dots_of(entities)
        colours = np.full(len(entities), packed(colour))
        return dots._replace(radii=dots.radii + width, colours=colours)

    def dots_of(self, entities: Integers) -> Dots:
        places = self.frame.colours[entities]
        colours, shapes = self._palette[places], self._shapes[places]
        return Dots(self.centres(entities), self.radii(entities), colours, shapes)

    @cached_property
    def _palette(self) -> Integers:
        colours = (*(kind.colour(self.theme) for kind in self.frame.kinds), self.theme.muted)
        return np.array([*map(packed, colours)])

    @cached_property
    def _shapes(self) -> Integers:
        return np.array([*(kind.shape for kind in self.frame.kinds), Shape.DISC])
