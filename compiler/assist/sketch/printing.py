"""A sketch in either syntax."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from compiler.assist.sketch.model import (
    Aggregate,
    Chain,
    Code,
    Comparison,
    Condition,
    Field,
    Input,
    Literal,
    Mention,
    Operand,
    Operator,
    Part,
    Place,
    Reading,
    Sketch,
    Standing,
    Value,
)
from compiler.diagnostics.source import Syntax
from compiler.format.readable import spell, spell_label
from compiler.format.spelling import literal

_WIDTH = 48
"""Of the editor, as the window first shows it."""
_WITH_NULL = {Operator.PRESENT: "!=", Operator.ABSENT: "=="}


class Leaf(NamedTuple):
    text: str
    place: Place | None
    standing: Standing = Standing.REQUIRED
    """Of its part. With another, it has moved."""


Piece: TypeAlias = Leaf | str


def printer_for(sketch: Sketch, syntax: Syntax) -> "Printer":
    return _Jexpr(sketch) if syntax is Syntax.JEXPR else _Readable(sketch)


def text_of(pieces: Iterable[Piece]) -> str:
    return "".join(each if isinstance(each, str) else each.text for each in pieces)


def _joined(separator: str, items: Iterable[Iterable[Piece]]) -> Iterator[Piece]:
    for position, item in enumerate(items):
        yield separator * bool(position)
        yield from item


def _within(part: Part, pieces: Iterable[Piece]) -> Iterator[Piece]:
    for each in pieces:
        is_unmarked = isinstance(each, Leaf) and each.standing is Standing.REQUIRED
        yield (
            each._replace(standing=part.standing)
            if isinstance(each, Leaf) and is_unmarked
            else each
        )


class Printer(ABC):
    _empty_list: str

    def __init__(self, sketch: Sketch) -> None:
        self.sketch = sketch

    def pieces(self) -> list[Piece]:
        return list(self._match()) if self.sketch.parts else []

    def value(self, value: Value | Field | Operand) -> str:
        match value:
            case Code():
                return value.text
            case Literal():
                return self._literal(literal(value.value))
            case Field():
                return self._name(spell(value.label))
            case Reading(key, path):
                name = spell(self.sketch.elements[key].name or "_")
                return self._name(".".join([name, *map(spell_label, path)]))
            case Input(name, type_, default):
                rest = [self._name(type_), *([self.value(default)] if default else [])]
                return self._call("input", self.value(Literal(name)), *rest)
            case Aggregate(function, subject, is_distinct):
                arguments = [self.value(subject)] if subject else []
                return self._call(
                    function, *(map(self._distinct, arguments) if is_distinct else arguments)
                )

    def comparison(self, comparison: Comparison) -> str:
        subject, operator = self.value(comparison.subject), comparison.operator
        if comparison.fallback is not None:
            empty = self._literal('""') if comparison.fallback == "" else self._empty_list
            subject = self._call("??", subject, empty)
        operand = self.value(comparison.operand or Literal(None))
        return self._call(_WITH_NULL.get(operator, operator.value), subject, operand)

    def _chain(self, chain: Chain, line: str = " ") -> Iterator[Piece]:
        """`line` goes before a step that has no room on the last."""
        yield (start := self._mention(chain.start, "()"))
        width = len("match ") + len(start.text)
        for step in chain.steps:
            pieces: list[Piece] = [
                "-" if step.forward else "<-",
                self._mention(step.link, "[]"),
                f"{'->' if step.forward else '-'}{step.repeat} ",
                self._mention(step.end, "()"),
            ]
            length = len(text_of(pieces))
            gap = " " if width + length < _WIDTH else line
            width = length + len(gap) + width * (gap == " ")
            yield from (gap, *pieces)

    def _mention(self, mention: Mention, brackets: str) -> Leaf:
        name = self.sketch.elements[mention.key].name
        type_ = f":{' ' * bool(name)}{mention.type}" if mention.type else ""
        return Leaf(
            f"{brackets[0]}{spell(name) if name else ''}{type_}{brackets[1]}", mention.place
        )

    def _leaf(self, condition: Comparison | Code) -> Leaf:
        text = condition.text if isinstance(condition, Code) else self.comparison(condition)
        return Leaf(text, condition.place)

    @abstractmethod
    def _match(self) -> Iterator[Piece]: ...

    @abstractmethod
    def _literal(self, text: str) -> str: ...

    @abstractmethod
    def _name(self, text: str) -> str: ...

    @abstractmethod
    def _call(self, function: str, *arguments: str) -> str: ...

    @abstractmethod
    def _distinct(self, argument: str) -> str: ...


class _Readable(Printer):
    _empty_list = "[]"

    def _match(self) -> Iterator[Piece]:
        sketch, (required, *optionals) = self.sketch, self.sketch.parts
        yield from self._part(required, "\n")
        for part in optionals:
            yield "\noptional "
            yield from _within(part, self._part(part, "\n  "))
        if sketch.columns:
            yield from self._result()
        keys = (
            (Leaf(self.value(key.value), key.place), " desc" * key.is_descending)
            for key in sketch.order
        )
        yield from ("\norder by " * bool(sketch.order), *_joined(", ", keys))
        if sketch.limit:
            yield from ("\nlimit ", Leaf(self.value(sketch.limit), sketch.limit_place))

    def _result(self) -> Iterator[Piece]:
        sketch, start = self.sketch, f"return {'distinct ' * self.sketch.is_distinct}"
        is_bare = len(sketch.columns) == 1 and not sketch.columns[0].label
        columns: list[list[Piece]] = [
            [
                f"{spell_label(each.label)}: " if each.label else "",
                Leaf(self.value(each.value), each.place),
            ]
            for each in sketch.columns
        ]
        is_short = len(start + text_of(_joined(", ", columns))) < _WIDTH
        listed = _joined(", " if is_short else f",\n {' ' * len(start)}", columns)
        yield from (f"\n{start}", "(" * (not is_bare), *listed, ")" * (not is_bare))

    def _part(self, part: Part, line: str) -> Iterator[Piece]:
        """`line` starts a line of it. A forbidden part has only one."""
        is_flat, is_alone = line == " ", len(part.conditions) == 1
        yield "match "
        chains = (self._chain(each, line + "        " * (not is_flat)) for each in part.chains)
        yield from _joined(f",{line}{'      ' * (not is_flat)}", chains)
        yield f"{line}where " * bool(part.conditions)
        conditions = (self._condition(each, is_alone) for each in part.conditions)
        yield from _joined(f"{line}{'   ' * (not is_flat)}&& ", conditions)

    def _condition(self, condition: Condition, is_alone: bool) -> list[Piece]:
        if isinstance(condition, Part):
            return ["!exists(", *_within(condition, self._part(condition, " ")), ")"]
        is_wrapped = isinstance(condition, Code) and condition.is_loose and not is_alone
        return ["(" * is_wrapped, self._leaf(condition), ")" * is_wrapped]

    def _literal(self, text: str) -> str:
        return text

    def _name(self, text: str) -> str:
        return text

    def _call(self, function: str, *arguments: str) -> str:
        if function.isidentifier():
            return f"{function}({', '.join(arguments)})"
        return f" {function} ".join(arguments)

    def _distinct(self, argument: str) -> str:
        return f"distinct {argument}"


class _Jexpr(Printer):
    _empty_list = '{"#list": []}'

    def _match(self) -> Iterator[Piece]:
        sketch, (required, *optionals) = self.sketch, self.sketch.parts
        clauses: dict[str, list[Piece]] = {}
        if optionals:
            parts = (["{", *self._part(each, ", "), "}"] for each in optionals)
            clauses["#optional"] = ["[", *_joined(", ", parts), "]"]
        if sketch.is_distinct:
            clauses["#distinct"] = ["true"]
        if sketch.columns:
            clauses["#return"] = self._result()
        if sketch.order:
            keys = (
                (
                    '{":desc": ' * key.is_descending,
                    Leaf(self.value(key.value), key.place),
                    "}" * key.is_descending,
                )
                for key in sketch.order
            )
            clauses["#order"] = ["[", *_joined(", ", keys), "]"]
        if sketch.limit:
            clauses["#limit"] = [Leaf(self.value(sketch.limit), sketch.limit_place)]
        yield from ("{", *self._part(required, ",\n "))
        for key, content in clauses.items():
            yield from (f',\n "{key}": ', *content)
        yield "}"

    def _result(self) -> list[Piece]:
        columns = self.sketch.columns
        leaves = [Leaf(self.value(each.value), each.place) for each in columns]
        if columns[0].label:
            labels = (f"{literal(spell_label(str(each.label)))}: " for each in columns)
            return ['{"#struct": {', *_joined(", ", zip(labels, leaves, strict=True)), "}}"]
        if len(leaves) == 1:
            return [*leaves]
        return ['{"#tuple": [', *_joined(", ", ([leaf] for leaf in leaves)), "]}"]

    def _part(self, part: Part, separator: str) -> Iterator[Piece]:
        pattern = text_of(_joined(", ", map(self._chain, part.chains)))
        yield from ('"#match": ', Leaf(literal(pattern), part.pattern_place))
        if part.conditions:
            yield f'{separator}"#where": ' + '["&&", ' * (len(part.conditions) - 1)
            for position, each in enumerate(part.conditions):
                yield ", " * bool(position)
                if isinstance(each, Part):
                    yield from ('["!", ["exists", {', *self._part(each, ", "), "}]]")
                else:
                    yield self._leaf(each)
                yield "]" * bool(position)

    def _literal(self, text: str) -> str:
        return f'{{"#literal": {text}}}'

    def _name(self, text: str) -> str:
        return literal(text)

    def _call(self, function: str, *arguments: str) -> str:
        return f"[{', '.join([literal(function), *arguments])}]"

    def _distinct(self, argument: str) -> str:
        return f'{{":distinct": {argument}}}'
