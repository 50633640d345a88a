"""Notices that someone else has written. Asking works with any role and through any pooler."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from compiler.temporal.instants import Instant
from studio.engine.engine import Engine
from studio.errors import StudioError
from studio.model.work import Slot
from studio.store.log import Entry

PAUSE = 3.0


class Lookout:
    def __init__(
        self, slot: Slot, is_writing: Callable[[], bool], tell: Callable[[Entry], None]
    ) -> None:
        self._slot, self._is_writing, self._tell = slot, is_writing, tell

    def watch(self, engine: Engine, last_write: Instant | None) -> None:
        async def work() -> None:
            known = last_write
            while True:
                await asyncio.sleep(PAUSE)
                with suppress(StudioError):  # the user's own next query says what is wrong
                    for latest in await engine.log(1):
                        if latest.time != known and not self._is_writing():
                            known = latest.time
                            self._tell(latest)

        self._slot.start(work)
