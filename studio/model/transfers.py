"""The import and the export that a window has under way."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from psygnal import Signal

from studio.engine.engine import Engine
from studio.engine.threads import CheckIn, in_thread
from studio.formats.import_options import ImportOptions
from studio.model.importing import ImportJob
from studio.model.work import Activity, Slots


class Transfers:
    notified = Signal(str)
    remarked = Signal(str)
    imported = Signal(object)
    """An `ImportReport`."""

    def __init__(self, slots: Slots) -> None:
        self._on_progress = slots.changed.emit
        self.slots = self._importing, self._exporting = (
            slots.new("Importing…"),
            slots.new("Exporting…"),
        )
        self._job = ImportJob([], ImportOptions(), self._on_progress)

    @property
    def activity(self) -> Activity | None:
        return self._job.activity if self._importing.busy else None

    def stop_import(self) -> None:
        self._job.stop()

    def stop_export(self) -> None:
        if self._exporting.busy:
            self._exporting.cancel()
            self.remarked.emit("Stopped the export.")

    def import_paths(self, paths: Sequence[Path], options: ImportOptions, engine: Engine) -> None:
        async def work() -> None:
            if report := await self._job.run(engine):
                self.imported.emit(report)
            else:
                self.notified.emit("Stopped. Nothing was imported.")

        if self._importing.busy:
            self.notified.emit("An import is under way. Wait for it, or stop it first.")
        else:
            self._job = ImportJob(paths, options, self._on_progress)
            self._importing.start(work)

    def export(self, write: Callable[[Path, CheckIn], None], path: Path) -> None:
        """`write` runs on another thread."""

        async def work() -> None:
            await in_thread(None, partial(write, path))
            self.remarked.emit(f"Exported to {path}")

        if self._exporting.busy:
            self.notified.emit("An export is under way. Wait for it, or stop it first.")
        else:
            self._exporting.start(work)
