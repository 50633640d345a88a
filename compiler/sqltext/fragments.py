"""SQL under construction. A value can enter it only as a parameter."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import LiteralString


@dataclass(frozen=True, slots=True)
class _Parameter:
    text: str
    type: str


@dataclass(frozen=True, slots=True)
class Statement:
    text: str
    """With `$1`, `$2` and so on, each cast to its type."""
    parameters: tuple[str, ...]
    """In PostgreSQL's text form."""


@dataclass(frozen=True, slots=True)
class Fragment:
    parts: tuple[str | _Parameter, ...]

    def statement(self) -> Statement:
        numbers: dict[_Parameter, int] = {}
        text = "".join(
            part
            if isinstance(part, str)
            else f"${numbers.setdefault(part, len(numbers) + 1)}::{part.type}"
            for part in self.parts
        )
        return Statement(text, tuple(parameter.text for parameter in numbers))


def sql(template: LiteralString, *fragments: Fragment) -> Fragment:
    """Fills each `{}` of a template that is written in the source code."""
    first, *rest = template.split("{}")
    parts: list[str | _Parameter] = [first]
    for fragment, text in zip(fragments, rest, strict=True):
        parts += (*fragment.parts, text)
    return Fragment(tuple(parts))


def parameter(text: str, type_name: LiteralString) -> Fragment:
    return Fragment((_Parameter(text, type_name),))


def array_parameter(numbers: Iterable[int], type_name: LiteralString) -> Fragment:
    return parameter(f"{{{','.join(map(str, numbers))}}}", type_name + "[]")


def alias(prefix: LiteralString, number: int) -> Fragment:
    return Fragment((f"{prefix}{number:d}",))


def joined(separator: LiteralString, fragments: Iterable[Fragment]) -> Fragment:
    parts = [part for fragment in fragments for part in (separator, *fragment.parts)]
    return Fragment(tuple(parts[1:]))
