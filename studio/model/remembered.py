"""Lists that all windows share: what was run, and the files and graphs that were opened."""

from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeAlias, TypeVar

from msgspec import Struct
from psygnal import Signal

from studio.errors import StudioError
from studio.model.logins import Login
from studio.model.shelf import Shelf
from studio.store.store import Location
from studio.store.workspace import Workspace

_Item = TypeVar("_Item")


class Folder(Struct, frozen=True, tag="workspace"):
    path: str

    def __str__(self) -> str:
        return self.path


Address: TypeAlias = Folder | Login
"""Of a graph. It holds no secret."""


def locate(address: Address, password: str, must_exist: bool) -> Location:
    """It may wait for the keyring."""
    if isinstance(address, Login):
        return address.server(password)
    workspace = Workspace(Path(address.path))
    if must_exist and not workspace.exists:
        message = f"{workspace} is no longer there. Choose File > Open Graph"
        raise StudioError("store::not-a-workspace", message)
    return workspace


class Recent(Generic[_Item]):
    """The newest first."""

    changed = Signal()

    def __init__(self, shelf: Shelf, path: Path, type_: type[list[_Item]], most: int) -> None:
        self._shelf, self._path, self._type, self._most = shelf, path, type_, most
        self.items = self._read()

    def add(self, item: _Item, replaces: Callable[[_Item], bool] = lambda _: False) -> None:
        def with_item(items: list[_Item]) -> list[_Item]:
            return [item, *(each for each in items if each != item and not replaces(each))][
                : self._most
            ]

        self._change(with_item)

    def clear(self) -> None:
        self._change(lambda _: [])

    def _change(self, change: Callable[[list[_Item]], list[_Item]]) -> None:
        self.items = change(self.items)
        # Read again, since another window may have added to it.
        self._shelf.write(self._path, lambda: change(self._read()))
        self.changed.emit()

    def _read(self) -> list[_Item]:
        return self._shelf.read(self._path, self._type) or []
