"""The keys `#create`, `#set` and `#archive`."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

from msgspec.structs import replace

from compiler.diagnostics.diagnostic import Report
from compiler.syntax import ast
from compiler.syntax.hql.lexer import WRITE_WORDS
from compiler.syntax.hql.writes import parse_created, parse_target
from compiler.syntax.jexpr import errors
from compiler.syntax.jexpr.jsonc import Array, JsonNode, Object
from compiler.syntax.jexpr.strings import StringReader

WRITE_KEYS = tuple(f"#{word}" for word in WRITE_WORDS)
_CONTENTS = {
    "#create": "an array of patterns, each followed by an object for each thing that it creates",
    "#set": 'an object with entries such as `"p.name": …`',
    "#archive": "an array of entities",
}


class WriteReader:
    def __init__(
        self,
        report: Report,
        expression: Callable[[JsonNode], ast.Expression],
        struct: Callable[[Object], ast.Expression],
    ) -> None:
        self._report, self._expression, self._struct = report, expression, struct

    def write(self, entries: Mapping[str, JsonNode]) -> ast.Expression:
        given = {key: content for key, content in entries.items() if key in WRITE_KEYS}
        first, *_, last = [content.span for content in given.values()] * 2
        errors_before = self._report.errors
        clauses = [clause for each in given.items() for clause in self._clause(*each)]
        is_sound = self._report.is_lenient or self._report.errors == errors_before
        span = first.to(last)
        return ast.Write(span, tuple(clauses)) if clauses and is_sound else ast.Missing(span)

    def _clause(self, key: str, content: JsonNode) -> Iterator[ast.Clause]:
        match key, content:
            case "#create", Array(items=[_, *_] as items):
                yield ast.Create(content.span, tuple(self._chains(items)))
            case "#set", Object(entries=[_, *_] as entries):
                assignments = (self._assignment(*entry) for entry in entries)
                yield ast.Set(content.span, tuple(filter(None, assignments)))
            case "#archive", Array(items=[_, *_] as items):
                yield ast.Archive(content.span, tuple(map(self._expression, items)))
            case _:
                self._refuse(content, key)

    def _refuse(self, content: JsonNode, key: str) -> None:
        if not isinstance(content, ast.Missing):
            self._report.add(errors.wrong_content(content.span, key, _CONTENTS[key]))

    def _chains(self, items: list[JsonNode]) -> Iterator[ast.Chain]:
        waiting = items[::-1]

        def filled(element: ast.Element) -> ast.Element:
            if isinstance(element, ast.NewElement) and waiting and isinstance(waiting[-1], Object):
                fields = self._struct(waiting[-1])
                waiting.pop()
                return (
                    replace(element, fields=fields) if isinstance(fields, ast.Record) else element
                )
            return element

        while waiting:
            if not (isinstance(text := waiting.pop(), ast.Literal) and isinstance(text.value, str)):
                return self._refuse(text, "#create")
            reader = StringReader(text, self._report)
            if not (chain := reader.readable(partial(parse_created, value=None), "its end")):
                return None
            start = filled(chain.start)
            steps = [replace(s, link=filled(s.link), end=filled(s.end)) for s in chain.steps]
            yield ast.Chain(chain.span, start, tuple(steps))
        return None

    def _assignment(self, key: ast.Literal, content: JsonNode) -> ast.Assignment | None:
        target = StringReader(key, self._report).readable(parse_target, "`.` or its end")
        value = self._expression(content)
        return ast.Assignment(key.span.to(content.span), *target, value) if target else None
