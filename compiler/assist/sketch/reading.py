"""A checked query as a sketch."""

from dataclasses import replace

from compiler.assist.sketch.model import (
    AGGREGATES,
    Aggregate,
    Chain,
    Code,
    Column,
    Comparison,
    Condition,
    Element,
    Field,
    Input,
    Key,
    Literal,
    Mention,
    Operand,
    Operator,
    Part,
    Reading,
    Sketch,
    SortKey,
    Standing,
    Step,
    Value,
)
from compiler.assist.sketch.places import Places
from compiler.check.typing import Typing
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span, Syntax
from compiler.format import spelling
from compiler.format.readable import spell
from compiler.pipeline import Compilation
from compiler.resolve import hir
from compiler.resolve.resolver import Resolved
from compiler.resolve.traversal import variables_in
from compiler.stdlib.library import PRELUDE
from compiler.stdlib.module import Universe
from compiler.syntax import ast
from compiler.types.graph import type_names
from compiler.values.kinds import Scalar

_COMPARING = {
    PRELUDE[Universe.VALUE, each.value]: each
    for each in Operator
    if each not in (Operator.PRESENT, Operator.ABSENT)
}
_OF_NULL = {Operator.EQUAL: Operator.ABSENT, Operator.UNEQUAL: Operator.PRESENT}
_AGGREGATING = {PRELUDE[Universe.VALUE, name]: name for name in AGGREGATES}
_INPUT_TYPES = ("String", "Number", "Integer", "Boolean")


def read_sketch(compilation: Compilation) -> Sketch | Diagnostic:
    """The diagnostic is what keeps the text from being read. Wrong names and types do not."""
    if compilation.source.syntax is Syntax.QUIRREL:
        start = Span(0, 0, compilation.source)
        return Diagnostic("format::inexpressible", start, "the builder draws HashQL, not Quirrel")
    places = Places(compilation.source)
    if not places.tokens:
        return Sketch(places.end)
    own = [each for each in compilation.errors if each.span.source == compilation.source]
    if unread := [each for each in own if each.code.startswith(("syntax::", "jexpr::"))]:
        return unread[0]
    if not compilation.checked:
        return compilation.errors[0]
    resolved, typing = compilation.checked
    result = hir.result_of(resolved.root)
    if not (match := _piped_match(result)):
        whole, is_open = places.between(0, places.end[0]), isinstance(result, hir.End)
        return Sketch(places.end, around=whole, is_open=is_open, taken=places.words)
    return _Reader(resolved, typing, places).sketch(match)


def _piped_match(node: hir.Node) -> hir.Match | None:
    while isinstance(node, hir.Apply | hir.Call) and node.arguments:
        node = node.arguments[0].value
    return node if isinstance(node, hir.Match) and not isinstance(node.result, hir.Write) else None


def _operands(node: hir.Node, name: str) -> list[hir.Node]:
    """Empty unless it is a plain call of that function of the prelude."""
    is_call = isinstance(node, hir.Apply) and node.function is PRELUDE[Universe.VALUE, name]
    return _arguments(node) if is_call else []


def _arguments(node: hir.Node) -> list[hir.Node]:
    if not isinstance(node, hir.Apply) or node.type_arguments:
        return []
    return [] if any(each.label for each in node.arguments) else [a.value for a in node.arguments]


class _Reader:
    def __init__(self, resolved: Resolved, typing: Typing, places: Places) -> None:
        self._ontology, self._typing, self._places = resolved.ontology, typing, places
        self._written = {n.span: n for n in ast.walk(resolved.tree) if isinstance(n, ast.Match)}
        self._keys: dict[hir.Variable, Key] = {}
        self._elements: dict[Key, Element] = {}

    def sketch(self, match: hir.Match) -> Sketch:
        (required, *optionals), places, span = match.patterns, self._places, match.span
        parts = [self._part(required, Standing.REQUIRED)]
        parts += [self._part(each, Standing.OPTIONAL) for each in optionals]
        return Sketch(
            (span.start, span.end),
            self._elements,
            parts,
            self._columns(match.result) if match.result else [],
            match.distinct,
            [self._sort_key(key, match) for key in match.order],
            self._operand(match.limit) if match.limit else None,
            places.of(match.limit.span) if match.limit else None,
            [*places.between(0, span.start), *places.between(span.end, places.end[0])],
            taken=places.words,
        )

    # Patterns

    def _part(self, pattern: hir.Pattern, standing: Standing) -> Part:
        variables = {each.span: each.variable for each in pattern.mentions}

        def mention(element: ast.Element) -> Mention:
            key, span = self._key(variables[element.span], pattern), element.span
            return Mention(
                key, spell(element.type.text) if element.type else None, (span.start, span.end)
            )

        def step(each: ast.Step) -> Step:
            repeat = spelling.repeat(each.repeat) if each.repeat else ""
            return Step(mention(each.link), each.forward, mention(each.end), repeat)

        written = self._written[pattern.span].chains
        chains = [Chain(mention(each.start), list(map(step, each.steps))) for each in written]
        conditions = self._conditions(pattern.condition) if pattern.condition else []
        return Part(standing, chains, conditions, self._places.covering(written[0].span))

    def _key(self, variable: hir.Variable, pattern: hir.Pattern) -> Key:
        if variable not in self._keys:
            assert self._ontology
            types = self._typing.candidates.get(pattern, {}).get(variable) or frozenset()
            names = type_names(types, self._ontology)
            is_named = len(names) == 1 and (types != self._ontology.all_types or len(types) == 1)
            self._keys[variable] = key = len(self._keys)
            self._elements[key] = Element(variable.name, names[0] if is_named else None, types)
        return self._keys[variable]

    # Conditions

    def _conditions(self, node: hir.Node) -> list[Condition]:
        if len(both := _operands(node, "&&")) == 2:
            return [each for side in both for each in self._conditions(side)]
        match [inner for each in _operands(node, "!") for inner in _operands(each, "exists")]:
            case [hir.Match(patterns=[pattern], result=None)]:
                return [self._part(pattern, Standing.FORBIDDEN)]
        return [self._comparison(node) or self._code(node)]

    def _comparison(self, node: hir.Node) -> Comparison | None:
        operator = _COMPARING.get(node.function) if isinstance(node, hir.Apply) else None
        if not operator or len(sides := _arguments(node)) != 2:
            return None
        fallback: str | list[str] | None = None
        match _operands(sides[0], "??") if operator.value.isidentifier() else []:
            case [inner, hir.Constant(value="")]:
                sides[0], fallback = inner, ""
            case [inner, hir.List(elements=[])]:
                sides[0], fallback = inner, []
        if not ((subject := self._reading(sides[0])) and subject.path):
            return None
        operand, place = self._operand(sides[1]), self._places.of(node.span)
        if operand == Literal(None) and operator in _OF_NULL:
            return Comparison(subject, _OF_NULL[operator], place=place)
        return Comparison(subject, operator, operand, fallback, place)

    def _operand(self, node: hir.Node) -> Operand:
        if isinstance(node, hir.Constant) and isinstance(node.value, Scalar):
            return Literal(node.value)
        if isinstance(node, hir.Input) and (type_ := str(node.annotation.type)) in _INPUT_TYPES:
            default = self._operand(node.default) if node.default else None
            if default is None or isinstance(default, Literal):
                return Input(node.name.text, type_, default)
        return self._code(node)

    def _reading(self, node: hir.Node) -> Reading | None:
        path: list[str] = []
        while isinstance(node, hir.Access):
            path.insert(0, node.field.text)
            node = node.subject
        is_element = isinstance(node, hir.Reference) and node.variable in self._keys
        if not (is_element and isinstance(node, hir.Reference)) or any(map(str.isdigit, path)):
            return None
        return Reading(self._keys[node.variable], tuple(path))

    def _code(self, node: hir.Node) -> Code:
        used = frozenset(self._keys[each] for each in variables_in(node) if each in self._keys)
        return replace(self._places.code(node.span), uses=used)

    # Results

    def _columns(self, result: hir.Node) -> list[Column]:
        def column(node: hir.Node, label: str | None = None) -> Column:
            return Column(self._value(node), label, self._places.of(node.span))

        if isinstance(result, hir.Record) and result.fields and not result.open:
            return [column(node, label) for label, node in result.fields]
        is_tuple = isinstance(result, hir.Tuple) and len(result.elements) > 1
        return list(
            map(column, result.elements if isinstance(result, hir.Tuple) and is_tuple else [result])
        )

    def _value(self, node: hir.Node) -> Value:
        if isinstance(node, hir.Apply) and (function := _AGGREGATING.get(node.function)):
            match [
                (each.label and each.label.text, self._reading(each.value))
                for each in node.arguments
            ]:
                case [] if function == "count":
                    return Aggregate(function)
                case [(None, Reading() as subject)]:
                    return Aggregate(function, subject)
                case [("distinct", Reading() as subject)] if function == "count":
                    return Aggregate(function, subject, is_distinct=True)
        return self._reading(node) or self._code(node)

    def _sort_key(self, key: hir.SortKey, match: hir.Match) -> SortKey:
        node, place = key.value, self._places.of(key.value.span)
        if isinstance(node, hir.Reference) and node.variable in match.fields:
            return SortKey(Field(str(node.variable.name)), key.descending, place)
        return SortKey(self._value(node), key.descending, place)
