"""Background work in which a newer request replaces the older."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Collection
from typing import NamedTuple

from psygnal import Signal

from studio.errors import StudioError

_LOG = logging.getLogger(__name__)


class Activity(NamedTuple):
    text: str
    done: float | None = None


class Slot:
    """Holds one task. Starting another cancels it, so a late answer never arrives."""

    def __init__(
        self, on_change: Callable[[], None], on_error: Callable[[StudioError], None]
    ) -> None:
        self._on_change, self._on_error = on_change, on_error
        self._current: asyncio.Task[None] | None = None
        self._unfinished: set[asyncio.Task[None]] = set()

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, work: Callable[[], Awaitable[None]], delay: float = 0) -> None:
        if self._current:
            self._current.cancel()
        self._current = asyncio.ensure_future(self._run(work, delay))
        self._unfinished.add(self._current)
        self._current.add_done_callback(self._unfinished.discard)
        self._on_change()

    def cancel(self) -> None:
        if task := self._current:
            self._current = None
            task.cancel()
            self._on_change()

    async def drain(self, timeout: float) -> None:
        """Gives tasks the time to finish."""
        if self._unfinished:
            await asyncio.wait(self._unfinished, timeout=timeout)

    async def _run(self, work: Callable[[], Awaitable[None]], delay: float) -> None:
        failure = None
        try:
            await asyncio.sleep(delay)
            await work()
        except StudioError as error:
            failure = error
        except Exception as error:
            _LOG.exception("unexpected failure")
            failure = StudioError(
                "internal", f"HashQL Studio ran into a fault of its own: {error!r}"
            )
        if self._current is asyncio.current_task():
            self._current = None
            self._on_change()
            if failure:
                self._on_error(failure)


class Slots:
    """All those of one window."""

    changed = Signal()
    """The activity may have."""
    failed = Signal(StudioError)

    def __init__(self) -> None:
        self._doing: dict[Slot, str | None] = {}

    def new(self, doing: str | None = None) -> Slot:
        """With words for what it does, it counts as activity. The earliest made is shown first."""
        slot = Slot(self.changed.emit if doing else lambda: None, self.failed.emit)
        self._doing[slot] = doing
        return slot

    @property
    def activity(self) -> Activity | None:
        return next(
            (Activity(text) for slot, text in self._doing.items() if text and slot.busy), None
        )

    async def close(self, sparing: Collection[Slot]) -> None:
        for slot in self._doing.keys() - sparing:
            slot.cancel()
        for slot in list(self._doing):
            await slot.drain(timeout=10)
