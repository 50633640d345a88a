"""Blocking work on a thread, which ends soon after its task is cancelled."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Executor
from typing import TypeAlias, TypeVar

_Outcome = TypeVar("_Outcome")
CheckIn: TypeAlias = Callable[[], None]


class AbandonedError(Exception):
    """Ends work on a thread that nobody waits for any more."""


async def in_thread(executor: Executor | None, work: Callable[[CheckIn], _Outcome]) -> _Outcome:
    """Hands `work` a function to call now and then, which raises after a cancellation."""
    abandoned = threading.Event()

    def check_in() -> None:
        if abandoned.is_set():
            raise AbandonedError

    try:
        return await asyncio.get_running_loop().run_in_executor(executor, work, check_in)
    finally:
        abandoned.set()
