"""The files inside a zip file. They are read into memory, and never written to disk."""

import zlib
from collections.abc import Collection
from pathlib import Path, PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from studio.errors import ImportRefusedError, Place, Problem
from studio.files import ArchivedFile

_ALWAYS_ALLOWED = 64 * 2**20
_MOST_GROWTH = 200


def archived_files(path: Path, suffixes: Collection[str]) -> list[ArchivedFile]:
    def refusal(cause: str) -> ImportRefusedError:
        return ImportRefusedError([Problem(Place(str(path)), cause)])

    def read(member: ZipInfo) -> ArchivedFile:
        if not is_readable(member):
            raise refusal(
                "it is encrypted or packed in a rare way; unpack it and import the folder"
            )
        with archive.open(member) as stream:
            return ArchivedFile(path, PurePosixPath(member.filename), stream.read(member.file_size))

    try:
        with ZipFile(path) as archive:
            members = [each for each in archive.infolist() if _is_wanted(each, suffixes)]
            size = sum(member.file_size for member in members)
            if size > max(_ALWAYS_ALLOWED, _MOST_GROWTH * path.stat().st_size):
                raise refusal(
                    f"it would unpack to {size // 2**20:,} MB, over {_MOST_GROWTH} times its size;"
                    " if you trust it, unpack it and import the folder"
                )
            return list(map(read, members))
    except (BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError) as error:
        raise refusal(f"this is not a whole zip file ({error})") from None


def is_readable(member: ZipInfo) -> bool:
    """Only these two packings can be undone a bounded amount at a time."""
    return member.compress_type in (ZIP_STORED, ZIP_DEFLATED) and not member.flag_bits & 1


def _is_wanted(member: ZipInfo, suffixes: Collection[str]) -> bool:
    name = PurePosixPath(member.filename)
    is_hidden = any(part.startswith(".") for part in name.parts)
    return name.suffix.lower() in suffixes and not (is_hidden or member.is_dir())
