"""The readable syntax to the AST, by recursive descent. It reports an error and reads on."""

import json
import re
from collections.abc import Callable
from typing import TypeVar

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.syntax import ast, limits
from compiler.syntax.hql import errors
from compiler.syntax.hql.cursor import Cursor, SyntaxPanicError
from compiler.syntax.hql.lexer import Kind, Token
from compiler.syntax.hql.patterns import parse_chains
from compiler.values import Scalar, parse_number

_Item = TypeVar("_Item")

_COMPARISON = 3
_INFIX = {
    "||": (1, "bool"),
    "&&": (2, "bool"),
    **dict.fromkeys(("==", "!=", "<", "<=", ">", ">="), (_COMPARISON, "cmp")),
    "??": (4, "option"),
    "+": (5, "math"),
    "-": (5, "math"),
    "*": (6, "math"),
}
"""Each operator's precedence, and the module of `core` that holds it."""
_ASSOCIATIVE = ("||", "&&")
_PREFIX = {"!": ("core", "bool", "!"), "-": ("core", "math", "negate")}
_CONSTANTS: dict[str, Scalar] = {"true": True, "false": False, "null": None}
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class _TooDeepError(Exception):
    pass


def parse(text: str) -> tuple[ast.Expression, list[Diagnostic]]:
    nothing = ast.Missing(Span(0, 0))
    if len(text) > limits.MAX_LENGTH:
        return nothing, [limits.too_long()]
    cursor = Cursor(text)
    if cursor.peek().kind is Kind.END:
        return nothing, [errors.empty_query()]
    try:
        root = _Parser(cursor).query()
    except _TooDeepError:
        return nothing, [limits.too_deep(cursor.peek().span)]
    if refusal := limits.check_size(root):
        return nothing, [refusal]
    return root, cursor.diagnostics


class _Parser:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._depth = 0

    def query(self) -> ast.Expression:
        root = self._recovering_expression()
        if self._cursor.peek().kind is not Kind.END:
            expected = "an operator or the end of the query"
            if isinstance(root, ast.Match) and root.result is None:
                expected = "an operator or `return`" if root.condition else "`where` or `return`"
            several = "several values go in a struct: `(name: p.name, rent: t.rent)`"
            self._cursor.unexpected(expected, advice=several if self._cursor.at(",") else None)
        return root

    def _recovering_expression(self) -> ast.Expression:
        start = self._cursor.peek().span
        try:
            return self._expression()
        except SyntaxPanicError:
            self._cursor.skip_to([")", "]", ","])
            return ast.Missing(self._cursor.since(start))

    def _expression(self, above: int = 0) -> ast.Expression:
        """An expression whose operators all have a precedence greater than `above`."""
        cursor = self._cursor
        start = cursor.peek().span
        left, compared = self._operand(), False
        while cursor.at(*_INFIX) and (precedence := _INFIX[cursor.peek().text][0]) > above:
            operators, operands = [cursor.advance()], [left, self._expression(precedence)]
            while operators[0].text in _ASSOCIATIVE and cursor.at(operators[0].text):
                operators.append(cursor.advance())
                operands.append(self._expression(precedence))
            if compared and precedence == _COMPARISON:
                cursor.diagnostics.append(errors.chained_comparison(operators[0].span))
            compared = precedence == _COMPARISON
            left = _balanced(operators, operands, cursor.since(start))
        return left

    def _operand(self) -> ast.Expression:
        cursor = self._cursor
        self._depth += 1
        try:
            if self._depth > limits.MAX_DEPTH:
                raise _TooDeepError
            if not cursor.at(*_PREFIX):
                return self._postfix()
            operator = cursor.advance()
            callee = ast.Path(operator.span, _PREFIX[operator.text], rooted=True)
            operand = self._operand()
            return ast.Call(cursor.since(operator.span), callee, (operand,))
        finally:
            self._depth -= 1

    def _postfix(self) -> ast.Expression:
        cursor = self._cursor
        start = cursor.peek().span
        if cursor.accept_keyword("match"):
            return self._match(start)
        node = self._atom()
        while cursor.at(".", "("):
            if (opened := cursor.advance()).text == "(":
                arguments = self._items(opened, ")", self._expression)
                node = ast.Call(cursor.since(start), node, arguments)
            else:
                field = self._field()
                node = ast.Access(cursor.since(start), node, field)
        return node

    def _field(self) -> ast.Name:
        if self._cursor.peek().kind is Kind.NUMBER:
            token = self._cursor.advance()
            return ast.Name(token.span, token.text)
        return self._cursor.expect_name("the name of a property or field")

    def _match(self, start: Span) -> ast.Match:
        cursor = self._cursor
        chains = parse_chains(cursor)
        condition = self._recovering_expression() if cursor.accept_keyword("where") else None
        result = self._recovering_expression() if cursor.accept_keyword("return") else None
        return ast.Match(cursor.since(start), chains, condition, result)

    def _atom(self) -> ast.Expression:
        cursor = self._cursor
        token = cursor.peek()
        if token.kind is Kind.STRING:
            return self._string(cursor.advance())
        if token.kind is Kind.NUMBER:
            return self._number(cursor.advance())
        if cursor.at(*_CONSTANTS):
            return ast.Literal(token.span, _CONSTANTS[cursor.advance().text])
        if cursor.accept("("):
            return self._parenthesised(token)
        if cursor.accept("["):
            elements = self._items(token, "]", self._expression)
            return ast.List(cursor.since(token.span), elements)
        rooted = cursor.accept("::") is not None
        segments = [cursor.expect_name("a name" if rooted else "a value").text]
        while cursor.accept("::"):
            segments.append(cursor.expect_name("a name").text)
        return ast.Path(cursor.since(token.span), tuple(segments), rooted)

    def _parenthesised(self, opened: Token) -> ast.Expression:
        """A struct, a tuple, or one expression in brackets."""
        cursor = self._cursor
        if cursor.peek(1).text == ":":
            fields = self._items(opened, ")", self._struct_field)
            return ast.Struct(cursor.since(opened.span), fields)
        if cursor.accept(")"):
            return ast.Tuple(cursor.since(opened.span), ())
        first = self._recovering_expression()
        if not cursor.accept(","):
            cursor.expect(")", "`,` or `)`", opened)
            return first
        rest = self._items(opened, ")", self._expression)
        return ast.Tuple(cursor.since(opened.span), (first, *rest))

    def _struct_field(self) -> tuple[ast.Name, ast.Expression]:
        name = self._cursor.expect_name("the name of a field")
        self._cursor.expect(":", "`:` after the field's name")
        return name, self._expression()

    def _items(self, opened: Token, closing: str, item: Callable[[], _Item]) -> tuple[_Item, ...]:
        cursor = self._cursor
        items = []
        while not cursor.at(closing):
            try:
                items.append(item())
            except SyntaxPanicError:
                cursor.skip_to([",", closing])
            if not cursor.accept(","):
                break
        cursor.expect(closing, f"`,` or `{closing}`", opened)
        return tuple(items)

    def _string(self, token: Token) -> ast.Expression:
        try:
            value: str = json.loads(token.text, strict=False)
        except json.JSONDecodeError as error:
            start = token.span.start + token.text.rfind("\\", 0, error.pos + 1)
            problem = errors.invalid_string(Span(start, start + 2), "this is not an escape")
        else:
            if not _UNSTORABLE.search(value):
                return ast.Literal(token.span, value)
            cause = "a string cannot hold NUL or half of a surrogate pair"
            problem = errors.invalid_string(token.span, cause)
        self._cursor.diagnostics.append(problem)
        return ast.Missing(token.span)

    def _number(self, token: Token) -> ast.Expression:
        if (value := parse_number(token.text)) is not None:
            return ast.Literal(token.span, value)
        self._cursor.diagnostics.append(errors.number_too_large(token.span))
        return ast.Missing(token.span)


def _balanced(operators: list[Token], operands: list[ast.Expression], span: Span) -> ast.Expression:
    """Joins a run of one operator as a shallow tree, so that a thousand `||` are no deeper."""
    if not operators:
        return operands[0]
    middle = len(operators) // 2
    operator = operators[middle]
    before, after = operands[: middle + 1], operands[middle + 1 :]
    left = _balanced(operators[:middle], before, Span(span.start, before[-1].span.end))
    right = _balanced(operators[middle + 1 :], after, Span(after[0].span.start, span.end))
    callee = ast.Path(operator.span, ("core", _INFIX[operator.text][1], operator.text), rooted=True)
    return ast.Call(span, callee, (left, right))
