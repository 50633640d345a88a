"""A folder that holds one graph."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

from studio.errors import StudioError
from studio.files import read_text, replacing
from studio.store.schema import MIGRATIONS, too_new

_MARKER = "workspace.json"


@dataclass(frozen=True)
class Workspace:
    """Its marker repeats the schema's version, since starting a server to ask would write files."""

    folder: Path

    def __str__(self) -> str:
        return f"the workspace {self.folder}"

    @property
    def exists(self) -> bool:
        """False too where the folder cannot be looked into, or its name is impossible."""
        return os.path.exists(self.folder / _MARKER)  # noqa: PTH110

    @property
    def server_folder(self) -> Path:
        return self.folder.resolve() / "postgres"

    def prepare(self) -> None:
        """Creates the workspace, or makes sure that this release can open it."""
        found = self._format() if self.exists else 0
        if found > len(MIGRATIONS):
            raise too_new(str(self), found, len(MIGRATIONS))
        if found == len(MIGRATIONS):
            return
        if self.server_folder.exists() and not self.exists:
            message = f"{self.folder} is not a workspace, and has a `postgres` of its own"
            raise StudioError("store::not-a-workspace", message)
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with replacing(self.folder / _MARKER) as marker:
            marker.write(json.dumps({"format": len(MIGRATIONS)}).encode())

    def _format(self) -> int:
        marker = self.folder / _MARKER
        try:
            return int(json.loads(read_text(marker))["format"])
        except (ValueError, KeyError, TypeError):
            message = f"{marker} is damaged, or belongs to another program"
            raise StudioError("store::not-a-workspace", message) from None
