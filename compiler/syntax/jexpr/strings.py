"""The language inside J-Expr's strings.

chain    := path ("." (identifier | digits) | "[" (digits | chain) "]")*
path     := "::"? identifier ("::" identifier)* ("<" (identifier ":" type | type),+ ">")?
type     := union ("&" union)*
union    := atom ("|" atom)*
atom     := "_" | path | "(" type ")" | tuple | "#"? struct | "fn" "(" type,* ")" "->" type
          | "#" identifier ("(" type ")" | tuple | struct)? | "{" type "for" tuple ":" type "}"

It is read character by character, since `<` or `|` is a name in one place and punctuation in
another.
"""

import re
from collections.abc import Callable
from typing import TypeVar
from unicodedata import normalize

from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.diagnostics.source import Source, Span
from compiler.syntax import ast, forms, limits, literals
from compiler.syntax.hql.cursor import Cursor, SyntaxPanicError
from compiler.syntax.hql.lexer import Kind, Token, tokenize, word_end
from compiler.syntax.hql.patterns import parse_chains
from compiler.syntax.jexpr import errors, identifiers

_Item = TypeVar("_Item")
_CHARACTER = re.compile(r"\\u[dD][89abAB]..\\u....|\\u....|\\.|.", re.DOTALL)
_DIGITS = re.compile("[0-9]+")


class StringError(Exception):
    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


class StringReader:
    """Each public method reads the whole string, or raises `StringError`."""

    def __init__(self, string: ast.Literal, report: Report) -> None:
        self._text, self._whole, self._report = str(string.value), string.span, report
        self._position = 0
        self._deeper = limits.Nesting(self._place)
        self._may_be_text = False
        start, end = string.span.start + 1, string.span.end - 1
        self._offsets: range | list[int] = range(start, end + 1)
        """Where each character stands in the file."""
        if end - start != len(self._text):
            found = _CHARACTER.finditer(string.span.source.text, start, end)
            self._offsets = [*(each.start() for each in found), end]

    def expression(self) -> ast.Expression:
        if identifiers.is_word(self._text) and self._text.isascii():
            return ast.Path(self._span(0, len(self._text)), (self._text,))
        if self._text.strip() == "_":
            return ast.Underscore(self._whole)
        self._may_be_text = True
        return self._all(self._chain, "`.`, `[` or the end of the name")

    def type(self) -> ast.Expression:
        return self._all(self._type, "`|`, `&` or the end of the type")

    def name(self, prefix: str = "") -> ast.Name:
        self._expect(prefix)
        return self._all(self._identifier, "the end of the name")

    def pattern(self) -> tuple[ast.Chain, ...]:
        return self.readable(parse_chains, "`,` or the end of the pattern") or ()

    def readable(self, parse: Callable[[Cursor], _Item], end: str) -> _Item | None:
        """What is written as in the readable syntax. None after an error."""
        tokens = (
            Token(token.kind, token.text, self._span(token.span.start, token.span.end))
            for token in tokenize(Source("", self._text))
        )
        errors_before = self._report.errors
        cursor = Cursor(tokens, self._span(0, 0), self._report)
        try:
            found = parse(cursor)
        except SyntaxPanicError:
            return None
        if cursor.token.kind is not Kind.END:
            cursor.unexpected(end)
        return found if self._report.errors == errors_before else None

    # Characters

    def _span(self, start: int, end: int | None = None) -> Span:
        last = self._position if end is None else end
        return self._whole.at(self._offsets[start], self._offsets[last])

    def _place(self) -> Span:
        return self._span(self._position)

    def _next(self) -> int:
        """The position of the next character that is not white space."""
        position = self._position
        while self._text[position : position + 1].isspace():
            position += 1
        return position

    def _at(self, text: str) -> bool:
        return self._text.startswith(text, self._next())

    def _accept(self, text: str) -> bool:
        if found := self._at(text):
            self._position = self._next() + len(text)
        return found

    def _expect(self, text: str, expected: str | None = None) -> None:
        if not self._accept(text):
            raise self._unexpected(expected or f"`{text}`")

    def _unexpected(self, expected: str) -> StringError:
        start = self._next()
        end = min(max(word_end(self._text, start), start + 1), len(self._text))
        as_text = self._whole if self._may_be_text else None
        found = self._text[start:end]
        return StringError(errors.invalid_string(self._span(start, end), expected, found, as_text))

    def _all(self, read: Callable[[], _Item], expected: str) -> _Item:
        item = read()
        if self._next() < len(self._text):
            raise self._unexpected(expected)
        return item

    def _nested(self, read: Callable[[], _Item]) -> _Item:
        with self._deeper:
            return read()

    # Names

    def _identifier(self) -> ast.Name:
        text = self._text
        start = end = self._next()
        if text.startswith("`", start):
            return self._quoted(start)
        if text[start : start + 1].isidentifier():
            end = word_end(text, start)
        else:
            while end < len(text) and identifiers.is_symbol(text[end]):
                end += 1
        if text[start:end] in ("", "_"):
            raise self._unexpected("a name")
        self._position = end
        return ast.Name(self._span(start), normalize("NFC", text[start:end]))

    def _quoted(self, start: int) -> ast.Name:
        end = self._text.find("`", start + 1)
        if end < 0:
            self._position = len(self._text)
            raise self._unexpected("a closing backtick")
        self._position, name = end + 1, self._text[start + 1 : end]
        if not (identifiers.is_symbols(name) or identifiers.is_url(name)):
            cause = "backticks hold symbols, or an http or https URL that ends in `/`"
            raise StringError(errors.invalid_identifier(self._span(start), name, cause))
        return ast.Name(self._span(start), normalize("NFC", name))

    def _label(self) -> ast.Name | None:
        """An identifier and its colon, if those come next."""
        start = self._position
        try:
            name = self._identifier()
            if not self._at("::") and (self._accept(":") or self._at("?:")):
                return name
        except StringError:
            pass
        self._position = start
        return None

    def _path(self) -> ast.Path:
        start = self._next()
        rooted = self._accept("::")
        names = [self._identifier()]
        while self._accept("::"):
            names.append(self._identifier())
        arguments: list[ast.Expression | ast.Constraint] = []
        if self._accept("<"):
            while not arguments or self._accept(","):
                name, type_ = self._label(), self._nested(self._type)
                span = name.span.to(type_.span) if name else type_.span
                arguments.append(ast.Constraint(span, name, type_) if name else type_)
            self._expect(">", "`,` or `>`")
            if self._at("::"):
                raise StringError(errors.arguments_on_module(self._span(start)))
        segments, spans = zip(*((name.text, name.span) for name in names), strict=True)
        return ast.Path(self._span(start), segments, rooted, tuple(arguments), spans)

    # Values

    def _chain(self) -> ast.Expression:
        """It calls `.` and `[]` by those names, so that rebinding them changes it."""
        start = self._next()
        node: ast.Expression = self._path()
        while self._at(".") or self._at("["):
            mark = self._span(self._next(), self._next() + 1)
            if self._accept("."):
                form, key = ".", self._digits() or ast.path_of(self._identifier())
            else:
                self._expect("[")
                form, key = "[]", self._digits() or self._nested(self._chain)
                self._expect("]")
            node = ast.Call(self._span(start), ast.Path(mark, (form,)), (node, key))
        return node

    def _digits(self) -> ast.Expression | None:
        if not (found := _DIGITS.match(self._text, self._next())):
            return None
        self._position = found.end()
        return literals.number(self._span(found.start()), found[0], self._report)

    # Types

    def _type(self) -> ast.Expression:
        unions = [[self._atom()]]
        while self._at("|") or self._at("&"):
            if self._accept("&"):
                unions.append([])
            else:
                self._expect("|")
            unions[-1].append(self._atom())
        return forms.intersection_of_unions(unions)

    def _atom(self) -> ast.Expression:
        start = self._next()
        word = self._text[start : word_end(self._text, start)]
        if word == "_" and self._accept("_"):
            return ast.Underscore(self._span(start))
        if word == "fn" and self._accept("fn"):
            self._expect("(")
            parameters = self._items(self._type)
            self._expect("->")
            result = self._nested(self._type)
            return forms.call("Closure", self._span(start), *parameters, result)
        if self._accept("{"):
            shape = self._nested(self._type)
            self._expect("for")
            names = self._nested(self._type)
            self._expect(":")
            relation = self._nested(self._type)
            self._expect("}")
            return forms.call("<-", self._span(start), shape, names, relation)
        is_open = self._accept("#(")
        if is_open or self._accept("("):
            return self._bracketed(start, is_open)
        return self._tag(start) if self._accept("#") else self._path()

    def _tag(self, start: int) -> ast.Expression:
        first = self._next()
        is_any = self._text[first : word_end(self._text, first)] == "_" and self._accept("_")
        tag = ast.path_of(
            ast.Name(self._span(first), forms.ANY_TAG) if is_any else self._identifier()
        )
        payload = [self._bracketed(self._position - 1, False)] if self._accept("(") else []
        return forms.call("#", self._span(start), tag, *payload)

    def _bracketed(self, start: int, is_open: bool) -> ast.Expression:
        if not self._at("::") and self._accept(":"):
            self._expect(")")
            return ast.Record(self._span(start), (), is_open)
        inside = self._position
        is_struct, self._position = is_open or self._label() is not None, inside
        if is_struct:
            fields = self._items(self._field)
            return ast.Record(self._span(start), fields, is_open)
        members = self._items(self._type)
        if len(members) == 1 and not self._text[inside : self._position - 1].rstrip().endswith(","):
            return members[0]
        return ast.Tuple(self._span(start), members)

    def _field(self) -> tuple[ast.Name, ast.Expression]:
        name, is_optional = self._identifier(), self._accept("?")
        self._expect(":")
        type_ = self._type()
        return name, forms.call("?", type_.span, type_) if is_optional else type_

    def _items(self, item: Callable[[], _Item]) -> tuple[_Item, ...]:
        items = []
        while not self._at(")"):
            items.append(self._nested(item))
            if not self._accept(","):
                break
        self._expect(")", "`,` or `)`")
        return tuple(items)
