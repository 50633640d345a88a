"""PostgreSQL refuses to run as root, and root's home is private. This gets past both."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

from studio.errors import StudioError
from studio.store.server import unprivileged

_NOBODY = 65534


def command_prefix(data: Path) -> list[str]:
    """What to put before a PostgreSQL program that works on the folder `data`."""
    if sys.platform == "win32" or os.geteuid() != 0:
        return []
    owner = data.stat().st_uid
    if owner == 0 and _works("namespace"):
        return _prefix("namespace", _NOBODY)
    # Containers often forbid user namespaces.
    if not _works("capability"):
        raise StudioError(
            "store::root",
            "PostgreSQL cannot run as root, and this system lets it take no other identity."
            " Run hashql as an ordinary user, or connect to a server with --db",
        )
    if owner == 0:
        # The server insists on owning its data. The folder around it stays root's, and private.
        for path in (*data.rglob("*"), data):
            os.chown(path, _NOBODY, _NOBODY, follow_symlinks=False)
    return _prefix("capability", owner or _NOBODY)


def _prefix(method: str, user: int) -> list[str]:
    is_bundle = getattr(sys, "frozen", False)
    script = [unprivileged.FLAG] if is_bundle else ["-I", "-S", unprivileged.__file__]
    return [sys.executable, *script, method, str(user)]


@cache
def _works(method: str) -> bool:
    probe = [*_prefix(method, _NOBODY), "/bin/sh", "-c", "true"]
    return subprocess.run(probe, capture_output=True).returncode == 0
