"""Lets blocking work on a thread wait for coroutines of the task that started it."""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import Executor
from queue import SimpleQueue
from typing import Any, TypeVar

_Outcome = TypeVar("_Outcome")


class AbandonedError(Exception):
    """Ends work on a thread that nobody waits for any more."""


class Bridge:
    """Cancelling the task cancels the coroutine under way, and ends the work at its next check."""

    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._requests: asyncio.Queue[Callable[[], Awaitable[Any]] | None] = asyncio.Queue()
        self._answers: SimpleQueue[Any] = SimpleQueue()
        self._abandoned = threading.Event()

    async def run(self, executor: Executor | None, work: Callable[[], _Outcome]) -> _Outcome:
        working = self._loop.run_in_executor(executor, work)
        working.add_done_callback(self._finish)
        try:
            while request := await self._requests.get():
                self._answers.put(await request())
            return working.result()
        finally:
            self._abandoned.set()
            self._answers.put(None)
            working.cancel()

    def _finish(self, working: "asyncio.Future[Any]") -> None:
        if not working.cancelled():
            working.exception()  # seen, even if the task has stopped waiting
        self._requests.put_nowait(None)

    def wait_for(self, request: Callable[[], Awaitable[_Outcome]]) -> _Outcome:
        """On the work's thread. If the coroutine raises, `run` does, and the work is abandoned."""
        self.check_in()
        self._loop.call_soon_threadsafe(self._requests.put_nowait, request)
        answer: _Outcome = self._answers.get()
        self.check_in()
        return answer

    def check_in(self) -> None:
        if self._abandoned.is_set():
            raise AbandonedError
