"""An import that the user is still setting up."""

import asyncio
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from psygnal import Signal

from compiler.diagnostics.wording import sentence
from studio.engine.engine import Engine
from studio.engine.threads import CheckIn, in_thread
from studio.errors import PROBLEMS_SHOWN, ImportRefusedError, Problem, StudioError
from studio.formats.import_options import ColumnType, FileOptions, ImportOptions
from studio.formats.importer import import_files
from studio.formats.preview import Preview, preview
from studio.formats.sources import find_files
from studio.model.work import Slot

_MOST_ROWS_TRIED = 30_000
_PAUSE = 0.1


class ImportPlan:
    previewed = Signal()
    foreseen = Signal()

    def __init__(self, paths: Sequence[Path], engine: Engine, slot: Slot) -> None:
        self.paths, self._engine, self.slot = paths, engine, slot
        self.options, self.previews = ImportOptions(), list[Preview]()
        self.outlook, self.is_refused = "", False
        """What a trial of it says."""
        self._look()

    def said(self, scope: str) -> FileOptions:
        return self.options.scopes.get(scope, FileOptions())

    def say(self, scope: str, **changes: Any) -> None:
        if (changed := replace(self.said(scope), **changes)) != self.said(scope):
            self.options = replace(self.options, scopes={**self.options.scopes, scope: changed})
            self._look()

    def map_column(self, scope: str, position: int, role: str) -> None:
        """A column that had this role gives it up."""
        others = {key: each for key, each in self.said(scope).columns.items() if each != role}
        self.say(scope, columns=others | {str(position + 1): role})

    def type_column(self, scope: str, position: int, type_: ColumnType) -> None:
        self.say(scope, column_types={**self.said(scope).column_types, str(position + 1): type_})

    def keep_missing(self, keeps: bool) -> None:
        self.options = replace(self.options, keeps_missing=keeps)
        self._look()

    def _look(self) -> None:
        self._foresee("Reading the files…")
        self.slot.start(self._read, _PAUSE)

    def _foresee(self, outlook: str, is_refused: bool = False) -> None:
        self.outlook, self.is_refused = outlook, is_refused
        self.foreseen.emit()

    async def _read(self) -> None:
        options = replace(self.options, is_trial=True)

        def try_out(check_in: CheckIn) -> str:
            return str(import_files(store, files, lambda *_: check_in(), options))

        try:
            files = await asyncio.to_thread(find_files, self.paths)
            self.previews = await in_thread(
                None, lambda check_in: preview(files, options, check_in)
            )
            self.previewed.emit()
            if sum(each.size for each in self.previews) > _MOST_ROWS_TRIED:
                return self._foresee("It is checked as it is imported. A fault changes nothing.")
            store = await self._engine.store()
            self._foresee((await in_thread(None, try_out)).removeprefix("Nothing was saved. "))
        except ImportRefusedError as error:
            self._foresee(
                "\n".join(_shortly(each) for each in error.problems[:PROBLEMS_SHOWN]), True
            )
        except StudioError as error:
            self._foresee(sentence(str(error)), True)
        return None


def _shortly(problem: Problem) -> str:
    return str(problem).replace(f"{Path(problem.place.file).parent}{os.sep}", "")
