"""The AST as the readable syntax. A call that fits no keyword or operator stays a call."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from compiler.format import spelling
from compiler.format.comments import Comments
from compiler.format.layout import Break, IfBroken, Layout, group, indented, row
from compiler.format.spelling import Spelling, UnspellableError, is_position, positional
from compiler.format.writes import print_write
from compiler.syntax import ast, forms
from compiler.syntax.forms import INFIX, Precedence
from compiler.syntax.hql.lexer import DOTS, KEYWORDS, WRITE_WORDS

_RESERVED = {*KEYWORDS, *WRITE_WORDS, *map(str.upper, WRITE_WORDS), "_", "MATCH", "WHERE", "RETURN"}
_PREFIXES = {name: symbol for symbol, name in forms.PREFIX.items()}
_PIPED = frozenset({"filter", "map", "filter_map", "flat_map", "collect"})
"""J-Expr has no pipe, so these are given one."""
_LETS = {"let": "let", "rec": "let rec"}
_POSTFIXES = (*INFIX, *DOTS, "[]", "as", "is")
_BRACKETED = ast.Record | ast.Tuple | ast.List | ast.Dict


def spell(name: str) -> str:
    return name if name.isidentifier() and name not in _RESERVED else f"`{name}`"


def spell_label(name: str) -> str:
    """Before a colon or after a dot, a keyword is a name."""
    return name if name.isidentifier() else f"`{name}`"


class _Printed(NamedTuple):
    layout: Layout
    precedence: Precedence = Precedence.POSTFIX


class ReadablePrinter:
    def __init__(self, forms: Spelling, comments: Comments, *, add_pipes: bool) -> None:
        self._forms, self._comments, self._add_pipes = forms, comments, add_pipes

    def block(self, node: ast.Expression) -> Layout:
        parts: list[Layout] = [self._comments.before(self._start(node))]
        while isinstance(node, ast.Call) and (head := self._declaration_head(node)):
            *arguments, body = positional(node)
            value = self._hanging(arguments[-1]) if self._forms.form(node) in _LETS else ""
            parts += [group(head, value, ";")]
            if isinstance(body, ast.End):
                return row(*parts)
            parts.append(self._comments.paragraph(self._start(body)))
            node = body
        if not (isinstance(node, ast.List) and node.is_script):
            return row(*parts, self._printed(node).layout)
        for statement in node.elements:
            if statement is not node.elements[0]:
                parts += [";", self._comments.paragraph(self._start(statement))]
            is_last = statement is node.elements[-1]
            parts.append(self.block(statement) if is_last else self._printed(statement).layout)
        return row(*parts)

    def _start(self, node: ast.Part) -> int:
        """The offset of what is printed first, so that no comment before it lands inside it."""
        return self._first(node).span.start

    def _first(self, node: ast.Part) -> ast.Part:
        while isinstance(node, ast.Call):
            is_postfix = self._forms.form(node) in _POSTFIXES or self._is_piped(node)
            node = node.arguments[0] if is_postfix and node.arguments else node.callee
        return node

    def _expression(self, node: ast.Expression, above: int = -1) -> Layout:
        """In brackets unless it binds tighter than `above`."""
        leading = self._comments.before(self._start(node))
        layout, precedence = self._printed(node)
        return row(leading, layout) if precedence > above else row(leading, "(", layout, ")")

    def _hanging(self, node: ast.Expression, above: int = -1) -> Layout:
        """After `=`, `->` or a keyword: on the same line if it opens a bracket there."""
        if isinstance(node, _BRACKETED) or self._opens_bracket(node):
            return row(" ", self._expression(node, above))
        gap = self._comments.gap(Break.SPACE, self._start(node))
        return group(indented(gap, self._expression(node, above)))

    def _opens_bracket(self, node: ast.Expression) -> bool:
        if not isinstance(node, ast.Call) or self._is_piped(node):
            return False
        return self._forms.form(node) in (None, "fn", "input", "case", "..", "#", *forms.BINDERS)

    def _printed(self, node: ast.Expression) -> _Printed:
        match node:
            case ast.Literal():
                text = spelling.literal(node.value)
                return _Printed(text, Precedence.PREFIX if text[0] == "-" else Precedence.POSTFIX)
            case ast.Path():
                return _Printed(self._forms.path(node, spell, "::<"))
            case ast.Call():
                return self._call(node)
            case ast.Match():
                is_open = (node.order or isinstance(node.result, ast.Write)) and not node.limit
                return _Printed(
                    self._match(node), Precedence.BRACKETED if is_open else Precedence.PIPE
                )
            case ast.Write():
                return _Printed(group(self._write(node)), Precedence.BRACKETED)
            case ast.Record() | ast.Tuple() | ast.List() | ast.Dict():
                return _Printed(self._data(node))
        return _Printed("_")

    def _data(self, node: ast.Record | ast.Tuple | ast.List | ast.Dict) -> Layout:
        listed, end = self._comments.listed, node.span.end
        if isinstance(node, ast.Record):
            fields = [
                (name.span.start, ast.Labelled(name.span, name, value))
                for name, value in node.fields
            ]
            return row(
                "#" * node.open, listed("()", fields, self._argument, end) if fields else "(:)"
            )
        if isinstance(node, ast.Dict):
            entries = [(self._start(key), (key, value)) for key, value in node.entries]
            return listed("{}", entries, self._entry, end)
        elements = [(self._start(element), element) for element in node.elements]
        if isinstance(node, ast.List):
            return listed("[]", elements, self._expression, end)
        comma = "," if len(elements) == 1 else IfBroken(",")
        return listed("()", elements, self._expression, end, comma)

    def _entry(self, entry: tuple[ast.Expression, ast.Expression]) -> Layout:
        return row(self._expression(entry[0], Precedence.PIPE), ": ", self._expression(entry[1]))

    def _argument(self, node: ast.Expression | ast.Labelled) -> Layout:
        if isinstance(node, ast.Labelled):
            return row(f"{spell_label(node.label.text)}: ", self._expression(node.value))
        return self._expression(node)

    def _arguments(self, arguments: Sequence[ast.Expression | ast.Labelled], end: int) -> Layout:
        if len(arguments) == 1 and self._ends_in_bracket(arguments[0]):
            return row("(", self._argument(arguments[0]), ")")
        return self._comments.listed(
            "()", [(self._start(each), each) for each in arguments], self._argument, end
        )

    def _ends_in_bracket(self, node: ast.Part) -> bool:
        is_closure = isinstance(node, ast.Call) and self._forms.form(node) == "fn"
        return isinstance(ast.children(node)[-1] if is_closure else node, _BRACKETED)

    def _match(self, node: ast.Match) -> Layout:
        gap, parts = self._comments.gap, list[Layout]()
        separator = Break.ALWAYS if node.result or node.optionals else Break.SPACE
        parts += self._pattern("match ", node, separator)
        for part in node.optionals:
            parts += [gap(separator, part.span.start)]
            parts += self._pattern("optional match ", part, separator)
        if isinstance(node.result, ast.Write) and not node.distinct:
            parts += [gap(separator, node.result.span.start), self._write(node.result)]
        elif node.result:
            parts += [gap(separator, self._start(node.result)), "return "]
            parts += [
                "distinct " * node.distinct,
                self._after_keyword(node.result, Precedence.PIPE),
            ]
        for position, key in enumerate(node.order):
            start = self._start(key.value)
            parts += [",", gap(" ", start)] if position else [gap(separator, start), "order by "]
            parts += [self._expression(key.value, Precedence.PIPE), " desc" * key.descending]
        if node.limit:
            parts += [gap(separator, self._start(node.limit)), "limit "]
            parts.append(self._expression(node.limit, Precedence.PIPE))
        return group(*parts)

    def _pattern(self, keyword: str, node: ast.Match, separator: Break) -> list[Layout]:
        gap, chains = self._comments.gap, list[Layout]()
        for chain in node.chains:
            chains += [",", gap(Break.ALWAYS, chain.span.start)] if chains else []
            chains.append(spelling.chain(chain, spell))
        parts: list[Layout] = [keyword, indented(*chains, by=len(keyword))]
        if node.condition:
            parts += [gap(separator, self._start(node.condition)), "where "]
            parts.append(self._expression(node.condition, Precedence.PIPE))
        return parts

    def _write(self, node: ast.Write) -> Layout:
        def arguments(fields: ast.Record) -> Layout:
            return self._data(fields) if fields.fields else ""

        value = partial(self._expression, above=Precedence.PIPE)
        return print_write(node, self._comments, spell, value, arguments)

    def _after_keyword(self, node: ast.Expression, above: int = -1) -> Layout:
        """Where a first word `distinct` would be read as the keyword."""
        first = self._first(node)
        is_taken = isinstance(first, ast.Path) and first.segments == ("distinct",)
        return self._expression(node, Precedence.POSTFIX if is_taken else above)

    # Calls

    def _call(self, node: ast.Call) -> _Printed:
        if self._declaration_head(node):
            inside = indented(Break.ALWAYS, self.block(node))
            return _Printed(row("(", inside, Break.ALWAYS, ")"))
        if self._is_piped(node):
            return _Printed(self._pipe(node), Precedence.PIPE)
        try:
            return self._form(node)
        except UnspellableError:
            is_input = isinstance(node.callee, ast.Path) and str(node.callee) == "input"
            callee = self._subject(node.callee)
            if is_input and not ast.children(node.callee):
                callee = "`input`"
            if forms.is_count(node.callee) and len(node.arguments) == 1:
                return _Printed(row(callee, self._counted(node.arguments[0], node.span.end)))
            return _Printed(row(callee, self._arguments(node.arguments, node.span.end)))

    def _counted(self, argument: ast.Expression | ast.Labelled, end: int) -> Layout:
        def spelt(node: ast.Expression | ast.Labelled) -> Layout:
            if not isinstance(node, ast.Labelled):
                return self._after_keyword(node)
            if node.label.text != "distinct":
                return self._argument(node)
            return row("distinct ", self._expression(node.value, Precedence.PIPE))

        return self._comments.listed("()", [(self._start(argument), argument)], spelt, end)

    def _subject(self, node: ast.Expression) -> Layout:
        """What a dot or a bracket follows. `1.0` would be a number."""
        is_number = isinstance(node, ast.Literal) and not isinstance(node.value, bool | str | None)
        return self._expression(node, Precedence.POSTFIX if is_number else Precedence.POWER)

    def _form(self, node: ast.Call) -> _Printed:
        """It raises before it takes any comment, or not at all."""
        form = self._forms.form(node)
        match form, positional(node):
            case str(symbol), [_, _] if symbol in INFIX:
                return _Printed(group(self._operation(node, INFIX[symbol])), INFIX[symbol])
            case str(name), [operand] if name in _PREFIXES:
                above = (
                    Precedence.POSTFIX
                    if isinstance(operand, ast.Literal) and name == "negate"
                    else Precedence.PREFIX
                )
                return _Printed(
                    row(_PREFIXES[name], self._expression(operand, above)), Precedence.PREFIX
                )
            case "." | "?.", [subject, field] if named := ast.as_name(field):
                return _Printed(row(self._subject(subject), f"{form}{spell_label(named.text)}"))
            case "#", [tag, *payload] if len(payload) < 2:
                return _Printed(row(spelling.tag_name(tag, spell), *map(self._payload, payload)))
            case "..", [_, *_]:
                return _Printed(self._spread(node))
            case "case", [subject, *arms] if arms and len(arms) % 2 == 0:
                return _Printed(self._case(subject, arms, node.span.end))
            case "is", [value, type_]:
                text = self._type(type_)
                tested = self._expression(value, Precedence.COMPARISON)
                return _Printed(row(tested, f" is {text}"), Precedence.COMPARISON)
            case ".", [subject, ast.Literal() as field] if is_position(field):
                return _Printed(row(self._subject(subject), f".{spelling.literal(field.value)}"))
            case "[]", [subject, key]:
                return _Printed(row(self._subject(subject), "[", self._expression(key), "]"))
            case "as", [value, type_]:
                text = self._type(type_)
                # As an operand it gets brackets, since a type would take a `|` or `&` for its own.
                return _Printed(
                    row(self._expression(value, Precedence.AS), f" as {text}"), Precedence.OPEN
                )
            case "if", [test, then, *otherwise] if len(otherwise) < 2:
                return _Printed(group(self._if(test, then, *otherwise)), Precedence.OPEN)
            case "fn", [generics, ast.Record(open=False) as parameters, result, body]:
                head = self._closure_head(generics, parameters, result)
                return _Printed(row(f"{head} ->", self._hanging(body)), Precedence.OPEN)
            case "input", [name, type_, *default] if len(default) < 2:
                text = f"input({_input_name(name)}, {self._type(type_)}"
                return _Printed(
                    row(text, *[row(", ", self._expression(each)) for each in default], ")")
                )
        raise UnspellableError

    def _payload(self, node: ast.Expression) -> Layout:
        is_bare = spelling.has_own_brackets(node) or self._forms.form(node) == ".."
        return self._expression(node) if is_bare else row("(", self._expression(node), ")")

    def _spread(self, node: ast.Call) -> Layout:
        """The fields of a struct stand bare, unless those before them do."""
        items: list[ast.Expression | ast.Labelled] = []
        for part in positional(node):
            is_after_fields = bool(items) and isinstance(items[-1], ast.Labelled)
            is_plain = isinstance(part, ast.Record) and part.fields and not part.open
            if (
                isinstance(part, ast.Record)
                and is_plain
                and node.arguments[1:]
                and not is_after_fields
            ):
                items += [ast.Labelled(name.span, name, value) for name, value in part.fields]
            else:
                items.append(part)

        def item(each: ast.Expression | ast.Labelled) -> Layout:
            return row(".." * (not isinstance(each, ast.Labelled)), self._argument(each))

        placed = [(self._start(each), each) for each in items]
        return self._comments.listed("()", placed, item, node.span.end)

    def _case(self, subject: ast.Expression, arms: list[ast.Expression], end: int) -> Layout:
        first = self._first(subject)
        # Before some other tokens, `case` would be read as a name.
        is_name = isinstance(first, ast.Path) and not first.rooted
        is_safe = isinstance(subject, ast.Tuple | ast.Record) or (
            is_name and self._forms.form(subject) in (None, *DOTS)
        )
        head = self._expression(subject) if is_safe else row("(", self._expression(subject), ")")
        lines: list[Layout] = []
        for pattern, value in zip(arms[::2], arms[1::2], strict=True):
            lines.append(self._comments.gap(Break.ALWAYS, self._start(pattern)))
            lines += [self._expression(pattern, Precedence.PIPE), " =>"]
            lines += [self._hanging(value), ","]
        inside = indented(*lines, self._comments.closing(end))
        return row("case ", head, " {", inside, Break.ALWAYS, "}")

    def _operation(self, node: ast.Call, level: Precedence) -> Layout:
        left, right = positional(node)
        symbol = self._forms.form(node)

        def operand(side: ast.Expression, is_left: bool) -> Layout:
            if isinstance(side, ast.Call) and len(side.arguments) == 2:
                form = self._forms.form(side)
                same_run = side.style is ast.Style.RUN and form == symbol
                chains = is_left and level not in (Precedence.COMPARISON, Precedence.POWER)
                if same_run or (chains and INFIX.get(form or "") is level):
                    return self._operation(side, level)
            is_exponent = level is Precedence.POWER and not is_left
            return self._expression(side, Precedence.AS if is_exponent else level)

        first = operand(left, True)
        gap = indented(self._comments.gap(Break.SPACE, self._start(right)))
        return row(first, gap, f"{symbol} ", operand(right, False))

    def _if(
        self, test: ast.Expression, then: ast.Expression, otherwise: ast.Expression | None = None
    ) -> Layout:
        gap = self._comments.gap
        parts: list[Layout] = ["if ", self._expression(test, Precedence.PIPE), " then"]
        parts.append(
            indented(gap(Break.SPACE, self._start(then)), self._expression(then, Precedence.OPEN))
        )
        if otherwise is None:
            return row(*parts)
        parts += [gap(Break.SPACE, self._start(otherwise)), "else"]
        is_chain = self._forms.form(otherwise) == "if" and len(ast.children(otherwise)) in (3, 4)
        if is_chain and isinstance(otherwise, ast.Call):
            return row(*parts, " ", self._if(*positional(otherwise)))
        return row(*parts, indented(Break.SPACE, self._expression(otherwise)))

    def _closure_head(
        self, generics: ast.Expression, parameters: ast.Record, result: ast.Expression
    ) -> str:
        declared = ", ".join(self._annotated(*generic) for generic in _named_members(generics))
        listed = ", ".join(self._annotated(*parameter) for parameter in parameters.fields)
        returns = "" if isinstance(result, ast.Underscore) else f": {self._type(result)}"
        if declared or returns:
            return f"fn{f'<{declared}>' * bool(declared)}({listed}){returns}"
        return listed if listed.isidentifier() else f"({listed})"

    def _annotated(self, name: ast.Name, type_: ast.Expression) -> str:
        text = name.text if name.text == "_" else spell(name.text)
        return text if isinstance(type_, ast.Underscore) else f"{text}: {self._type(type_)}"

    def _type(self, node: ast.Expression) -> str:
        return self._forms.type(node, spell).replace("<`?`>", "<?>")

    def _is_piped(self, node: ast.Call) -> bool:
        if (
            self._forms.form(node)
            or not node.arguments
            or isinstance(node.arguments[0], ast.Labelled)
        ):
            return False
        is_stage = isinstance(node.callee, ast.Path) and node.callee.segments[-1] in _PIPED
        return node.style is ast.Style.PIPE or (self._add_pipes and is_stage)

    def _pipe(self, node: ast.Call) -> Layout:
        stages: list[ast.Call] = []
        subject: ast.Expression = node
        while isinstance(subject, ast.Call) and self._is_piped(subject):
            stages.append(subject)
            subject = positional(subject)[0]
        parts = [self._expression(subject, Precedence.OPEN)]
        for stage in reversed(stages):
            callee, rest = stage.callee, stage.arguments[1:]
            start = max(self._start(callee), stage.arguments[0].span.end)
            parts += [self._comments.gap(Break.SPACE, start), "|> "]
            parts.append(
                self._expression(callee, Precedence.POSTFIX - _is_dotted_path(callee, self._forms))
            )
            parts.append(self._arguments(rest, stage.span.end) if rest else "")
        return group(*parts)

    # Declarations

    def _declaration_head(self, node: ast.Call) -> str | None:
        """All but the value of a `let`. None if the call is not a well-formed declaration."""
        try:
            match self._forms.form(node), positional(node):
                case "let" | "rec" as form, [name, *annotation, _, _] if bound := ast.as_name(name):
                    if len(annotation) < 2:
                        type_ = annotation[0] if annotation else ast.Underscore(name.span)
                        return f"{_LETS[form]} {self._annotated(bound, type_)} ="
                case "type" | "newtype" as keyword, [
                    ast.Path(segments=[_], rooted=False) as name,
                    type_,
                    _,
                ]:
                    return f"{keyword} {self._forms.path(name, spell)} = {self._type(type_)}"
                case "use", [ast.Path(arguments=()) as path, items, _]:
                    return f"use {self._imports(path, items)}"
        except UnspellableError:
            pass
        return None

    def _imports(self, path: ast.Path, items: ast.Expression) -> str:
        module = self._forms.path(path, spell)
        if (star := ast.as_name(items)) and star.text == "*":
            return f"{module}::*"
        texts = []
        for name, local in _named_members(items):
            renamed = ast.as_name(local)
            if not (renamed or isinstance(local, ast.Underscore)):
                raise UnspellableError
            texts.append(spell(name.text) + (f" as {spell(renamed.text)}" if renamed else ""))
        if len(texts) != 1:
            return f"{module}::{{{', '.join(texts)}}}"
        return texts[0] if module == "::main" else f"{module}::{texts[0]}"


def _named_members(node: ast.Expression) -> Sequence[tuple[ast.Name, ast.Expression]]:
    """A tuple of names is short for a struct of them with `_` for each."""
    if isinstance(node, ast.Record) and not node.open:
        return node.fields
    if isinstance(node, ast.Tuple):
        names = [name for element in node.elements if (name := ast.as_name(element))]
        if len(names) == len(node.elements):
            return [(name, ast.Underscore(name.span)) for name in names]
    raise UnspellableError


def _input_name(node: ast.Expression) -> str:
    if name := ast.as_name(node):
        return spelling.literal(name.text)
    if isinstance(node, ast.Literal):
        return spelling.literal(node.value)
    raise UnspellableError


def _is_dotted_path(node: ast.Expression, forms: Spelling) -> bool:
    """Whether it can follow `|>` without brackets."""
    while isinstance(node, ast.Call) and forms.form(node) == "." and len(node.arguments) == 2:
        node = positional(node)[0]
    return isinstance(node, ast.Path)
