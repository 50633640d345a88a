"""Expressions of the readable syntax, by recursive descent. It reports an error and reads on."""

from collections.abc import Callable, Iterator
from functools import partial

from compiler.diagnostics.diagnostic import Report
from compiler.diagnostics.source import Source, Span
from compiler.syntax import ast, forms, literals
from compiler.syntax.forms import INFIX, PREFIX, Precedence
from compiler.syntax.hql import errors
from compiler.syntax.hql.cases import at_case, parse_case
from compiler.syntax.hql.clauses import accept_distinct, parse_match
from compiler.syntax.hql.cursor import Cursor, SyntaxPanicError
from compiler.syntax.hql.declarations import at_declaration, nest, parse_declaration
from compiler.syntax.hql.lexer import DOTS, Kind, Token, tokenize
from compiler.syntax.hql.types import (
    parse_data,
    parse_generics,
    parse_parameter,
    parse_path,
    parse_type,
)
from compiler.syntax.hql.writes import at_write, parse_write

_LEVELS = {**INFIX, "|>": Precedence.PIPE, "as": Precedence.AS, "is": Precedence.COMPARISON}
_ASSOCIATIVE = ("||", "&&", "+", "*")
_LONG_RUN = 16


def parse_hql(source: Source, report: Report) -> ast.Expression:
    start = Span(0, 0, source)
    cursor = Cursor(tokenize(source), start, report)
    if cursor.token.kind is Kind.END:
        report.add(literals.empty_query(start))
        return ast.Missing(start)
    return _Parser(cursor).file()


class _Parser:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor

    def file(self) -> ast.Expression:
        cursor = self._cursor
        declarations = []
        while at_declaration(cursor):
            declarations.append(parse_declaration(cursor, self._expression))
        if cursor.token.kind is Kind.END:
            return nest(declarations, ast.End(cursor.token.span))
        errors_before = cursor.report.errors
        result = self._script()
        if cursor.token.text:
            self._refuse_the_rest(result)
        # A part that was read only in part would give errors that are not there.
        is_sound = cursor.is_sound_since(errors_before)
        return nest(declarations, result if is_sound else ast.Missing(result.span))

    def _script(self) -> ast.Expression:
        """One value, or writes with `;` after each, which are a list of them."""
        cursor, statements = self._cursor, [self._statement()]
        while cursor.token.text == ";" and cursor.has_written:
            cursor.advance()
            cursor.report.check_in()
            if at_declaration(cursor):
                with cursor.deeper:
                    statements.append(self.file())
            elif cursor.token.kind is not Kind.END:
                statements.append(self._statement())
        span = statements[0].span.to(statements[-1].span)
        return ast.List(span, tuple(statements), True) if statements[1:] else statements[0]

    def _statement(self) -> ast.Expression:
        cursor, errors_before = self._cursor, self._cursor.report.errors
        statement = self._recovering_expression(Precedence.OPEN)
        if cursor.has_written and cursor.report.errors > errors_before:
            cursor.skip_to([";"], landmarks=())
        return statement

    def _refuse_the_rest(self, result: ast.Expression) -> None:
        expected = "an operator or the end of the query"
        if isinstance(result, ast.Match) and result.result is None:
            expected = "an operator or `return`" if result.condition else "`where` or `return`"
        advice = {
            ",": "several values go in a struct: `(name: p.name, rent: t.rent)`",
            **dict.fromkeys(("order", "limit"), "the order is `return`, `order by`, `limit`"),
            **dict.fromkeys(("group", "GROUP"), "an aggregate groups by the other fields"),
            ";": "only a declaration or a write ends with `;`, and the result comes last",
        }
        self._cursor.unexpected(expected, advice=advice.get(self._cursor.token.text))

    def _recovering_expression(self, above: int) -> ast.Expression:
        start = self._cursor.token.span
        try:
            return self._expression(above)
        except SyntaxPanicError:
            self._cursor.skip_to([")", "]", "}", ","])
            return ast.Missing(self._cursor.since(start))

    def _expression(self, above: int = Precedence.OPEN) -> ast.Expression:
        """An expression whose operators all have a precedence greater than `above`."""
        cursor = self._cursor
        start = cursor.token.span
        with cursor.deeper:
            left, compared = self._operand(min(above, Precedence.PIPE)), False
        while (level := _LEVELS.get(cursor.token.text, Precedence.OPEN)) > above:
            if compared and level is Precedence.COMPARISON:
                cursor.report.add(errors.chained_comparison(cursor.token.span))
            compared = level is Precedence.COMPARISON
            left = self._operation(left, level, start)
        return left

    def _operation(self, left: ast.Expression, level: Precedence, start: Span) -> ast.Expression:
        cursor = self._cursor
        operator = cursor.advance()
        if operator.text in ("as", "is"):
            type_ = parse_type(cursor)
            return forms.call(operator.text, cursor.since(start), left, type_, at=operator.span)
        if level is Precedence.PIPE:
            with cursor.deeper:
                return self._stage(left, start)
        if level is Precedence.POWER:
            with cursor.deeper:
                exponent = self._expression(Precedence.PREFIX)
            return forms.call("**", cursor.since(start), left, exponent, at=operator.span)
        operators, operands, spans = (
            [operator],
            [left, self._expression(level)],
            [cursor.since(start)],
        )
        while operator.text in _ASSOCIATIVE and cursor.token.text == operator.text:
            operators.append(cursor.advance())
            operands.append(self._expression(level))
            spans.append(cursor.since(start))
        if len(operators) >= _LONG_RUN:
            return _balanced(operators, operands)
        for each, right, span in zip(operators, operands[1:], spans, strict=True):
            left = forms.call(each.text, span, left, right, at=each.span)
        return left

    def _stage(self, subject: ast.Expression, start: Span) -> ast.Expression:
        """`a |> f(b)` is `f(a, b)`, and `a |> f` is `f(a)`."""
        cursor = self._cursor
        callee = self._atom() if cursor.token.text == "(" else parse_path(cursor, "a function")
        while cursor.token.text == ".":
            callee = self._access(callee, callee.span)
        opened = cursor.accept("(")
        arguments = cursor.items(opened, ")", self._argument) if opened else ()
        return ast.Call(cursor.since(start), callee, (subject, *arguments), ast.Style.PIPE)

    def _operand(self, reach: int) -> ast.Expression:
        """A form with no closing mark ends before an operator that is no tighter than `reach`."""
        cursor = self._cursor
        token = cursor.token
        if token.text in PREFIX:
            return self._prefixed(cursor.advance())
        if token.text in ("not", "NOT") and cursor.peek(1).kind is Kind.NAME:
            cursor.report.add(errors.spelt_out_not(cursor.advance()))
            return ast.Missing(token.span.to(self._expression(Precedence.AND).span))
        if token.text == "if":
            return self._if(cursor.advance(), reach)
        if self._at_closure():
            return self._closure(reach)
        if cursor.accept_keyword("match"):
            # A pipe after it takes the whole stream, not the last clause.
            clause = partial(self._recovering_expression, Precedence.PIPE)
            return parse_match(cursor, token.span, clause)
        if at_write(cursor):
            return parse_write(cursor, partial(self._recovering_expression, Precedence.PIPE))
        if at_declaration(cursor):
            declarations = []
            while at_declaration(cursor):
                declarations.append(parse_declaration(cursor, self._expression))
            return nest(declarations, self._expression(reach))
        node = parse_case(cursor, self._expression) if at_case(cursor) else self._atom()
        while cursor.token.text in (*DOTS, "(", "["):
            if cursor.token.text in DOTS:
                node = self._access(node, token.span)
            elif (opened := cursor.advance()).text == "(":
                argument = self._counted if forms.is_count(node) else self._argument
                arguments = cursor.items(opened, ")", argument)
                node = ast.Call(cursor.since(token.span), node, arguments)
            else:
                key = self._expression()
                cursor.expect("]", opened=opened)
                node = forms.call("[]", cursor.since(token.span), node, key, at=opened.span)
        return node

    def _prefixed(self, operator: Token) -> ast.Expression:
        cursor = self._cursor
        if (
            operator.text == "-"
            and cursor.token.kind is Kind.NUMBER
            and cursor.peek(1).text != "**"
        ):
            digits = cursor.advance().text
            return literals.number(cursor.since(operator.span), f"-{digits}", cursor.report)
        operand = self._expression(Precedence.PREFIX)
        span = cursor.since(operator.span)
        return forms.call(PREFIX[operator.text], span, operand, at=operator.span)

    def _if(self, keyword: Token, reach: int) -> ast.Expression:
        cursor = self._cursor
        test = self._expression()
        if cursor.accept("then"):
            branches = [self._expression(reach)]
        else:
            branches = [cursor.missing("`then`", errors.CHOICE)]
        if cursor.accept("else"):
            branches.append(self._expression(reach))
        return forms.call("if", cursor.since(keyword.span), test, *branches, at=keyword.span)

    def _at_closure(self) -> bool:
        cursor = self._cursor
        if cursor.token.kind in (Kind.NAME, Kind.QUOTED_NAME):
            return cursor.peek(1).text == "->"
        text = cursor.token.text
        return text == "fn" or (text == "(" and cursor.after_brackets().text == "->")

    def _closure(self, reach: int) -> ast.Expression:
        cursor = self._cursor
        start = cursor.token.span
        is_long = cursor.accept("fn") is not None
        generics = parse_generics(cursor)
        if name := None if is_long else cursor.accept_name():
            parameters = ast.Record(name.span, ((name, ast.Underscore(name.span)),))
        else:
            opened = cursor.expect("(")
            fields = cursor.items(opened, ")", partial(parse_parameter, cursor))
            parameters = ast.Record(cursor.since(opened.span), fields)
        result = parse_type(cursor) if cursor.accept(":") else ast.Underscore(cursor.token.span)
        cursor.expect("->")
        body = self._expression(reach)
        return forms.call("fn", cursor.since(start), generics, parameters, result, body, at=start)

    def _access(self, subject: ast.Expression, start: Span) -> ast.Expression:
        cursor = self._cursor
        dot = cursor.advance()
        field: ast.Expression
        if cursor.token.kind is Kind.NUMBER:
            field = self._atom()
        elif cursor.token.kind is Kind.SYMBOL:
            return cursor.missing("the name of a property or field")
        else:
            field = ast.path_of(cursor.expect_name("the name of a property or field"))
        return forms.call(dot.text, cursor.since(start), subject, field, at=dot.span)

    def _argument(self) -> ast.Expression | ast.Labelled:
        if not self._cursor.at_label():
            return self._expression()
        label = self._cursor.expect_label("a label")
        value = self._expression()
        return ast.Labelled(self._cursor.since(label.span), label, value)

    def _counted(self) -> ast.Expression | ast.Labelled:
        """`count(distinct x)` is `count(distinct: x)`."""
        if not (label := accept_distinct(self._cursor)):
            return self._argument()
        value = self._expression()
        return ast.Labelled(self._cursor.since(label.span), label, value)

    def _atom(self) -> ast.Expression:
        cursor = self._cursor
        token = cursor.token
        if token.kind is Kind.STRING:
            return literals.string(cursor.advance().span, cursor.report)
        if token.kind is Kind.NUMBER:
            return literals.number(cursor.advance().span, token.text, cursor.report)
        if token.text in literals.CONSTANTS:
            return ast.Literal(cursor.advance().span, literals.CONSTANTS[token.text])
        if token.text in ("(", "#"):
            return parse_data(cursor, self._expression)
        if cursor.accept("["):
            elements = cursor.items(token, "]", self._expression)
            return ast.List(cursor.since(token.span), elements)
        if cursor.accept("{"):
            entries = cursor.items(token, "}", self._entry)
            return ast.Dict(cursor.since(token.span), entries)
        if cursor.accept("_"):
            return ast.Underscore(token.span)
        if token.text == "input" and cursor.peek(1).text == "(":
            return self._input(cursor.advance())
        if token.kind not in (Kind.NAME, Kind.QUOTED_NAME) and token.text != "::":
            return cursor.missing("a value")
        return parse_path(cursor, "a value")

    def _entry(self) -> tuple[ast.Expression, ast.Expression]:
        key = self._expression()
        self._cursor.expect(":", "`:` after the key")
        return key, self._expression()

    def _input(self, keyword: Token) -> ast.Expression:
        """Its second argument is a type, which reads differently from a value."""
        cursor = self._cursor
        readers: Iterator[Callable[[], ast.Expression]]
        readers = iter([self._expression, partial(parse_type, cursor)])
        arguments = cursor.items(cursor.advance(), ")", lambda: next(readers, self._expression)())
        return forms.call("input", cursor.since(keyword.span), *arguments, at=keyword.span)


def _balanced(operators: list[Token], operands: list[ast.Expression]) -> ast.Expression:
    """Joins a run of one operator as a shallow tree, so that a thousand `||` are no deeper."""
    if not operators:
        return operands[0]
    middle = len(operators) // 2
    left = _balanced(operators[:middle], operands[: middle + 1])
    right = _balanced(operators[middle + 1 :], operands[middle + 1 :])
    operator, span = operators[middle], left.span.to(right.span)
    return forms.call(operator.text, span, left, right, at=operator.span, style=ast.Style.RUN)
