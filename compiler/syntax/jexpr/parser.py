"""JSON values to the AST. A value that makes no sense is reported, and the rest is still read."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.diagnostics.source import Source, Span
from compiler.syntax import ast, forms, limits
from compiler.syntax.jexpr import errors
from compiler.syntax.jexpr.jsonc import Array, JsonNode, Object, read_jsonc, starts_with_binder
from compiler.syntax.jexpr.strings import StringError, StringReader
from compiler.syntax.jexpr.writes import WRITE_KEYS, WriteReader

_Read = TypeVar("_Read")
MAIN_KEYS = ("#literal", "#struct", "#struct(open)", "#tuple", "#list", "#dict", "#match")
CLAUSE_KEYS = ("#where", "#optional", "#distinct", "#return", "#order", "#limit")


def parse_jexpr(source: Source, report: Report) -> ast.Expression:
    return _Parser(report).expression(read_jsonc(source, report))


def _text(node: JsonNode) -> str | None:
    return node.value if isinstance(node, ast.Literal) and isinstance(node.value, str) else None


def _is_label(node: JsonNode) -> bool:
    text = _text(node) or ""
    return text.startswith(":") and not text.startswith("::")


def _is_labelled(node: JsonNode) -> bool:
    return _is_label(node.items[0] if isinstance(node, Object) and node.items else node)


class _Parser:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._depth = 0

    def expression(self, node: JsonNode) -> ast.Expression:
        self._depth += 1
        if self._depth > limits.MAX_DEPTH:
            raise limits.too_deep(node.span)
        declarations = []
        while isinstance(node, Array) and len(node.items) > 3 and starts_with_binder(node):
            if _is_labelled(node.items[-1]):
                break
            declarations.append((node.span, *self._parts(node.items[:-1])))
            node = node.items[-1]
        body = self._single(node)
        for span, callee, arguments in reversed(declarations):
            body = ast.Call(span, callee, (*arguments, body))
        self._depth -= 1
        return body

    def _single(self, node: JsonNode) -> ast.Expression:
        if _is_labelled(node):
            return self._fail(errors.misplaced_label(node.span))
        match node:
            case Array(items=[]):
                return self._fail(errors.empty_call(node.span))
            case Array():
                return ast.Call(node.span, *self._parts(node.items))
            case Object():
                return self._data(node)
            case ast.Literal(value=str()):
                return self._read(node, StringReader.expression) or ast.Missing(node.span)
            case ast.Literal():
                return self._fail(errors.bare_literal(node.span))
        return node

    def _fail(self, diagnostic: Diagnostic) -> ast.Missing:
        self._report.add(diagnostic)
        return ast.Missing(diagnostic.span)

    def _read(self, string: ast.Literal, read: Callable[[StringReader], _Read]) -> _Read | None:
        try:
            return read(StringReader(string, self._report))
        except StringError as error:
            self._report.add(error.diagnostic)
            return None

    # Calls

    def _parts(
        self, items: list[JsonNode]
    ) -> tuple[ast.Expression, tuple[ast.Expression | ast.Labelled, ...]]:
        callee = self.expression(items[0])
        return callee, tuple(
            [
                self._labelled(each) if _is_labelled(each) else self.expression(each)
                for each in items[1:]
            ]
        )

    def _labelled(self, node: JsonNode) -> ast.Labelled | ast.Missing:
        if isinstance(node, Object) and len(node.entries) > 1:
            return self._fail(errors.several_labels(node.entries[1][0].span))
        key, content = node.entries[0] if isinstance(node, Object) else (node, None)
        assert isinstance(key, ast.Literal)
        if (label := self._read(key, lambda reader: reader.name(":"))) is None:
            return ast.Missing(node.span)
        value = self.expression(content) if content else ast.path_of(label)
        return ast.Labelled(node.span, label, value)

    # Data

    def _data(self, node: Object) -> ast.Expression:
        entries = self._entries(node)
        if entries is None:
            return ast.Missing(node.span)
        main = next((key for key in entries if key in MAIN_KEYS), None)
        if main is None and entries.keys().isdisjoint(WRITE_KEYS):
            return self._fail(errors.no_main_key(node.span, MAIN_KEYS))
        value = self._value(main, entries, node.span) if main else self._write(entries)
        if (annotation := entries.get("#type")) is None:
            return value
        if not isinstance(annotation, ast.Literal) or _text(annotation) is None:
            return self._refuse(annotation, "#type", "a string that spells a type")
        type_ = self._read(annotation, StringReader.type) or ast.Missing(annotation.span)
        return forms.call("as", node.span, value, type_)

    def _entries(self, node: Object) -> dict[str, JsonNode] | None:
        is_match = any(key.value == "#match" for key, _ in node.entries)
        may_write = is_match or not any(key.value in MAIN_KEYS for key, _ in node.entries)
        known = (*MAIN_KEYS, "#type", *CLAUSE_KEYS * is_match, *WRITE_KEYS * may_write)
        first_uses: dict[str, Span] = {}
        for key, _ in node.entries:
            text = str(key.value)
            if text not in known:
                self._report.add(errors.unknown_key(key.span, text, known))
                return None
            first = first_uses.setdefault("main" if text in MAIN_KEYS else text, key.span)
            if first is not key.span:
                self._report.add(errors.duplicate_key(key.span, first))
                return None
        return {str(key.value): value for key, value in node.entries}

    def _value(self, key: str, entries: Mapping[str, JsonNode], span: Span) -> ast.Expression:
        match key, entries[key]:
            case "#literal", ast.Literal(value=value):
                return ast.Literal(span, value)
            case "#struct" | "#struct(open)", Object() as fields:
                return self._struct(fields, span, key != "#struct")
            case "#tuple" | "#list", Array(items=items):
                elements = tuple([self.expression(item) for item in items])
                return ast.Tuple(span, elements) if key == "#tuple" else ast.List(span, elements)
            case "#dict", Object() as pairs:
                return ast.Dict(span, tuple([(k, self.expression(v)) for k, v in pairs.entries]))
            case "#dict", Array(items=items):
                return ast.Dict(span, tuple([self._pair(item) for item in items]))
            case "#match", ast.Literal(value=str()) as pattern:
                return self._match(pattern, entries, span)
        expected = {
            "#literal": "a string, a number, `true`, `false` or `null`",
            "#tuple": "an array",
            "#list": "an array",
            "#dict": "an object, or an array of pairs",
            "#match": "a string that spells a pattern",
        }
        return self._refuse(entries[key], key, expected.get(key, "an object"))

    def _match(
        self, pattern: ast.Literal, entries: Mapping[str, JsonNode], span: Span
    ) -> ast.Expression:
        errors_before = self._report.errors
        chains = StringReader(pattern, self._report).pattern()
        optionals = tuple(filter(None, map(self._optional, self._listed(entries, "#optional"))))
        distinct = entries.get("#distinct", ast.Literal(span, False))
        if not (isinstance(distinct, ast.Literal) and isinstance(distinct.value, bool)):
            return self._refuse(distinct, "#distinct", "`true` or `false`")
        writes = not entries.keys().isdisjoint(WRITE_KEYS)
        if writes and "#return" in entries:
            return self._refuse(
                entries["#return"], "#return", "effect only where nothing is written"
            )
        for key in ("#distinct", *("#order", "#limit") * (not writes)):
            if key in entries and "#return" not in entries:
                return self._refuse(entries[key], key, "effect only beside `#return`")
        is_sound = self._report.errors == errors_before
        condition, result, limit = (
            self.expression(entries[key]) if key in entries else None
            for key in ("#where", "#return", "#limit")
        )
        result = self._write(entries) if writes else result
        order = tuple(map(self._sort_key, self._listed(entries, "#order")))
        node = ast.Match(span, chains, condition, optionals, result, distinct.value, order, limit)
        return node if is_sound else ast.Missing(span)

    def _write(self, entries: Mapping[str, JsonNode]) -> ast.Expression:
        def struct(fields: Object) -> ast.Expression:
            return self._struct(fields, fields.span, is_open=False)

        return WriteReader(self._report, self.expression, struct).write(entries)

    def _listed(self, entries: Mapping[str, JsonNode], key: str) -> list[JsonNode]:
        content = entries.get(key)
        if content is not None and not isinstance(content, Array):
            self._refuse(content, key, "an array")
        return content.items if isinstance(content, Array) else []

    def _optional(self, node: JsonNode) -> ast.Match | None:
        part = self.expression(node)
        if isinstance(part, ast.Match) and not (part.result or part.optionals):
            return part
        if not isinstance(part, ast.Missing):
            self._refuse(node, "#optional", "objects with `#match` and perhaps `#where`")
        return None

    def _sort_key(self, node: JsonNode) -> ast.SortKey:
        key = self._labelled(node) if _is_labelled(node) else self.expression(node)
        if not isinstance(key, ast.Labelled):
            return ast.SortKey(key, False)
        if key.label.text not in ("asc", "desc"):
            self._refuse(node, "#order", 'values, or values labelled `":asc"` or `":desc"`')
        return ast.SortKey(key.value, key.label.text == "desc")

    def _refuse(self, content: JsonNode, key: str, expected: str) -> ast.Missing:
        if isinstance(content, ast.Missing):
            return content
        return self._fail(errors.wrong_content(content.span, key, expected))

    def _struct(self, node: Object, span: Span, is_open: bool) -> ast.Expression:
        fields = [
            (self._read(key, StringReader.name), self.expression(value))
            for key, value in node.entries
        ]
        named = tuple([(name, value) for name, value in fields if name])
        return ast.Record(span, named, is_open) if len(named) == len(fields) else ast.Missing(span)

    def _pair(self, node: JsonNode) -> tuple[ast.Expression, ast.Expression]:
        if isinstance(node, Array) and len(node.items) == 2:
            return self.expression(node.items[0]), self.expression(node.items[1])
        missing = (
            node if isinstance(node, ast.Missing) else self._fail(errors.invalid_entry(node.span))
        )
        return missing, missing
