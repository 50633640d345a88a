"""The protocol counts lines from 0, ends them in three ways, and lets the client choose a unit."""

import re
from bisect import bisect_right

from lsprotocol import types

from compiler.assist.edits import Edit

_LINE_END = re.compile(r"\r\n?|\n")
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Places:
    def __init__(self, text: str, encoding: str) -> None:
        self.lines = _LINE_END.split(text)
        self._starts = [0, *(each.end() for each in _LINE_END.finditer(text))]
        self._codec, self._bytes = _UNITS[encoding]

    def units(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._bytes

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line, or of the text, is that end."""
        if position.line >= len(self.lines):
            return self._starts[-1] + len(self.lines[-1])
        line = self.lines[position.line]
        columns = range(len(line) + 1)
        past = bisect_right(columns, position.character, key=lambda end: self.units(line[:end]))
        return self._starts[position.line] + past - 1

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._starts, offset) - 1
        return types.Position(line, self.units(self.lines[line][: offset - self._starts[line]]))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def edit(self, edit: Edit) -> types.TextEdit:
        return types.TextEdit(self.range(edit.start, edit.end), edit.text)
