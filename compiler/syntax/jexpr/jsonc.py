"""JSON with comments. The reader keeps its own stack, so a chain of any length can be read."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeAlias

from compiler.diagnostics.diagnostic import Diagnostic, DiagnosticError, Report
from compiler.diagnostics.source import Source, Span
from compiler.syntax import ast, limits, literals
from compiler.syntax.forms import BINDERS
from compiler.syntax.hql.lexer import Kind, Token
from compiler.syntax.jexpr import errors

_MAX_NESTING = 3 * limits.MAX_DEPTH
"""A pair in a `#dict` is three brackets deeper than the dict."""
_TOKEN = re.compile(
    r"""
    [ \t\r\n\f]*+ (?:
      (?P<string>       "(?:[^"\\\n]|\\.)*+" )
    | (?P<symbol>       [][{},:] )
    | (?P<comment>      //[^\n]* | /\*[\s\S]*?\*/ )
    | (?P<open_comment> /\*[\s\S]* )
    | (?P<open_string>  "[^\n]* )
    | (?P<number>       -? (?:0|[1-9][0-9]*) (?:\.[0-9]+)? (?:[eE][+-]?[0-9]+)? (?![\w.]) )
    | (?P<keyword>      (?:true|false|null) \b )
    | (?P<stray>        [^][{},:" \t\r\n\f]+ )
    )""",
    re.VERBOSE,
)
_KINDS: dict[str | None, Kind] = {str(kind): kind for kind in Kind}


@dataclass(slots=True, eq=False)
class Array:
    span: Span
    items: "list[JsonNode]" = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Object:
    span: Span
    items: "list[JsonNode]" = field(default_factory=list)
    """Keys and values in turn."""

    @property
    def entries(self) -> "list[tuple[ast.Literal, JsonNode]]":
        pairs = zip(self.items[::2], self.items[1::2], strict=False)
        return [(key, value) for key, value in pairs if isinstance(key, ast.Literal)]


JsonNode: TypeAlias = Array | Object | ast.Literal | ast.Missing


def tokenize(source: Source) -> Iterator[Token]:
    for found in _TOKEN.finditer(source.text):
        kind = _KINDS[found.lastgroup]
        yield Token(kind, found[kind], Span(*found.span(kind), source))


def read_jsonc(source: Source, report: Report) -> JsonNode:
    """A stray comma is reported and skipped. After a fault in the structure all is `Missing`."""
    reader = _Reader(source, report)
    reader.read()
    return reader.root if reader.root and reader.is_sound else ast.Missing(Span(0, 0, source))


def outline(source: Source) -> JsonNode | None:
    """As much as can be read of any text. What is left open runs to its end."""
    reader = _Reader(source, Report())
    with suppress(DiagnosticError):
        limits.check_length(source)
        reader.read()
    for node, _ in reader.unclosed:
        node.span = node.span.at(node.span.start, len(source.text))
    return reader.root


class _After(Enum):
    OPENING = auto()
    COMMA = auto()
    KEY = auto()
    COLON = auto()
    VALUE = auto()


class _Reader:
    def __init__(self, source: Source, report: Report) -> None:
        self._report = report
        self._previous = Span(0, 0, source)
        self.root: JsonNode | None = None
        self.unclosed: list[tuple[Array | Object, int]] = []
        """The unclosed brackets, each with its nesting."""
        self._after = _After.OPENING
        self.is_sound = True

    def read(self) -> None:
        tokens = tokenize(self._previous.source)
        if not all(self._take(token) for token in tokens if token.kind is not Kind.COMMENT):
            return
        if self.unclosed:
            self._fail(errors.unclosed_bracket(self.unclosed[-1][0].span, self._previous))
        elif self.root is None:
            self._fail(literals.empty_query(self._previous))

    def _take(self, token: Token) -> bool:
        """False if reading cannot go on."""
        if token.kind is Kind.OPEN_COMMENT:
            return self._fail(literals.unclosed_comment(token.span))
        if token.kind is Kind.OPEN_STRING:
            return self._fail(literals.unclosed_string(token.span))
        if self.root and not self.unclosed:
            return self._fail(errors.text_after_the_end(token))
        if token.text in ("]", "}", ",", ":") and not self.unclosed:
            return self._fail(errors.unexpected(token, "a value"))
        going_on = True
        if token.text == ",":
            self._comma(token)
        elif token.text == ":":
            self._colon(token)
        elif token.text in ("]", "}"):
            going_on = self._close(token)
        else:
            self._value(token)
        self._previous = token.span
        return going_on

    def _fail(self, diagnostic: Diagnostic) -> bool:
        self._report.add(diagnostic)
        self.is_sound = False
        return False

    def _comma(self, token: Token) -> None:
        if self._after in (_After.OPENING, _After.COMMA):
            self._report.add(errors.stray_comma(token.span, self._after is _After.OPENING))
            return
        self._end_item(token)
        self._after = _After.COMMA

    def _colon(self, token: Token) -> None:
        if self._after is _After.KEY:
            self._after = _After.COLON
        else:
            self._fail(
                errors.unexpected(token, "`,`" if self._after is _After.VALUE else "a value")
            )

    def _end_item(self, token: Token) -> None:
        if self._after in (_After.KEY, _After.COLON):
            self._fail(errors.unexpected(token, "`:`" if self._after is _After.KEY else "a value"))
            self.unclosed[-1][0].items.append(ast.Missing(token.span))

    def _close(self, token: Token) -> bool:
        node = self.unclosed[-1][0]
        expected = "]" if isinstance(node, Array) else "}"
        if token.text != expected:
            return self._fail(errors.unexpected(token, f"`{expected}`", node.span))
        if self._after is _After.COMMA and self._previous.text == ",":
            self._report.add(errors.trailing_comma(self._previous))
        self._end_item(token)
        self.unclosed.pop()
        node.span, self._after = node.span.to(token.span), _After.VALUE
        return True

    def _value(self, token: Token) -> None:
        parent, nesting = self.unclosed[-1] if self.unclosed else (None, 0)
        if self._after is _After.VALUE:
            self._report.add(errors.missing_comma(self._previous))
        elif self._after is _After.KEY:
            self._fail(errors.unexpected(token, "`:`"))
        is_key = isinstance(parent, Object) and len(parent.items) % 2 == 0
        node = self._node(token, is_key)
        if isinstance(node, Array | Object):
            nesting += not _is_body_next(parent)
            if nesting > _MAX_NESTING:
                raise limits.too_deep(token.span)
            self.unclosed.append((node, nesting))
            self._after = _After.OPENING
        else:
            self._after = _After.KEY if is_key else _After.VALUE
        if parent is None:
            self.root = node
        else:
            parent.items.append(node)

    def _node(self, token: Token, is_key: bool) -> JsonNode:
        node: JsonNode = ast.Missing(token.span)
        if token.kind is Kind.STRING:
            node = literals.string(token.span, self._report)
            self.is_sound &= not (is_key and isinstance(node, ast.Missing))
        elif is_key:
            self._fail(errors.unexpected(token, "a key in double quotes"))
        elif token.kind is Kind.NUMBER:
            node = literals.number(token.span, token.text, self._report)
        elif token.kind is Kind.KEYWORD:
            node = ast.Literal(token.span, literals.CONSTANTS[token.text])
        elif token.kind is Kind.STRAY:
            self._report.add(errors.not_json(token))
        if token.text in ("[", "{"):
            return Array(token.span) if token.text == "[" else Object(token.span)
        return node


def _is_body_next(parent: Array | Object | None) -> bool:
    return isinstance(parent, Array) and len(parent.items) > 2 and starts_with_binder(parent)


def starts_with_binder(array: Array) -> bool:
    callee = array.items[0]
    return isinstance(callee, ast.Literal) and str(callee.value).rpartition("::")[2] in BINDERS
