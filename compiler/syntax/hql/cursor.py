"""A position in the tokens, and the way back to safe ground after an error."""

from collections.abc import Collection

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.syntax import ast
from compiler.syntax.hql import errors
from compiler.syntax.hql.lexer import Kind, Token, tokenize

_CLAUSES = ("where", "return")


class SyntaxPanicError(Exception):
    """Unwinds to the nearest list item or clause. The cause has been reported."""


class Cursor:
    def __init__(self, text: str) -> None:
        tokens = [token for token in tokenize(text) if token.kind is not Kind.COMMENT]
        end = tokens[-1].span.end if tokens else 0
        self._tokens = [*tokens, Token(Kind.END, "", Span(end, end))]
        self._index = 0
        self._recovered_at = -1
        self.diagnostics: list[Diagnostic] = []

    def peek(self, ahead: int = 0) -> Token:
        return self._tokens[min(self._index + ahead, len(self._tokens) - 1)]

    def advance(self) -> Token:
        token = self.peek()
        self._index = min(self._index + 1, len(self._tokens) - 1)
        return token

    def since(self, start: Span) -> Span:
        return Span(start.start, max(start.start, self._tokens[max(self._index - 1, 0)].span.end))

    def at(self, *texts: str) -> bool:
        token = self.peek()
        return token.text in texts and token.kind in (Kind.SYMBOL, Kind.KEYWORD)

    def accept(self, text: str) -> Token | None:
        return self.advance() if self.at(text) else None

    def accept_keyword(self, keyword: str) -> Token | None:
        """Also takes `MATCH`, as people who know Cypher write it, and says so."""
        token = self.peek()
        if token.text == keyword.upper():
            self.diagnostics.append(errors.miscased_keyword(token))
            return self.advance()
        return self.accept(keyword)

    def expect(self, text: str, expected: str | None = None, opened: Token | None = None) -> Token:
        if not self.at(text):
            raise self.unexpected(expected or f"`{text}`", opened)
        return self.advance()

    def accept_name(self) -> ast.Name | None:
        if self.peek().kind not in (Kind.NAME, Kind.QUOTED_NAME):
            return None
        token = self.advance()
        return ast.Name(token.span, token.name)

    def expect_name(self, expected: str) -> ast.Name:
        if name := self.accept_name():
            return name
        raise self.unexpected(expected)

    def unexpected(
        self, expected: str, opened: Token | None = None, advice: str | None = None
    ) -> SyntaxPanicError:
        # A second complaint with no token read since the first is only its echo.
        if self._index != self._recovered_at:
            self.diagnostics.append(errors.unexpected(self.peek(), expected, opened, advice))
        return SyntaxPanicError()

    def skip_to(self, stops: Collection[str]) -> None:
        """Skips to a clause, or to one of `stops` outside any bracket opened on the way."""
        depth = 0
        while self.peek().kind is not Kind.END:
            if not depth and self.at(*stops, *_CLAUSES):
                break
            if self.at("(", "["):
                depth += 1
            elif self.at(")", "]"):
                depth = max(depth - 1, 0)
            self.advance()
        self._recovered_at = self._index
