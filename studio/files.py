"""Reading and writing users' files, with errors that name the file and the cause."""

import codecs
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path, PurePosixPath
from typing import BinaryIO, Literal, TypeAlias

from studio.errors import Place, StudioError, describe_os_error

_OPENINGS = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    # With no byte-order mark, UTF-16 shows in a NUL beside each Latin letter.
    (rb"[^\0]\0[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]\0[^\0]", "utf-16-be"),
)


@dataclass(frozen=True, eq=False)
class ArchivedFile:
    archive: Path
    member: PurePosixPath
    content: bytes

    @property
    def name(self) -> str:
        return self.member.name

    @property
    def stem(self) -> str:
        return self.member.stem

    @property
    def suffix(self) -> str:
        return self.member.suffix

    def open(self, mode: Literal["rb"]) -> BinaryIO:
        return BytesIO(self.content)

    def read_bytes(self) -> bytes:
        return self.content

    def __str__(self) -> str:
        return f"{self.archive}/{self.member}"


InputFile: TypeAlias = Path | ArchivedFile


def unreadable(path: InputFile, error: OSError) -> StudioError:
    return StudioError("file::unreadable", f"cannot read {path}: {describe_os_error(error)}")


def marked_encoding(data: bytes) -> str:
    return next((name for start, name in _OPENINGS if re.match(start, data)), "utf-8")


def read_text(path: InputFile, most_bytes: int = -1) -> str:
    """UTF-8, or what its first bytes say. Every line ends in a bare line feed."""
    try:
        with path.open("rb") as stream:
            data = stream.read(most_bytes)
    except OSError as error:
        raise unreadable(path, error) from None
    encoding = marked_encoding(data)
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(data, len(data) != most_bytes)
    except UnicodeDecodeError as error:
        place = Place(str(path), data.count(b"\n", 0, error.start) + 1)
        message = f"{place}: this is not {encoding.upper()} text; save the file as UTF-8"
        raise StudioError("file::encoding", message) from None
    if "\0" in text:
        place = Place(str(path), text.count("\n", 0, text.index("\0")) + 1)
        message = f"{place}: it holds a NUL character; remove that, or save the file as UTF-8"
        raise StudioError("file::encoding", message)
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Writes `path` whole or not at all: an existing file stays until the new one is complete."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".hashql-{secrets.token_hex(4)}.part"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise OSError(0, "it is read-only" if target.is_file() else "it is not a plain file")
        with draft.open("xb") as stream:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        missing = isinstance(error, FileNotFoundError) and not target.parent.exists()
        cause = f"there is no folder {path.parent}" if missing else describe_os_error(error)
        raise StudioError("file::unwritable", f"cannot write {path}: {cause}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
