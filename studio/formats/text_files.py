"""Finds the encoding of a file of data, and reads it a part at a time."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice
from typing import TextIO

from compiler.diagnostics.wording import listing
from studio.errors import refusal
from studio.files import InputFile, marked_encoding, unreadable

_BLOCK = 1 << 20
_WESTERN = "cp1252"
_LEGACY = (
    *(_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("mac_roman", "cp850", "koi8_r", "cp932", "gb18030", "cp949", "big5"),
)
_UNUSUAL_IN_THE_WEST = re.compile(
    "[^\0-\x7fÀ-ÖØ-öø-ÿßŒœ€£¥§©®°±²³µ·«»¿¡ªº½¼¾×÷\xa0\u2013\u2014\u2018-\u201e…•™]"
    "|[^\0-\x7f]{4}|[a-z][À-Þ]|[a-z][^\0-\x7fß-ÿœ\xa0·\u2013\u2014\u2019…][a-z]"
    "|[ìù][a-zß-ÿ]|[øèØÈ][áí]|[áí][øè]"  # Czech and Slovak have ě, ů, ř and č in those places
)
_ENOUGH_TO_GUESS = 40
_OTHER_FORMATS = {
    b"PK\3\4": "a zip file or a workbook",
    b"\xd0\xcf\x11\xe0": "an old .xls workbook",
}


@dataclass(frozen=True)
class TextFile:
    file: InputFile
    encoding: str
    lines: int
    has_escaped_quote: bool
    is_guessed: bool = False

    @contextmanager
    def open(self) -> Iterator[TextIO]:
        """Every line ends in a bare line feed."""
        try:
            with io.TextIOWrapper(self.file.open("rb"), self.encoding) as stream:
                yield stream
        except OSError as error:
            raise unreadable(self.file, error) from None
        except UnicodeError:
            raise refusal(self.file, None, "it changed while it was being read") from None

    def read(self) -> str:
        with self.open() as stream:
            return stream.read()

    @property
    def notes(self) -> list[str]:
        advice = "If letters look wrong, give --encoding."
        return [f"It is not UTF-8, and was read as {self.encoding}. {advice}"] * self.is_guessed


def examine(file: InputFile, encoding: str | None, check_in: Callable[[], None]) -> TextFile:
    """It reads the whole file, so that no later reading meets what is not text."""
    try:
        with file.open("rb") as stream:
            start = stream.read(4)
        if start in _OTHER_FORMATS:
            raise refusal(file, None, f"this is {_OTHER_FORMATS[start]}; save it as .xlsx or .csv")
        marked = marked_encoding(start)
        try:
            return _scanned(file, _checked(file, encoding or marked), check_in)
        except _UndecodableError as error:
            if encoding or marked != "utf-8":
                raise refusal(file, error.line, error.cause) from None
            return _legacy(file, error, check_in)
    except OSError as error:
        raise unreadable(file, error) from None


class _UndecodableError(Exception):
    def __init__(self, line: int, encoding: str) -> None:
        self.line = line
        self.cause = f"this is not {encoding.upper()} text; say what it is with --encoding"


def _checked(file: InputFile, encoding: str) -> str:
    try:
        io.TextIOWrapper(io.BytesIO(), encoding)  # refuses the codecs that are not for text
    except (LookupError, ValueError):
        raise refusal(file, None, f"`{encoding}` is not a known encoding") from None
    return codecs.lookup(encoding).name


def _blocks(file: InputFile) -> Iterator[bytes]:
    with file.open("rb") as stream:
        yield from iter(partial(stream.read, _BLOCK), b"")


def _scanned(file: InputFile, encoding: str, check_in: Callable[[], None]) -> TextFile:
    codec = "utf-8-sig" if encoding == "utf-8" else encoding
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(codec)(), translate=True)
    line, last, has_escaped_quote = 1, "", False
    for block in chain(_blocks(file), [b""]):
        check_in()
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeError as error:
            passed = block.count(b"\n", 0, getattr(error, "start", 0))
            raise _UndecodableError(line + passed, encoding) from None
        if (place := text.find("\0")) >= 0:
            column = place - text.rfind("\n", 0, place)
            cause = f"it holds a NUL character, at character {column}, which cannot be stored"
            raise refusal(file, line + text.count("\n", 0, place), cause)
        has_escaped_quote |= '\\"' in last + text
        line, last = line + text.count("\n"), text[-1:]
    return TextFile(file, codec, line, has_escaped_quote)


def _legacy(file: InputFile, error: _UndecodableError, check_in: Callable[[], None]) -> TextFile:
    lines = (line for block in _blocks(file) for line in block.splitlines() if not line.isascii())
    sample = list(islice(lines, 500))
    if sum(map(_is_utf8, sample)) * 4 > len(sample):
        cause = "this line is not UTF-8 text, though others are; save the whole file as UTF-8"
        raise refusal(file, error.line, cause)
    data = b"\n".join(line[:2000] for line in sample)
    if _UNUSUAL_IN_THE_WEST.search(data.decode(_WESTERN, "replace")):
        from charset_normalizer import from_bytes  # slow to load, and seldom needed

        guesses = [each.encoding for each in from_bytes(data, cp_isolation=list(_LEGACY))]
        if not guesses or (guesses[1:] and sum(byte > 127 for byte in data) < _ENOUGH_TO_GUESS):
            likely = f", such as {listing(guesses[:4], 'or')}" * bool(guesses)
            raise refusal(file, error.line, error.cause + likely)
    else:
        guesses = [_WESTERN]
    try:
        return replace(_scanned(file, guesses[0], check_in), is_guessed=True)
    except _UndecodableError:
        raise refusal(file, error.line, error.cause) from None


def _is_utf8(line: bytes) -> bool:
    return "\ufffd" not in line.decode(errors="replace")
