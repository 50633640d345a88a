"""Where the parts of a sketch stand in the text, with the brackets or quotes that are theirs."""

from bisect import bisect_left, bisect_right

from compiler.assist.sketch.model import Code, Place
from compiler.assist.tokens import WORDS, code_tokens, outermost
from compiler.diagnostics.source import Source, Span
from compiler.syntax.hql.lexer import CLAUSE_WORDS

_LOOSE = frozenset({"||", "|>", "if", "->", "match", "let"})


class Places:
    def __init__(self, source: Source) -> None:
        self._text, self.tokens = source.text, code_tokens(source.text, source.syntax)
        self._starts = [token.span.start for token in self.tokens]
        self.end = (len(source.text), len(source.text))

    @property
    def words(self) -> frozenset[str]:
        """Without the names of properties."""
        pairs = zip(["", *(token.text for token in self.tokens)], self.tokens, strict=False)
        return frozenset(token.text.strip('"`') for before, token in pairs if before != ".")

    def covering(self, span: Span) -> Place:
        return self._place(*self._range(span))

    def of(self, span: Span) -> Place:
        return self._place(*self._bracketed(span))

    def code(self, span: Span) -> Code:
        first, last = self._bracketed(span)
        start, end = place = self._place(first, last)
        is_loose = any(each.text in _LOOSE for each in outermost(self.tokens[first : last + 1]))
        return Code(self._text[start:end], place=place, is_loose=is_loose)

    def between(self, start: int, end: int) -> list[Code]:
        """The code there, unless it only closes brackets."""
        first, last = bisect_left(self._starts, start), bisect_left(self._starts, end) - 1
        if all(token.text in ")]}" for token in self.tokens[first : last + 1]):
            return []
        start, end = place = self._place(first, last)
        return [Code(self._text[start:end], place=place)]

    def _place(self, first: int, last: int) -> Place:
        return self.tokens[first].span.start, self.tokens[last].span.end

    def _range(self, span: Span) -> tuple[int, int]:
        return bisect_right(self._starts, span.start) - 1, bisect_left(self._starts, span.end) - 1

    def _bracketed(self, span: Span) -> tuple[int, int]:
        (first, last), tokens = self._range(span), self.tokens
        while first > 1 and [t.text for t in (tokens[first - 1], *tokens[last + 1 : last + 2])] == [
            "(",
            ")",
        ]:
            before = tokens[first - 2]
            if (before.kind in WORDS and before.text not in CLAUSE_WORDS) or before.text in ")]":
                break  # those of a call
            first, last = first - 1, last + 1
        return first, last
