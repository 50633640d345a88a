"""Quirrel by recursive descent.

Expressions stand side by side with nothing between them. So a bracket calls or indexes only what
it touches, and after a space it starts the next expression. A text that makes no sense that way is
read once more, with brackets that reach over the spaces of a line.
"""

from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.diagnostics.source import Source, Span
from compiler.syntax import ast, limits, literals
from compiler.syntax.hql.cursor import Cursor, SyntaxPanicError
from compiler.syntax.hql.lexer import Kind, Token
from compiler.syntax.quirrel import tree
from compiler.syntax.quirrel.lexer import tokenize

_FROM_LOOSEST = (
    *("where", "new", "with", "if", "union intersect difference", "& |", "= !=", "< <= > >="),
    *("+ -", "* / %", "^", "neg", "!"),
)
_LEVELS = {each: level for level, row in enumerate(_FROM_LOOSEST, 1) for each in row.split()}
_PREFIXES = ("new", "neg", "!")
_INFIXES = {each: level for each, level in _LEVELS.items() if each not in (*_PREFIXES, "if")}


def parse_quirrel(source: Source, report: Report) -> tree.Node | None:
    """None after an error."""
    limits.check_length(source)
    strict = Report(report.check_in)
    if root := _parse(source, strict, False) or _parse(source, Report(report.check_in), True):
        return root
    for each in strict.diagnostics:
        report.add(each)
    return None


def _parse(source: Source, report: Report, reaches_over_spaces: bool) -> tree.Node | None:
    start = Span(0, 0, source)
    cursor = Cursor(tokenize(source), start, report)
    if cursor.token.kind is Kind.END:
        advice = "start with a set, such as `count(//Person)`"
        report.add(Diagnostic("syntax::empty-query", start, "the query is empty", advice))
        return None
    try:
        root = _Parser(cursor, reaches_over_spaces).expression()
        if cursor.token.text:
            is_bracket = cursor.token.text in ("(", "[")
            spacing = "put the bracket of a call or an index right after the name"
            cursor.unexpected(
                "an operator or the end of the query", advice=spacing if is_bracket else None
            )
    except SyntaxPanicError:
        return None
    return None if report.errors else root


class _Parser:
    def __init__(self, cursor: Cursor, reaches_over_spaces: bool) -> None:
        self._cursor, self._spaces = cursor, " \t" * reaches_over_spaces

    def expression(self) -> tree.Node:
        cursor, start = self._cursor, self._cursor.token.span
        with cursor.deeper:
            declarations = []
            while declaration := self._declaration():
                cursor.report.check_in()
                declarations.append(declaration)
            body = self._relation()
        return tree.Block(cursor.since(start), tuple(declarations), body) if declarations else body

    def _declaration(self) -> tree.Definition | tree.Import | None:
        cursor = self._cursor
        if cursor.accept("import"):
            return tree.Import(self._name())
        after = next((each for each in cursor.outline(1) if each.text != "("), cursor.token)
        if after.text != ":=" or cursor.token.kind is not Kind.NAME:
            return None
        name, opened = cursor.expect_name("a name"), cursor.accept("(")
        parameters = cursor.items(opened, ")", self._parameter) if opened else ()
        cursor.expect(":=")
        return tree.Definition(name, parameters, self.expression())

    def _parameter(self) -> ast.Name:
        return self._cursor.expect_name("the name of a parameter")

    def _relation(self) -> tree.Node:
        cursor, start = self._cursor, self._cursor.token.span
        sets = [self._operation(0)]
        while cursor.accept("~"):
            sets.append(self._operation(0))
        if len(sets) == 1:
            return sets[0]
        body = self.expression()
        return tree.Operation(cursor.since(start), "~", (*sets, body))

    def _operation(self, above: int) -> tree.Node:
        cursor, start = self._cursor, self._cursor.token.span
        with cursor.deeper:
            left = self._operand()
            while (level := _INFIXES.get(cursor.token.text, 0)) > above:
                operator, right = cursor.advance().text, self._operation(level)
                left = tree.Operation(cursor.since(start), operator, (left, right))
        return left

    def _operand(self) -> tree.Node:
        cursor, token = self._cursor, self._cursor.token
        operands: tuple[tree.Node, ...]
        if token.text in _PREFIXES:
            operands = (self._operation(_LEVELS[cursor.advance().text]),)
        elif cursor.accept("assert"):
            operands = (self._operation(0), self.expression())
        elif cursor.accept("if"):
            test = self.expression()
            cursor.expect("then")
            then = self.expression()
            cursor.expect("else")
            operands = (test, then, self._operation(_LEVELS["if"]))
        else:
            return self._solve() if token.text == "solve" else self._selections()
        return tree.Operation(cursor.since(token.span), token.text, operands)

    def _solve(self) -> tree.Node:
        cursor = self._cursor
        start, header = cursor.advance().span, [self._operation(0)]
        while cursor.accept(","):
            header.append(self._operation(0))
        written = Source("", header[0].span.to(header[-1].span).text)
        offset, variables = header[0].span.start, dict[str, ast.Name]()
        for each in (token for token in tokenize(written) if token.text.startswith("'")):
            span = start.at(offset + each.span.start, offset + each.span.end)
            variables.setdefault(each.name, ast.Name(span, each.name))
        body = self.expression()
        return tree.Solve(cursor.since(start), tuple(header), tuple(variables.values()), body)

    def _touching(self, bracket: str) -> Token | None:
        cursor = self._cursor
        gap = cursor.previous.source.text[cursor.previous.end : cursor.token.span.start]
        return None if gap.strip(self._spaces) else cursor.accept(bracket)

    def _selections(self) -> tree.Node:
        cursor, start = self._cursor, self._cursor.token
        node = self._atom()
        if start.text == "[" and self._touching("["):
            raise cursor.unexpected("an operator", advice="to index an array, put it in brackets")
        while True:
            if cursor.accept("."):
                field = self._field()
                node = tree.Descent(cursor.since(start.span), node, field)
            elif opened := self._touching("["):
                index = self.expression()
                cursor.expect("]", opened=opened)
                node = tree.Operation(cursor.since(start.span), "[]", (node, index))
            else:
                return node

    def _field(self) -> ast.Name:
        cursor, token = self._cursor, self._cursor.token
        if token.kind is Kind.STRING:
            return ast.Name(token.span, str(self._literal().value))
        if token.kind is Kind.KEYWORD:
            return ast.Name(cursor.advance().span, token.text)
        return cursor.expect_name("the name of a field")

    def _member(self) -> tuple[ast.Name, tree.Node]:
        name = self._field()
        self._cursor.expect(":")
        return name, self.expression()

    def _literal(self) -> ast.Literal:
        token, report = self._cursor.advance(), self._cursor.report
        if token.kind is Kind.STRING:
            found = literals.string(token.span, report)
        else:
            found = literals.number(token.span, token.text, report)
        if isinstance(found, ast.Missing):
            raise SyntaxPanicError
        return found

    def _name(self) -> ast.Name:
        cursor = self._cursor
        parts = [cursor.expect_name("a name").text]
        start = cursor.previous
        while cursor.accept("::"):
            parts.append("*" if cursor.accept("*") else cursor.expect_name("a name").text)
        return ast.Name(cursor.since(start), "::".join(parts))

    def _atom(self) -> tree.Node:
        cursor, token = self._cursor, self._cursor.token
        if token.kind in (Kind.STRING, Kind.NUMBER):
            return self._literal()
        if token.text in literals.CONSTANTS:
            return ast.Literal(cursor.advance().span, literals.CONSTANTS[token.text])
        if cursor.accept("undefined"):
            return tree.Operation(token.span, token.text, ())
        if token.text.startswith("//"):
            return tree.Path(cursor.advance().span, token.name[1:])
        if cursor.accept("("):
            inside = self.expression()
            cursor.expect(")", opened=token)
            return inside
        if cursor.accept("["):
            elements = cursor.items(token, "]", self.expression)
            return tree.Operation(cursor.since(token.span), "[", elements)
        if cursor.accept("{"):
            fields = cursor.items(token, "}", self._member)
            return tree.Object(cursor.since(token.span), fields)
        if token.kind is not Kind.NAME:
            advice = "a negative number is written `neg 1`" if token.text == "-" else None
            raise cursor.unexpected("a set or a value", advice=advice)
        name, opened = self._name(), self._touching("(")
        arguments = cursor.items(opened, ")", self.expression) if opened else ()
        return tree.Call(cursor.since(token.span), name, arguments)
