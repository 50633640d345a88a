"""A source's comments. Each is handed out once, when the printer passes its place."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import TypeVar

from compiler.diagnostics.source import Source, Syntax
from compiler.format.layout import Break, IfBroken, Layout, group, indented, row
from compiler.syntax.hql import lexer
from compiler.syntax.jexpr import jsonc

_Item = TypeVar("_Item")


class Comments:
    def __init__(self, source: Source) -> None:
        tokens = (jsonc if source.syntax is Syntax.JEXPR else lexer).tokenize(source)
        self._text = source.text
        self._waiting = deque(token.span for token in tokens if token.kind is lexer.Kind.COMMENT)

    def before(self, offset: int) -> Layout:
        """The comments that lead up to whatever starts at `offset`."""
        parts: list[Layout] = []
        while self._waiting and self._waiting[0].start < offset:
            comment = self._waiting.popleft()
            starts_line = self._line_feeds(comment.start - 1, -1)
            ends_line = self._line_feeds(comment.end, 1) or comment.text.startswith("//")
            parts += [self._line_break(starts_line)] * bool(starts_line)
            parts += [comment.text.rstrip(), self._line_break(ends_line) if ends_line else " "]
        return row(*parts) if parts else ""

    def gap(self, separator: Layout, offset: int) -> Layout:
        """`separator`, then what leads up to `offset`. A comment that ends a line stays on it."""
        ending: list[Layout] = []
        while self._waiting and (comment := self._waiting[0]).start < offset:
            if self._line_feeds(comment.start - 1, -1) or not self._line_feeds(comment.end, 1):
                break
            ending += [" ", self._waiting.popleft().text.rstrip(), Break.ALWAYS]
        return row(*ending, separator, self.before(offset))

    def paragraph(self, offset: int) -> Layout:
        """The gap before a declaration or the result. It keeps a blank line."""
        gap = self.gap(Break.ALWAYS, offset)
        return row(gap, self._line_break(self._line_feeds(offset - 1, -1)))

    def closing(self, offset: int) -> Layout:
        """What is left before a closing bracket, or the end of the text."""
        parts: list[Layout] = []
        while self._waiting and self._waiting[0].start < offset:
            comment = self._waiting.popleft()
            starts_line = self._line_feeds(comment.start - 1, -1)
            parts += [self._line_break(starts_line) if starts_line else " ", comment.text.rstrip()]
            parts += [Break.ALWAYS] * comment.text.startswith("//")
        return row(*parts)

    def listed(
        self,
        brackets: str,
        items: Sequence[tuple[int, _Item]],
        show: Callable[[_Item], Layout],
        end: int,
        last_comma: Layout = IfBroken(","),  # noqa: B008
    ) -> Layout:
        """All on one line, or one item to a line. Each item comes with its offset."""
        parts: list[Layout] = []
        for start, item in items:
            parts += [","] * bool(parts)
            parts += [self.gap(Break.SPACE if parts else Break.NOTHING, start), show(item)]
        inside = indented(*parts, last_comma if parts else "", self.closing(end))
        return group(brackets[0], inside, Break.NOTHING, brackets[1])

    def _line_feeds(self, position: int, step: int) -> int:
        """How many stand in the white space that runs from `position`."""
        count = 0
        while 0 <= position < len(self._text) and self._text[position].isspace():
            count += self._text[position] == "\n"
            position += step
        return count

    @staticmethod
    def _line_break(line_feeds: int) -> Break:
        return Break.BLANK_LINE if line_feeds > 1 else Break.ALWAYS
