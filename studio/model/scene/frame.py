"""A scene at some time: masks over its arrays, with no query and no layout."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compiler.temporal.instants import Instant
from compiler.temporal.intervals import Interval
from studio.engine.spans import Integers, Mask
from studio.engine.subgraph import NONE
from studio.model.layout.points import Points, summed
from studio.model.scene.looks import Kind, Shape
from studio.model.scene.scene import Scene

CHANGES = ADDED, REMOVED, CHANGED, UNCHANGED = (
    Kind("Added", "changes", 0, Shape.UP),
    Kind("Removed", "changes", 1, Shape.DOWN),
    Kind("Changed", "changes", 2, Shape.DIAMOND),
    Kind("Unchanged", "faint"),
)


@dataclass(frozen=True, eq=False)
class Frame:
    """Its arrays are over all entities."""

    scene: Scene
    found: Mask
    """What the result has at this time."""
    present: Mask
    """The same, without what the user has hidden."""
    versions: Integers
    """`NONE` for an entity that does not exist."""
    kinds: Sequence[Kind]
    colours: Integers
    """Places among the kinds, or `NONE`."""
    hidden: Collection[Kind] = ()
    earlier_versions: Integers | None = None
    """In a comparison."""

    @classmethod
    def at(cls, scene: Scene, when: Instant | Interval) -> "Frame":
        present, versions = scene.graph.at(when)
        looks = scene.looks
        return cls(scene, present, present, versions, looks.kinds, looks.colours[versions])

    @classmethod
    def comparing(cls, scene: Scene, first: Instant, second: Instant) -> "Frame":
        (was, before), (stays, after) = scene.graph.at(first), scene.graph.at(second)
        differs = scene.contents[before] != scene.contents[after]
        changes = np.select([~was, ~stays, differs], [0, 1, 2], 3)
        either, versions = was | stays, np.where(stays, after, before)
        return cls(scene, either, either, versions, CHANGES, changes, (), before)

    def hiding(self, hidden: Collection[Kind]) -> "Frame":
        if not hidden:
            return self
        graph, looks = self.scene.graph, self.scene.looks

        def is_hidden(kinds: Sequence[Kind], places: Integers) -> Mask:
            return np.array([*(kind in hidden for kind in kinds), False])[places]

        present = self.found & ~is_hidden(looks.kinds, looks.types[self.versions])
        wanted = present & ~is_hidden(self.kinds, self.colours)
        if self.earlier_versions is not None:
            wanted = present & graph.with_ends(wanted)  # a new link shows between unchanged ends
        return replace(self, present=graph.without_loose_links(wanted), hidden=frozenset(hidden))

    def only(self, entities: Mask) -> "Frame":
        return replace(self, found=self.found & entities, present=self.present & entities)

    @cached_property
    def nodes(self) -> Integers:
        return np.flatnonzero(self.present & ~self.scene.graph.is_link)

    @cached_property
    def links(self) -> Integers:
        return np.flatnonzero(self.present & self.scene.graph.is_link)

    @cached_property
    def junctions(self) -> Integers:
        """They are among the links."""
        return np.flatnonzero(self.scene.graph.junctions(self.present))

    def label(self, entity: int) -> str:
        return self.scene.graph.label(entity, int(self.versions[entity]))

    def kind(self, entity: int) -> Kind | None:
        return None if self.colours[entity] == NONE else self.kinds[self.colours[entity]]

    def links_of(self, entity: int) -> Integers:
        graph = self.scene.graph
        return np.flatnonzero(self.present & ((graph.source == entity) | (graph.target == entity)))

    @cached_property
    def link_directions(self) -> Points:
        """For each entity, the sum of the directions in which its links lie."""
        graph, anchors = self.scene.graph, self.scene.curves.anchors
        ends = np.concatenate([graph.source[self.links], graph.target[self.links]])
        towards = np.tile(anchors[self.links], 2) - anchors[ends]
        return summed(ends, towards / np.maximum(np.abs(towards), 1e-12), len(anchors))

    @cached_property
    def legend(self) -> list[tuple[Kind, int]]:
        """Every kind that the scene uses, so that the legend holds still, with its count now."""
        looks = self.scene.looks
        counts = {
            kind: np.count_nonzero(self.found & (self.colours == place))
            for place, kind in enumerate(self.kinds)
        }
        listed = CHANGES if self.kinds is CHANGES else looks.in_use
        kinds = dict.fromkeys([*looks.kinds, *listed])
        return [
            (kind, int(counts.get(kind, 0))) for kind in kinds if kind in (*listed, *self.hidden)
        ]

    def inside(self, low: complex, high: complex) -> Integers:
        """The entities that lie wholly in a box."""
        left, top, right, bottom = self.scene.curves.boxes
        within = (left >= low.real) & (top >= low.imag) & (right <= high.real)
        return np.flatnonzero(self.present & within & (bottom <= high.imag))

    def pick(self, point: complex, node_reach: float, link_reach: float) -> int | None:
        """The entity at a point. Nodes and junctions come before the links that run into them."""
        curves, sizes = self.scene.curves, self.scene.looks.sizes
        for dots, reach in ((self.nodes, node_reach), (self.junctions, link_reach)):
            distances = np.abs(curves.anchors[dots] - point)
            if sizes is not None:
                distances /= np.maximum(sizes[self.versions[dots]], 1)
            if len(dots) and distances.min() <= reach:
                return int(dots[distances.argmin()])
        slack = complex(link_reach, link_reach)
        near = curves.near(point - slack, point + slack) & self.present & self.scene.graph.is_link
        owners, start, end = curves.segments(np.flatnonzero(near))
        chord = end - start
        along = ((point - start) * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-18)
        distances = np.abs(start + np.clip(along, 0, 1) * chord - point)
        if len(owners) and distances.min() <= link_reach:
            return int(owners[distances.argmin()])
        return None
