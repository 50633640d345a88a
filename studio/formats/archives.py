"""The files inside a zip file. They are read into memory, and never written to disk."""

import zlib
from collections.abc import Collection
from pathlib import Path, PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from studio.errors import refusal
from studio.files import ArchivedFile, InputFile

_ALWAYS_ALLOWED = 64 * 2**20
_MOST_GROWTH = 200


def archived_files(path: Path, suffixes: Collection[str]) -> list[ArchivedFile]:
    def read(member: ZipInfo) -> ArchivedFile:
        with archive.open(member) as stream:
            return ArchivedFile(path, PurePosixPath(member.filename), stream.read(member.file_size))

    try:
        with ZipFile(path) as archive:
            members = [each for each in archive.infolist() if _is_wanted(each, suffixes)]
            check_members(path, members)
            return [read(each) for each in members]
    except (BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError) as error:
        raise refusal(path, None, f"this is not a whole zip file ({error})") from None


def check_members(file: InputFile, members: Collection[ZipInfo]) -> None:
    """Reading never gives more than a member claims, so the claims are enough to find a bomb."""
    size = len(file.content) if isinstance(file, ArchivedFile) else file.stat().st_size
    # A workbook inside a zip file has grown once already.
    allowed = _ALWAYS_ALLOWED if isinstance(file, ArchivedFile) else size * _MOST_GROWTH
    if (unpacked := sum(each.file_size for each in members)) > max(_ALWAYS_ALLOWED, allowed):
        cause = f"it would unpack to {unpacked >> 20:,} MB, {unpacked // size:,} times its size"
        raise refusal(file, None, f"{cause}; if you trust it, unpack it or save it as CSV")
    if not all(map(is_readable, members)):
        cause = "it is encrypted or packed in a rare way; unpack it and import the folder"
        raise refusal(file, None, cause)


def is_readable(member: ZipInfo) -> bool:
    """Only these two packings can be undone a bounded amount at a time."""
    return member.compress_type in (ZIP_STORED, ZIP_DEFLATED) and not member.flag_bits & 1


def _is_wanted(member: ZipInfo, suffixes: Collection[str]) -> bool:
    name = PurePosixPath(member.filename)
    is_hidden = any(part.startswith(".") for part in name.parts)
    return name.suffix.lower() in suffixes and not (is_hidden or member.is_dir())
