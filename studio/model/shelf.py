"""The studio's own small files. One thread writes them, each whole or not at all."""

import asyncio
import json
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec

from studio.errors import StudioError, describe_os_error
from studio.files import replacing

_Content = TypeVar("_Content")


class Shelf:
    def __init__(self, report: Callable[[StudioError], None]) -> None:
        self._report, self._loop = report, asyncio.get_event_loop()
        self._writer = ThreadPoolExecutor(1, "shelf")
        self.has_failed = False

    def read(self, path: Path, type_: type[_Content]) -> _Content | None:
        """A file that cannot be understood is put aside, so that nothing overwrites it."""
        try:
            return msgspec.convert(json.loads(path.read_bytes()), type_)
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (OSError, ValueError, RecursionError) as error:
            aside = path.with_name(f"{path.name}.{time.time_ns()}.unread")
            with suppress(OSError):
                path.rename(aside)
            self._tell(
                StudioError(
                    "shelf::unread", f"cannot read {path}, so it is now {aside.name}: {error}"
                )
            )
        return None

    def write(self, path: Path, content: Callable[[], object]) -> None:
        """`content` is called on the writing thread. Of a run of failures, the first is told."""

        def work() -> None:
            try:
                make_folder(path.parent)
                # Unlike msgspec's, this encoder takes a half of a surrogate pair.
                data = json.dumps(msgspec.to_builtins(content())).encode()
                with replacing(path) as stream:
                    stream.write(data)
                self.has_failed = False
            except StudioError as error:
                if not self.has_failed:
                    self._tell(
                        StudioError(error.code, f"your tabs may not outlast this window: {error}")
                    )
                self.has_failed = True

        self._writer.submit(work)

    def finish(self) -> bool:
        """Waits for the writes so far. Whether the last succeeded."""
        return self._writer.submit(lambda: not self.has_failed).result()

    def _tell(self, error: StudioError) -> None:
        self._loop.call_soon_threadsafe(self._report, error)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise StudioError(
            "file::unwritable", f"cannot write {folder}: {describe_os_error(error)}"
        ) from None
