"""Which graph opens.

The example has a workspace of its own, so that it never mixes with the user's data.
"""

import hashlib
from enum import Enum, auto
from functools import cache
from typing import TypeAlias

from filelock import FileLock

from studio.formats.importer import import_files
from studio.formats.sources import find_files
from studio.locations import EXAMPLE_GRAPH, data_folder, default_workspace
from studio.store.store import Location, Store
from studio.store.workspace import Workspace


class Standard(Enum):
    EXAMPLE = auto()
    DEFAULT = auto()
    """The default workspace once something has been imported into it; until then, the example."""


Choice: TypeAlias = Location | Standard


def open_store(choice: Choice) -> Store:
    if not isinstance(choice, Standard):
        return Store(choice)
    own = Workspace(default_workspace())
    if choice is Standard.DEFAULT and own.exists:
        store = Store(own)
        if not store.is_empty():
            return store
        store.close()
    return _open_example()


def import_destination(choice: Choice) -> Location:
    return Workspace(default_workspace()) if isinstance(choice, Standard) else choice


def is_example(location: Location) -> bool:
    return location == _example_workspace()


def _open_example() -> Store:
    workspace = _example_workspace()
    store = Store(workspace)
    try:
        with FileLock(workspace.folder / "filling.lock"):
            if store.is_empty():
                import_files(store, find_files([EXAMPLE_GRAPH]), lambda _step, _done: None)
    except BaseException:
        store.close()
        raise
    return store


def _example_workspace() -> Workspace:
    return Workspace(data_folder() / f"example-{_example_digest()}")


@cache
def _example_digest() -> str:
    """A release with another example gets another workspace for it."""
    content = b"".join(file.read_bytes() for file in find_files([EXAMPLE_GRAPH]))
    return hashlib.sha256(content).hexdigest()[:8]
