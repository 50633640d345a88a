"""Query text, and places in it."""

from bisect import bisect_right
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from msgspec import Struct


class Syntax(StrEnum):
    HQL = "hql"
    JEXPR = "jexpr"
    QUIRREL = "quirrel"


@dataclass(frozen=True)
class Source:
    name: str
    text: str = field(repr=False)
    syntax: Syntax = Syntax.HQL

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        starts = [0]
        for line in self.lines[:-1]:
            starts.append(starts[-1] + len(line) + 1)
        return starts

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column of an offset, both counted from 1."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1


class Span(Struct, frozen=True):
    """A half-open range of code points."""

    start: int
    end: int
    source: Source

    def to(self, other: "Span") -> "Span":
        return Span(self.start, other.end, self.source)

    def at(self, start: int, end: int) -> "Span":
        """Another range of the same text."""
        return Span(start, end, self.source)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def position(self) -> tuple[int, int]:
        return self.source.position(self.start)
