"""Text with places where a line may break. A group breaks at all of its own places, or at none."""

from dataclasses import dataclass
from enum import Enum
from math import inf
from typing import TypeAlias

_WIDTH = 96
"""Closing brackets may add a few columns."""
_INDENT = 2


class Break(Enum):
    SPACE = " "
    NOTHING = ""
    """These two name what stands there while the group is on one line."""
    ALWAYS = "\n"
    BLANK_LINE = "\n\n"


@dataclass(frozen=True, slots=True)
class IfBroken:
    text: str


@dataclass(frozen=True, slots=True)
class Box:
    parts: "tuple[Layout, ...]"
    width: float
    """On one line."""
    indent: int
    is_group: bool


Layout: TypeAlias = str | Break | IfBroken | Box


def _box(parts: tuple[Layout, ...], indent: int, is_group: bool) -> Box:
    return Box(parts, sum(map(_width, parts)), indent, is_group)


def _width(layout: Layout) -> float:
    if isinstance(layout, Box):
        return layout.width
    if isinstance(layout, IfBroken):
        return 0
    text = layout if isinstance(layout, str) else layout.value
    return inf if "\n" in text else len(text)


def row(*parts: Layout) -> Box:
    return _box(parts, 0, False)


def group(*parts: Layout) -> Box:
    return _box(parts, 0, True)


def indented(*parts: Layout, by: int = _INDENT) -> Box:
    return _box(parts, by, False)


def render(layout: Layout) -> str:
    """Breaks that meet make one, so a comment can ask for its own line wherever it stands."""
    pieces: list[str] = []
    column = line_feeds = 0
    waiting: list[tuple[Layout, int, bool]] = [(layout, 0, True)]
    while waiting:
        part, indent, is_broken = waiting.pop()
        if isinstance(part, Box):
            if part.is_group:
                is_broken = is_broken and column + part.width > _WIDTH
            waiting += [(each, indent + part.indent, is_broken) for each in reversed(part.parts)]
        elif isinstance(part, Break) and is_broken:
            line_feeds, column = max(line_feeds, 1 + (part is Break.BLANK_LINE)), indent
        elif text := _text(part, is_broken).lstrip(" " * bool(line_feeds or not pieces)):
            if line_feeds and pieces:
                pieces[-1] = pieces[-1].rstrip(" ")
                pieces.append("\n" * line_feeds + " " * column)
            pieces.append(text)
            column, line_feeds = column + len(text), 0
    return "".join(pieces) + "\n"


def _text(part: str | Break | IfBroken, is_broken: bool) -> str:
    if isinstance(part, IfBroken):
        return part.text * is_broken
    return part if isinstance(part, str) else part.value
