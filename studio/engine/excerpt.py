"""The part of a result's subgraph that is exported."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compiler.temporal.axes import Axes
from compiler.temporal.instants import Instant
from compiler.temporal.intervals import Interval, IntervalSet, clip
from studio.engine.result import Result
from studio.engine.spans import Integers, Mask, Spans
from studio.engine.subgraph import Subgraph
from studio.engine.threads import CheckIn


@dataclass(frozen=True, eq=False)
class Excerpt:
    graph: Subgraph
    axes: Axes
    """Narrowed to the time that it covers."""
    present: Mask
    last_versions: Integers
    presence: Spans
    check_in: CheckIn

    @classmethod
    def of(
        cls,
        result: Result,
        when: Instant | Interval | None = None,
        chosen: Mask | None = None,
        check_in: CheckIn = lambda: None,
    ) -> "Excerpt":
        """By default the whole interval, and every entity."""
        graph, axes = result.subgraph, result.axes
        when = axes.window if when is None else when
        present, versions = graph.at(when)
        if chosen is not None:
            present = graph.around(chosen, present)
        narrowed = axes.moved([(axes.variable, when)]) if axes.variable else axes
        return cls(graph, narrowed, present, versions, graph.presence.clipped(when), check_in)

    @cached_property
    def junctions(self) -> Mask:
        return self.graph.junctions(self.present)

    def entities(self) -> Iterator[int]:
        for entity in np.flatnonzero(self.present).tolist():
            self.check_in()
            yield entity

    def versions_of(self, entity: int) -> Iterator[tuple[int, IntervalSet]]:
        """Each version that it has while present, with those times."""
        during, versions = self.presence.intervals_of(entity), self.graph.versions
        for version in versions.pieces_of(entity):
            if pieces := clip(during, (versions.interval(version),)):
                yield version, pieces
