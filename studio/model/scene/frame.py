"""A scene at one instant: masks over its arrays, with no query and no layout."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compiler.temporal.instants import Instant
from studio.engine.spans import Integers
from studio.engine.subgraph import NONE
from studio.model.layout.skeleton import Points
from studio.model.layout.stress import summed
from studio.model.scene.scene import Kind, Scene


@dataclass(frozen=True, eq=False)
class Frame:
    scene: Scene
    nodes: Integers
    links: Integers
    junctions: Integers
    """The entities present, by how they are drawn. The junctions are among the links."""
    versions: Integers
    kinds: Integers
    """Both over all entities; `NONE` for one that does not exist at this instant."""

    @classmethod
    def at(cls, scene: Scene, instant: Instant | None) -> "Frame":
        """With no instant, everything that is present at some time."""
        graph = scene.graph
        present, versions = graph.at(instant)
        return cls(
            scene,
            np.flatnonzero(present & ~graph.is_link),
            np.flatnonzero(present & graph.is_link),
            np.flatnonzero(graph.junctions(present)),
            versions,
            np.append(scene.kind_of_version, NONE)[versions],
        )

    def label(self, entity: int) -> str:
        return self.scene.graph.label(entity, int(self.versions[entity]))

    def kind(self, entity: int) -> Kind | None:
        return None if self.kinds[entity] == NONE else self.scene.kinds[self.kinds[entity]]

    def shows(self, entity: int) -> bool:
        return entity in (self.links if self.scene.graph.is_link[entity] else self.nodes)

    @cached_property
    def _link_ends(self) -> Integers:
        """The sources of the links, then their targets."""
        graph = self.scene.graph
        return np.concatenate([graph.source[self.links], graph.target[self.links]])

    @cached_property
    def degrees(self) -> Integers:
        return np.bincount(self._link_ends, minlength=len(self.scene.graph))

    @cached_property
    def link_directions(self) -> Points:
        """For each entity, the sum of the directions in which its links lie."""
        ends, anchors = self._link_ends, self.scene.curves.anchors
        towards = np.tile(anchors[self.links], 2) - anchors[ends]
        return summed(ends, towards / np.maximum(np.abs(towards), 1e-12), len(anchors))

    @cached_property
    def legend(self) -> list[tuple[Kind, int]]:
        """Every kind in the scene, so that the legend holds still, with its count in this frame."""
        shown = self.kinds[np.concatenate([self.nodes, self.links])]
        counts: Counter[Kind] = Counter()
        for kind, count in zip(
            self.scene.kinds,
            np.bincount(shown[shown != NONE], minlength=len(self.scene.kinds)),
            strict=True,
        ):
            counts[kind] += int(count)
        return sorted(counts.items(), key=lambda entry: (entry[0].is_link, entry[0].title))

    def pick(self, point: complex, node_reach: float, link_reach: float) -> int | None:
        """The entity at a point. Nodes and junctions come before the links that run into them."""
        curves = self.scene.curves
        for dots, reach in ((self.nodes, node_reach), (self.junctions, link_reach)):
            distances = np.abs(curves.anchors[dots] - point)
            if len(dots) and distances.min() <= reach:
                return int(dots[distances.argmin()])
        owners, start, end = curves.segments(self.links)
        chord = end - start
        along = ((point - start) * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-18)
        distances = np.abs(start + np.clip(along, 0, 1) * chord - point)
        if len(owners) and distances.min() <= link_reach:
            return int(owners[distances.argmin()])
        return None
