"""A window's tabs, kept on disk as they change, so that not even a kill loses them.

Each open window holds the lock of one desk. A new one takes the first that is free, and also
gathers the unsaved text from any other that is.
"""

from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout
from msgspec import Struct

from compiler.diagnostics.source import Syntax
from compiler.plan.inputs import GivenInputs
from studio.errors import StudioError
from studio.files import read_text, unreadable
from studio.locations import data_folder
from studio.model.document import Document
from studio.model.history import Run
from studio.model.remembered import Address, Recent
from studio.model.shelf import Shelf, make_folder
from studio.model.tabs import Tabs
from studio.model.timeline import Timeline, TimeSettings
from studio.model.work import Slot

_WRITE_AFTER = 0.25


class _Tab(Struct, frozen=True):
    text: str
    baseline: str
    syntax: Syntax
    path: str | None
    folder: str | None
    name: str
    inputs: dict[str, str]
    time: TimeSettings | None
    is_on_example: bool | None
    data_folder: str | None = None


class _Contents(Struct, frozen=True):
    format: Literal[1]
    tabs: list[_Tab]
    current: int
    address: Address | None


class Desk:
    def __init__(self, tabs: Tabs, timeline: Timeline, slot: Slot, shelf: Shelf) -> None:
        self._tabs, self._timeline, self._slot, self._shelf = tabs, timeline, slot, shelf
        home = data_folder()
        self.history = Recent(shelf, home / "history.json", list[Run], 200)
        self.files = Recent(shelf, home / "recent-files.json", list[str], 10)
        self.graphs = Recent(shelf, home / "recent-graphs.json", list[Address], 10)
        self.address: Address | None = None
        """The graph that was chosen in the window, if one was."""
        self._folder = home / "desks"
        self._held: tuple[Path, FileLock] | None = None
        self._written: _Contents | None = None

    def open(self) -> None:
        """Brings the tabs back, and keeps them from now on."""
        make_folder(self._folder)
        claims = (self._claim(self._folder / f"{number}.json") for number in count(1))
        self._held = own = next(filter(None, claims))
        contents = self._shelf.read(own[0], _Contents) or _Contents(1, [], 0, None)
        others = list(filter(None, map(self._claim, sorted(self._folder.glob("*.json")))))
        left = (self._shelf.read(path, _Contents) for path, _ in others)
        unsaved = [tab for each in left if each for tab in each.tabs if tab.text != tab.baseline]
        self.address = contents.address
        if documents := list(map(_document, [*contents.tabs, *unsaved])):
            self._tabs.restore(documents, documents[contents.current % len(documents)])
        if others:
            self._write()
            is_safe = self._shelf.finish()
            for path, lock in others:
                if is_safe:
                    path.unlink(missing_ok=True)
                lock.release()
        self._tabs.changed.connect(self.keep)
        self._timeline.changed.connect(self.keep)

    def keep(self) -> None:
        """Soon. Steady typing does not put it off."""

        async def work() -> None:
            self._write()

        if not self._slot.busy:
            self._slot.start(work, _WRITE_AFTER)

    def close(self) -> None:
        self._write()
        self._shelf.finish()
        if held := self._held:
            self._held = None
            held[1].release()

    def _claim(self, path: Path) -> tuple[Path, FileLock] | None:
        lock = FileLock(path.with_suffix(".lock"))
        try:
            lock.acquire(blocking=False)
        except Timeout:
            return None
        except OSError as error:
            raise unreadable(path, error) from None
        return path, lock

    def _write(self) -> None:
        documents, current = self._tabs.documents, self._tabs.current
        tabs = [
            _tab(each, self._timeline.settings if each is current else each.time)
            for each in documents
        ]
        contents = _Contents(1, tabs, documents.index(current), self.address)
        if self._held and (contents != self._written or self._shelf.has_failed):
            self._written = contents
            self._shelf.write(self._held[0], lambda: contents)


def _tab(document: Document, time: TimeSettings | None) -> _Tab:
    path, folder = (str(each) if each else None for each in (document.path, document.folder))
    return _Tab(
        *(document.text, document.baseline, document.syntax, path, folder, document.name),
        *(document.typed_inputs, time, document.is_on_example),
        str(document.data_folder) if document.data_folder else None,
    )


def _document(tab: _Tab) -> Document:
    text, baseline = tab.text, tab.baseline
    if tab.path and text == baseline:
        baseline = ""  # if the file has gone, this is the only copy
        with suppress(StudioError):
            text = baseline = read_text(Path(tab.path))
    document = Document(text, tab.syntax, Path(tab.path) if tab.path else None, tab.name)
    document.baseline, document.folder = baseline, Path(tab.folder) if tab.folder else None
    document.inputs = GivenInputs(typed=tab.inputs)
    document.time, document.is_on_example = tab.time, tab.is_on_example
    document.data_folder = Path(tab.data_folder) if tab.data_folder else None
    return document
