"""A write is a value that only describes changes. They are made if it is in a program's result.

So evaluation stays free of effects, and obeys the one rule of time as any query does.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from compiler.diagnostics.source import Span
from compiler.stdlib.core.wrappers import NONE, SOME
from compiler.stdlib.function import Implementation, quick
from compiler.stdlib.module import newtype
from compiler.types.cases import cases
from compiler.types.kinds import ERROR, NULL, UNKNOWN, GraphType, ListType, Opaque, TupleType, Type
from compiler.values.kinds import Unprintable

WRITE = newtype("Write", UNKNOWN, shown=False)
"""It wraps a `Recipe`, and the values that this refers to by position."""
ID_OF = Implementation(quick(lambda entity: entity and entity.id))


class New(NamedTuple):
    span: Span
    types: tuple[str, ...]
    id: int | None
    properties: tuple[tuple[str, int], ...]


class End(NamedTuple):
    is_new: bool
    position: int
    """Among the new entities, or else among the values."""


class Setting(NamedTuple):
    span: Span
    subject: int
    path: tuple[tuple[str, ...], ...]
    value: int


@dataclass(frozen=True, eq=False)
class Recipe(Unprintable):
    """What is known of a write before it runs. An entity is among its values as its id."""

    span: Span
    new: tuple[New, ...]
    ends: dict[int, tuple[End, End]]
    """For each of `new` that is a link."""
    settings: tuple[Setting, ...]
    archived: tuple[tuple[Span, int], ...]
    binding: tuple[int, ...]
    """The entities that it reads. They tell which new entities are one at different times."""

    def __str__(self) -> str:
        return f"<write {id(self)}>"

    @property
    def implementation(self) -> Implementation:
        def make(*values: Any) -> Any:
            return WRITE((self, *values))

        return Implementation(quick(make))


def leaves(type_: Type, seen: frozenset[Type] = frozenset()) -> Iterator[Type]:
    """The types inside the streams, lists, tuples and options that a result may be made of."""
    for case in cases(type_):
        is_option = isinstance(case, Opaque) and case.tag in (SOME.tag, NONE.tag)
        if case in seen or case in (NULL, ERROR):
            continue
        if is_option or isinstance(case, GraphType | ListType | TupleType):
            yield from (leaf for part in case.parts for leaf in leaves(part, seen | {case}))
        else:
            yield case


def is_write(type_: Type) -> bool:
    return isinstance(type_, Opaque) and type_.tag is WRITE.tag
