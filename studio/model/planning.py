"""The plan of the query last run. It is worked out only while someone looks at it."""

from collections.abc import Awaitable, Callable

from psygnal import Signal

from studio.engine.answering import Explanation
from studio.model.work import Slot

_SETTLING_PAUSE = 0.15


class PlanWatch:
    changed = Signal()

    def __init__(self, slot: Slot) -> None:
        self.slot = slot
        self.explanation: Explanation | None = None
        self._explain: Callable[[], Awaitable[Explanation]] | None = None
        self._is_watched = False

    def follow(self, explain: Callable[[], Awaitable[Explanation]] | None) -> None:
        self._explain, self.explanation = explain, None
        self.slot.cancel()
        self._start()
        self.changed.emit()

    def set_watched(self, is_watched: bool) -> None:
        self._is_watched = is_watched
        if not is_watched:
            self.slot.cancel()
        elif not (self.explanation or self.slot.busy):
            self._start()

    def _start(self) -> None:
        async def work() -> None:
            assert self._explain
            self.explanation = await self._explain()
            self.changed.emit()

        if self._is_watched and self._explain:
            self.slot.start(work, _SETTLING_PAUSE)
