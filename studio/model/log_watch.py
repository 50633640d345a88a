"""What the Log panel shows. It is read only while someone looks at it."""

from collections.abc import Callable, Sequence

from psygnal import Signal

from studio.engine.engine import Engine
from studio.model.changing import ENTITIES_SHOWN
from studio.model.work import Slots
from studio.store.log import Effect, Entry

_PAGE = 200


class LogWatch:
    listed = Signal()
    opened = Signal()

    def __init__(self, slots: Slots, engine: Callable[[], Engine]) -> None:
        self._engine, self._listing, self._opening = engine, slots.new(), slots.new()
        self._is_watched = self._has_graph = False
        self._wanted = _PAGE
        self.entries: Sequence[Entry] = ()
        self.chosen: Entry | None = None
        self.effect: Effect | None = None

    @property
    def has_more(self) -> bool:
        return len(self.entries) == self._wanted

    def set_watched(self, is_watched: bool) -> None:
        self._is_watched = is_watched
        self._list()

    def start_afresh(self) -> None:
        self._has_graph = True
        self._list()

    def show_more(self) -> None:
        self._wanted *= 4
        self._list()

    def _list(self) -> None:
        async def work() -> None:
            entries = await self._engine().log(self._wanted)
            if entries != self.entries:
                is_newer, self.entries = entries[:1] != self.entries[:1], entries
                self.choose(next(iter(entries), None) if is_newer else self.chosen)
                self.listed.emit()

        if self._is_watched and self._has_graph:
            self._listing.start(work)

    def choose(self, entry: Entry | None) -> None:
        async def work() -> None:
            self.effect = entry and await self._engine().effect(entry.time, ENTITIES_SHOWN)
            self.opened.emit()

        self.chosen, self.effect = entry, None
        self._opening.start(work)
        self.opened.emit()
