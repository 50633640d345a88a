"""The scene on the canvas, and what the user has done to it."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np
from psygnal import Signal

from compiler.temporal.axes import Axis
from compiler.temporal.instants import Instant
from compiler.temporal.intervals import Interval
from studio.engine.spans import Integers
from studio.engine.subgraph import Subgraph
from studio.engine.threads import CheckIn, in_thread
from studio.model.layout.points import Points
from studio.model.scene.density import load_raster
from studio.model.scene.figure import CROWD
from studio.model.scene.frame import Frame
from studio.model.scene.looks import Kind, Style, choices, looks_of
from studio.model.scene.scene import Scene, build_scene
from studio.model.timeline import Mode, Timeline
from studio.model.work import Slot

_LEAST_SHARED = 0.1
"""Of the larger result. With less in common, the old places would only distort the new layout."""


class Stage:
    changed = Signal()
    """There is a new frame."""
    rearranged = Signal()
    """Scenes built before now have outdated places."""

    def __init__(self, timeline: Timeline, slot: Slot, thread: Executor) -> None:
        self._timeline, self.slot, self._thread = timeline, slot, thread
        self.frame: Frame | None = None
        self.style = Style()
        self.hidden: set[Kind] = set()
        self.pins: dict[int, complex] = {}
        """By the store's number."""
        self._places: dict[int, complex] = {}
        self._scene: Scene | None = None
        self._axis = Axis.DECISION
        timeline.moved.connect(self._cut)
        timeline.asked.connect(self._cut)  # that may move the playhead or the second handle

    @property
    def shown(self) -> Instant | Interval:
        """On the scene's own variable axis, which differs for a moment after a swap."""
        timeline = self._timeline
        return timeline.shown if self._axis is timeline.variable else timeline.instant(self._axis)

    async def lay_out(self, graph: Subgraph, same_query: bool, afresh: bool = False) -> Scene:
        # Nodes that had no links stood in a plain grid, which is no shape worth keeping.
        was_loose = self._scene is not None and not self._scene.graph.is_link.any()
        afresh |= not same_query and was_loose and bool(graph.is_link.any())
        known, pins, style = {} if afresh else self._places, dict(self.pins), self.style

        def work(check_in: CheckIn) -> tuple[Scene, dict[int, complex]]:
            kept = known
            if not same_query:
                nodes = graph.numbers[~graph.is_link].tolist()
                kept = {n: place for n in nodes if (place := known.get(n, pins.get(n))) is not None}
                if len(kept) < _LEAST_SHARED * max(len(nodes), len(known)):
                    kept = {number: pins[number] for number in nodes if number in pins}
            scene = build_scene(graph, kept, style, check_in)
            if len(graph) > CROWD:
                load_raster()
            _ = scene.curves.bounds, scene.looks.in_use, graph.links_to_links
            return scene, kept | scene.places()

        scene, self._places = await in_thread(self._thread, work)
        return scene

    def show(self, scene: Scene | None, axis: Axis = Axis.DECISION) -> None:
        self.slot.cancel()
        self._scene, self._axis = scene, axis
        if scene and len(scene.graph) and self.style != Style():
            offered = choices(scene.graph, numeric=False)
            wanted = self.style.colour_by, self.style.size_by
            self.style = Style(*(by if by in offered else None for by in wanted))
        self.restyle(self.style)
        self._cut()

    def forget_places(self) -> None:
        """Pins stay."""
        self._places = {}

    def forget(self) -> None:
        """For another graph, whose entities have other numbers."""
        self._places, self.pins, self.hidden, self.style = {}, {}, set(), Style()

    def restyle(self, style: Style) -> None:
        async def work() -> None:
            assert self._scene
            looks = await in_thread(self._thread, partial(looks_of, self._scene.graph, style))
            self._scene = replace(self._scene, looks=looks)  # a node may have moved since
            self._cut()

        self.style = style
        if self._scene and self._scene.looks.style != style:
            self.slot.start(work)
        else:
            self.slot.cancel()

    def toggle(self, kind: Kind) -> None:
        self.hidden ^= {kind}
        self._cut()

    def pin(self, entities: Integers, points: Points) -> None:
        """Moves entities, and keeps them there in every later layout."""
        assert self._scene
        numbers = self._scene.graph.numbers[entities].tolist()
        moved = dict(zip(numbers, points.tolist(), strict=True))
        self.pins |= moved
        self._places = self._places | moved
        self._scene = self._scene.moved(entities, points)
        self.rearranged.emit()
        self._cut()

    def unpin(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            self.pins.pop(number, None)
        self.changed.emit()

    def pinned(self, graph: Subgraph) -> Integers:
        return graph.positions(np.fromiter(self.pins, np.int64))

    def lay_out_again(self) -> None:
        async def work() -> None:
            assert self._scene
            self._scene = await self.lay_out(self._scene.graph, same_query=False, afresh=True)
            self._cut()
            self.rearranged.emit()

        if self._scene:
            self.slot.start(work)

    def _cut(self) -> None:
        scene, timeline, frame = self._scene, self._timeline, None
        if scene and timeline.mode is Mode.COMPARE and self._axis is timeline.variable:
            assert timeline.earlier is not None
            frame = Frame.comparing(scene, timeline.earlier, timeline.instant(self._axis))
        elif scene:
            frame = Frame.at(scene, self.shown)
        self.frame = frame and frame.hiding(self.hidden)
        self.changed.emit()
