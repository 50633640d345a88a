"""The AST as J-Expr."""

from collections.abc import Callable, Sequence
from functools import partial

from compiler.diagnostics.diagnostic import Diagnostic, DiagnosticError
from compiler.diagnostics.source import Span
from compiler.format import readable, spelling, writes
from compiler.format.comments import Comments
from compiler.format.layout import Break, Layout, group, indented, row
from compiler.format.spelling import Spelling, UnspellableError, is_position, positional
from compiler.syntax import ast, forms
from compiler.syntax.jexpr import identifiers

_DATA = ast.Literal | ast.Record | ast.Tuple | ast.List | ast.Dict | ast.Match | ast.Write
_SHORT_NAMES = {"Union": "|", "Intersection": "&"}


def _inexpressible(span: Span, message: str, advice: str) -> DiagnosticError:
    return DiagnosticError(Diagnostic("format::inexpressible", span, message, help=advice))


def _labelled_if_descending(key: ast.SortKey) -> ast.Expression | ast.Labelled:
    span = key.value.span
    return ast.Labelled(span, ast.Name(span, "desc"), key.value) if key.descending else key.value


class JexprPrinter:
    def __init__(self, forms: Spelling, comments: Comments, place: Span) -> None:
        self._forms, self._comments = forms, comments
        self._place = place
        """What is being printed, for an error about a name."""

    def expression(self, node: ast.Expression | ast.Labelled) -> Layout:
        return row(self._comments.before(node.span.start), self._printed(node))

    def _printed(self, node: ast.Expression | ast.Labelled) -> Layout:
        self._place = node.span
        match node:
            case ast.Labelled(label=label, value=value):
                key = spelling.literal(f":{self._spell(label.text)}")
                is_short = (name := ast.as_name(value)) and name.text == label.text
                return key if is_short else row(f"{{{key}: ", self.expression(value), "}")
            case ast.Path():
                is_alone = not node.arguments and identifiers.is_symbols(node.segments[-1])
                text = self._forms.path(node, self._spell)
                return spelling.literal(text.replace("`", "") if is_alone else text)
            case ast.Call():
                return (
                    self._declarations(node) if forms.is_spelt_as_binder(node) else self._call(node)
                )
            case ast.End():
                advice = "a module is always in the readable syntax"
                raise _inexpressible(node.span, "J-Expr has no file without a result", advice)
        return row("{", self._content(node), "}") if isinstance(node, _DATA) else '"_"'

    def _spell(self, name: str) -> str:
        if name == "_":
            return "__"  # a name that nothing reads
        if identifiers.is_word(name):
            return name
        if identifiers.is_symbols(name) or identifiers.is_url(name):
            return f"`{name}`"
        advice = "a name there is a word, a run of symbols, or a URL that ends in `/`"
        raise _inexpressible(self._place, f"J-Expr cannot spell the name `{name}`", advice)

    def _content(self, node: _DATA) -> Layout:
        listed, end = self._comments.listed, node.span.end
        match node:
            case ast.Literal():
                return f'"#literal": {spelling.literal(node.value)}'
            case ast.Record():
                fields = [(name.span.start, (name, value)) for name, value in node.fields]
                key = '"#struct(open)": ' if node.open else '"#struct": '
                return row(key, listed("{}", fields, self._field, end, ""))
            case ast.Tuple() | ast.List():
                elements = [(element.span.start, element) for element in node.elements]
                key = '"#tuple": ' if isinstance(node, ast.Tuple) else '"#list": '
                return row(key, listed("[]", elements, self.expression, end, ""))
            case ast.Dict():
                entries = [(key.span.start, (key, value)) for key, value in node.entries]
                if all(
                    isinstance(k, ast.Literal) and isinstance(k.value, str) for k, _ in node.entries
                ):
                    return row('"#dict": ', listed("{}", entries, self._member, end, ""))
                return row('"#dict": ', listed("[]", entries, self._pair, end, ""))
            case ast.Write():
                return group(indented(Break.NOTHING, *self._write(node)), Break.NOTHING)
        return self._match(node)

    def _field(self, field: tuple[ast.Name, ast.Expression]) -> Layout:
        self._place = field[0].span
        return row(f"{spelling.literal(self._spell(field[0].text))}: ", self.expression(field[1]))

    def _member(self, entry: tuple[ast.Expression, ast.Expression]) -> Layout:
        assert isinstance(entry[0], ast.Literal)
        return row(f"{spelling.literal(entry[0].value)}: ", self.expression(entry[1]))

    def _pair(self, entry: tuple[ast.Expression, ast.Expression]) -> Layout:
        items = [(part.span.start, part) for part in entry]
        return self._comments.listed("[]", items, self.expression, entry[1].span.end, "")

    def _match(self, node: ast.Match) -> Layout:
        pattern = ", ".join(spelling.chain(chain, readable.spell) for chain in node.chains)
        parts: list[Layout] = [Break.NOTHING, f'"#match": {spelling.literal(pattern)}']

        def clause(key: str, start: int, content: Callable[[], Layout]) -> None:
            parts.extend([",", self._comments.gap(Break.SPACE, start), f'"{key}": ', content()])

        def listed(key: str, items: Sequence[ast.Expression | ast.Labelled]) -> None:
            placed, end = [(each.span.start, each) for each in items], items[-1].span.end
            content = partial(self._comments.listed, "[]", placed, self.expression, end, "")
            clause(key, placed[0][0], content)

        if node.condition:
            clause("#where", node.condition.span.start, partial(self.expression, node.condition))
        if node.optionals:
            listed("#optional", node.optionals)
        if isinstance(node.result, ast.Write) and not node.distinct:
            gap = self._comments.gap(Break.SPACE, node.result.span.start)
            parts += [",", gap, *self._write(node.result)]
        elif node.result:
            if node.distinct:
                clause("#distinct", node.result.span.start, lambda: "true")
            clause("#return", node.result.span.start, partial(self.expression, node.result))
        if node.order:
            listed("#order", [_labelled_if_descending(key) for key in node.order])
        if node.limit:
            clause("#limit", node.limit.span.start, partial(self.expression, node.limit))
        return group(indented(*parts), Break.NOTHING)

    def _write(self, node: ast.Write) -> list[Layout]:
        parts: list[Layout] = []
        for clause in node.clauses:
            parts += [",", self._comments.gap(Break.SPACE, clause.span.start)] if parts else []
            parts += [f'"#{writes.WORDS[type(clause)]}": ', self._clause(clause)]
        return parts

    def _clause(self, clause: ast.Clause) -> Layout:
        listed, end = self._comments.listed, clause.span.end

        def created(part: ast.Chain | ast.Record) -> Layout:
            if isinstance(part, ast.Chain):
                return spelling.literal(spelling.chain(part, readable.spell))
            fields = [(name.span.start, (name, value)) for name, value in part.fields]
            return listed("{}", fields, self._field, part.span.end, "")

        def assigned(each: ast.Assignment) -> Layout:
            key = spelling.literal(writes.target(each, readable.spell))
            return row(f"{key}: ", self.expression(each.value))

        if isinstance(clause, ast.Set):
            return listed("{}", [(e.span.start, e) for e in clause.assignments], assigned, end, "")
        if isinstance(clause, ast.Archive):
            return listed(
                "[]", [(e.span.start, e) for e in clause.subjects], self.expression, end, ""
            )
        items: list[ast.Chain | ast.Record] = []
        for chain in clause.chains:
            given = [each.fields for each in chain.elements if isinstance(each, ast.NewElement)]
            items += [chain, *(given if any(each.fields for each in given) else ())]
        return listed("[]", [(each.span.start, each) for each in items], created, end, "")

    # Calls

    def _call(self, node: ast.Call) -> Layout:
        arguments = list(node.arguments)
        try:
            match self._forms.form(node), arguments:
                case "." | "[]", _:
                    return spelling.literal(self._chain(node))
                case "as", [value, type_] if isinstance(value, _DATA):
                    text = spelling.literal(self._forms.type(type_, self._spell))
                    return row("{", self._content(value), f', "#type": {text}}}')
                case "input", [ast.Literal(value=str(name)), *_] if identifiers.is_word(name):
                    arguments[0] = ast.Path(arguments[0].span, (name,))
        except UnspellableError:
            pass
        head, rest = self._callee(node), self._arguments(arguments)
        return group(
            "[", head, rest, indented(self._comments.closing(node.span.end)), Break.NOTHING, "]"
        )

    def _callee(self, node: ast.Call) -> Layout:
        form = self._forms.form(node) or ""
        name = _SHORT_NAMES.get(form, form)
        if name and self._forms.is_unbound(name):
            return spelling.literal(name)
        # Without its comments: an operator stands after the operand that they may belong to.
        return (
            self._printed(node.callee)
            if isinstance(node.callee, ast.Path)
            else self.expression(node.callee)
        )

    def _arguments(self, arguments: list[ast.Expression | ast.Labelled]) -> Layout:
        """Names stay on the callee's line until something longer comes."""
        parts: list[Layout] = []
        on_first_line = True
        for argument in arguments:
            on_first_line &= isinstance(argument, ast.Path) and len(parts) < 6
            gap = self._comments.gap(" " if on_first_line else Break.SPACE, argument.span.start)
            parts += [",", gap, self.expression(argument)]
        return indented(*parts)

    def _declarations(self, first: ast.Call) -> Layout:
        """A chain of them is not indented, so that it reads as a list."""
        parts: list[Layout] = []
        node: ast.Expression | ast.Labelled = first
        while isinstance(node, ast.Call) and forms.is_spelt_as_binder(node):
            *arguments, body = node.arguments
            parts.append(group("[", self._callee(node), self._arguments(arguments), ","))
            gap = self._comments.paragraph(body.span.start)
            parts.append(gap if forms.is_spelt_as_binder(body) else indented(gap))
            node = body
        result = indented(self.expression(node), self._comments.closing(first.span.end))
        return row(*parts, result, Break.ALWAYS, "]" * (len(parts) // 2))

    def _chain(self, node: ast.Expression) -> str:
        if isinstance(node, ast.Path):
            return self._forms.path(node, self._spell)
        form = self._forms.form(node)
        if not isinstance(node, ast.Call) or form not in (".", "[]") or len(node.arguments) != 2:
            raise UnspellableError
        subject, key = positional(node)
        if not self._forms.is_unbound(form):
            raise UnspellableError
        if isinstance(key, ast.Literal) and is_position(key):
            text = spelling.literal(key.value)
        elif form == "[]" or ast.as_name(key):
            text = self._chain(key)
        else:
            raise UnspellableError
        return self._chain(subject) + (f".{text}" if form == "." else f"[{text}]")
