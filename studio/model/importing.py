"""An import under way in the window."""

import asyncio
import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from studio.engine.engine import Engine
from studio.engine.threads import AbandonedError
from studio.formats.import_options import ImportOptions
from studio.formats.importer import ImportReport, import_files
from studio.formats.sources import find_files
from studio.model.work import Activity


class ImportJob:
    """It is asked to stop, never cancelled, so that its outcome is always the true one."""

    def __init__(
        self, paths: Sequence[Path], options: ImportOptions, on_progress: Callable[[], None]
    ) -> None:
        self._paths, self._options, self._on_progress = paths, options, on_progress
        self._stopping = threading.Event()
        self.activity = Activity("Opening the workspace…", 0)

    def stop(self) -> None:
        self._stopping.set()

    async def run(self, engine: Engine) -> ImportReport | None:
        """None if it was stopped in time, and nothing was imported."""
        loop = asyncio.get_running_loop()

        def progress(step: str, done: float) -> None:
            if self._stopping.is_set():
                raise AbandonedError
            loop.call_soon_threadsafe(self._show, Activity(f"{step}…", done))

        files = await asyncio.to_thread(find_files, self._paths)
        store = await engine.store()
        try:
            return await asyncio.to_thread(import_files, store, files, progress, self._options)
        except AbandonedError:
            return None

    def _show(self, activity: Activity) -> None:
        self.activity = activity
        self._on_progress()
