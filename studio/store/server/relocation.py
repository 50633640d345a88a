"""Makes the desktop bundle's PostgreSQL work wherever the bundle lies.

conda-forge's programs hold the path of their files as text, with room to spare for a longer one.
As conda does when it installs them, this writes the path in; here into copies, since the bundle
may be read-only.
"""

import hashlib
import os
import re
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from studio.errors import StudioError
from studio.locations import data_folder

BUILT_AT = "built-at"
"""A file in the bundle's PostgreSQL, with the path that its programs hold."""
PROGRAMS = ("initdb", "pg_ctl", "postgres")


def relocated(installation: Path) -> Path:
    """The folder of the programs."""
    marker = installation / BUILT_AT
    identity = os.fsencode(f"{installation} {marker.stat().st_mtime_ns}")
    copy = data_folder().absolute() / "programs" / hashlib.sha256(identity).hexdigest()[:12]
    if not copy.exists():
        copy.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=copy.parent) as folder:
            (programs := Path(folder, "draft", "bin")).mkdir(parents=True)
            (programs.parent / "lib").symlink_to(installation / "lib")
            for name in PROGRAMS:
                content = (installation / "bin" / name).read_bytes()
                (programs / name).write_bytes(with_path(content, marker.read_bytes(), installation))
                shutil.copymode(installation / "bin" / name, programs / name)
            with suppress(OSError):  # another process was first
                programs.parent.rename(copy)
    return copy / "bin"


def with_path(program: bytes, old: bytes, new: Path) -> bytes:
    """Each string that starts with the old path keeps its length, and so all else its place."""

    def rewritten(found: re.Match[bytes]) -> bytes:
        if len(text := os.fsencode(new) + found[1]) >= len(found[0]):
            message = f"the path {new} is too long for PostgreSQL: move the bundle"
            raise StudioError("store::server-failed", message)
        return text.ljust(len(found[0]), b"\0")

    return re.sub(rb"(?<=\0)" + re.escape(old) + rb"([^\0 ]*)\0+", rewritten, program)
