"""Changes to a text."""

from collections.abc import Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    start: int
    end: int
    text: str


class RefusalError(Exception):
    """An edit that cannot be made. The message says why, and what to do."""


def edited(text: str, edits: Iterable[Edit]) -> str:
    """The edits do not overlap, and their places are those of the text as it is."""
    pieces, done = [], 0
    for edit in sorted(edits, key=lambda each: each[:2]):
        pieces += [text[done : edit.start], edit.text]
        done = edit.end
    return "".join([*pieces, text[done:]])


def difference(old: str, new: str) -> Edit:
    """The one edit that leaves their common start and end alone."""
    start = _common_length(old, new)
    end = _common_length(old[start:][::-1], new[start:][::-1])
    return Edit(start, len(old) - end, new[start : len(new) - end])


def _common_length(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((place for place, (a, b) in pairs if a != b), min(len(one), len(other)))
