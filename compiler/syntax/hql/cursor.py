"""A position in the tokens, and the way back to safe ground after an error."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TypeVar

from compiler.diagnostics.diagnostic import Report
from compiler.diagnostics.source import Span
from compiler.syntax import ast, limits
from compiler.syntax.hql import errors
from compiler.syntax.hql.lexer import WRITE_WORDS, Kind, Token

_Item = TypeVar("_Item")
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_LANDMARKS = ("where", "return", ";", *WRITE_WORDS)


class SyntaxPanicError(Exception):
    """Unwinds to the nearest list item, clause or declaration. The cause has been reported."""


class Cursor:
    """No two kinds of token share a text, so most questions are about the text alone."""

    def __init__(self, tokens: Iterable[Token], start: Span, report: Report) -> None:
        self._tokens = [token for token in tokens if token.kind is not Kind.COMMENT]
        end = self._tokens[-1].span.end if self._tokens else start.start
        self._tokens.append(Token(Kind.END, "", start.at(end, end)))
        self._partners = _partners(self._tokens)
        self._index = 0
        self._recovered_at = -1
        self.deeper = limits.Nesting(self._place)
        self.token = self._tokens[0]
        self.previous = start
        """The span of the last token read."""
        self.report = report
        self.has_written = False
        """Whether a write has been read, after which `;` may follow a value."""

    def _place(self) -> Span:
        return self.token.span

    def peek(self, ahead: int) -> Token:
        return self._tokens[min(self._index + ahead, len(self._tokens) - 1)]

    def after_brackets(self) -> Token:
        """The token that follows the partner of the opening bracket here."""
        return self.peek(self._partners.get(self._index, len(self._tokens)) + 1 - self._index)

    def outline(self, ahead: int) -> Iterator[Token]:
        """The tokens from there on. An opening bracket stands for all up to its partner."""
        position = self._index + ahead
        while position < len(self._tokens):
            yield self._tokens[position]
            position = self._partners.get(position, position) + 1

    def advance(self) -> Token:
        token = self.token
        if token.kind is not Kind.END:
            self._index += 1
            self.token, self.previous = self._tokens[self._index], token.span
        return token

    def since(self, start: Span) -> Span:
        return Span(start.start, max(start.start, self.previous.end), start.source)

    def accept(self, text: str) -> Token | None:
        return self.advance() if self.token.text == text else None

    def accept_keyword(self, keyword: str) -> Token | None:
        """Also takes `MATCH`, as people who know Cypher write it, and says so."""
        if self.token.text == keyword.upper():
            self.report.add(errors.miscased_keyword(self.token))
            return self.advance()
        return self.accept(keyword)

    def accept_own_comma(self) -> Token | None:
        """In a list with no bracket, a comma that does not belong to the brackets around it."""
        is_outer = self.peek(1).text in _CLOSING or (
            self.peek(2).text == ":" and self.peek(1).text != "("
        )
        return None if is_outer else self.accept(",")

    def expect(self, text: str, expected: str | None = None, opened: Token | None = None) -> Token:
        if self.token.text != text:
            raise self.unexpected(expected or f"`{text}`", opened)
        return self.advance()

    def split_angle(self) -> None:
        """Makes two tokens of `>>` or `>=`, where the first character closes type arguments."""
        text, span = self.token.text, self.token.span
        if text in (">>", ">="):
            self._index -= 1
            self.token = Token(Kind.SYMBOL, ">", span.at(span.start, span.start + 1))
            self._tokens[self._index + 1] = Token(
                Kind.SYMBOL, text[1], span.at(span.start + 1, span.end)
            )

    def accept_name(self) -> ast.Name | None:
        if self.token.kind not in (Kind.NAME, Kind.QUOTED_NAME):
            return None
        token = self.advance()
        return ast.Name(token.span, token.name)

    def expect_name(self, expected: str) -> ast.Name:
        if name := self.accept_name():
            return name
        quoting = f"`{self.token.text}` is a keyword: to use it as a name, put it in backticks"
        raise self.unexpected(expected, advice=quoting if self.token.kind is Kind.KEYWORD else None)

    def at_label(self) -> bool:
        is_word = self.token.kind in (Kind.NAME, Kind.QUOTED_NAME, Kind.KEYWORD)
        return is_word and self.peek(1).text == ":"

    def expect_label(self, expected: str) -> ast.Name:
        """A name and its colon. The colon makes even a keyword a name."""
        if not self.at_label():
            self.expect_name(expected)
            raise self.unexpected("`:` after the name")
        token = self.advance()
        self.advance()
        return ast.Name(token.span, token.name)

    def items(self, opened: Token, closing: str, item: Callable[[], _Item]) -> tuple[_Item, ...]:
        """Up to and including the closing bracket. An item with an error is left out."""
        found = []
        while self.token.text != closing:
            try:
                found.append(item())
            except SyntaxPanicError:
                self.skip_to([",", closing])
            if not self.accept(","):
                break
        self.expect(closing, f"`,` or `{closing}`", opened)
        return tuple(found)

    def unexpected(
        self, expected: str, opened: Token | None = None, advice: str | None = None
    ) -> SyntaxPanicError:
        # A second complaint with no token read since the first is only its echo.
        if self._index != self._recovered_at:
            self.report.add(errors.unexpected(self.token, expected, opened, advice))
        self._recovered_at = self._index
        return SyntaxPanicError()

    def missing(self, expected: str, advice: str | None = None) -> ast.Missing:
        """Reports that a value lacks. Only a lenient reading goes on from here."""
        # An error held in a local would form a cycle with its own traceback.
        if not self.report.is_lenient:
            raise self.unexpected(expected, advice=advice)
        self.unexpected(expected, advice=advice)
        return ast.Missing(self.previous.at(self.previous.end, self.previous.end))

    def is_sound_since(self, errors: int) -> bool:
        return self.report.is_lenient or self.report.errors == errors

    def skip_to(self, stops: Collection[str], landmarks: Collection[str] = _LANDMARKS) -> None:
        """Skips to a stop, a landmark or a `let`, over whole brackets."""
        while self.token.kind is not Kind.END:
            if self.token.text in stops or self.token.text in landmarks or self.token.text == "let":
                break
            for _ in range(self._partners.get(self._index, self._index) + 1 - self._index):
                self.advance()
        self._recovered_at = self._index


def _partners(tokens: list[Token]) -> dict[int, int]:
    """The position of the bracket that closes each opening one."""
    partners, unclosed = {}, []
    for position, token in enumerate(tokens):
        if token.text in _OPENING:
            unclosed.append(position)
        elif token.text in _CLOSING and unclosed:
            partners[unclosed.pop()] = position
    return partners
