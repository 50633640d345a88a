"""The number of entities of each type at the current moment, while someone looks."""

from collections.abc import Callable, Mapping

from psygnal import Signal

from compiler.temporal.axes import AxesRequest, Axis
from studio.engine.engine import Engine
from studio.model.timeline import Timeline
from studio.model.work import Slot

_SETTLING_PAUSE = 0.15


class Census:
    changed = Signal()

    def __init__(self, timeline: Timeline, slot: Slot, engine: Callable[[], Engine]) -> None:
        self._timeline, self.slot, self._engine = timeline, slot, engine
        self.counts: Mapping[str, int] | None = None
        """By base URL."""
        self._watchers: set[object] = set()
        self._has_graph = False
        self._stretch: list[int] | None = None
        timeline.changed.connect(self._follow)

    def watch(self, watcher: object, is_watching: bool) -> None:
        (self._watchers.add if is_watching else self._watchers.discard)(watcher)
        self._follow()

    def start_afresh(self) -> None:
        self.counts, self._stretch, self._has_graph = None, None, True
        self.changed.emit()
        self._follow()

    def _follow(self) -> None:
        timeline = self._timeline
        if not (self._watchers and self._has_graph):
            return
        stretch = [timeline.stored_changes[axis].passed(timeline.instant(axis)) for axis in Axis]
        request = AxesRequest(*(timeline.times[axis] for axis in Axis))

        async def work() -> None:
            self.counts = await self._engine().counts(request)
            self.changed.emit()

        if stretch != self._stretch:
            self._stretch = stretch
            self.slot.start(work, _SETTLING_PAUSE)
