"""The forms of a value. Lists, tuples, dicts and scalars are Python's own, and never mutated."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from msgspec import Struct

Number: TypeAlias = int | Decimal
"""A value of the type `Integer` is always an `int`."""
Scalar: TypeAlias = bool | Number | str | None
Json: TypeAlias = "Scalar | Sequence[Json] | Mapping[str, Json]"
Value: TypeAlias = (
    "Json | Entity | StructValue | Wrapped | Key | Unprintable"
    " | Sequence[Value] | dict[str | Key, Value]"
)


class StructValue(Struct, frozen=True):
    fields: Mapping[str, Value]


@dataclass(frozen=True, slots=True, eq=False)
class Tag:
    """The identity of a newtype. Two declarations with one name have two tags."""

    name: str
    is_generic: bool = False
    shown: bool = True
    """False if the wrapped value says it all, as the text of a date does."""
    is_structural: bool = False
    """Whether it needs no declaration, and is the same wherever its name is written."""

    def __call__(self, value: Value = None) -> "Wrapped":
        return Wrapped(self, value)


@cache
def structural_tag(name: str) -> Tag:
    return Tag(name, is_generic=True, is_structural=True)


ANY_TAG = structural_tag("_")
"""In a type or a pattern, it stands for every structural tag. No value has it."""


@dataclass(frozen=True, slots=True)
class Wrapped:
    """A value of a newtype, or one with a structural tag."""

    tag: Tag
    value: Any


@dataclass(frozen=True, slots=True)
class Key:
    """A key of a dict that is not a string. Build one with `equality.key_of`."""

    value: Value = field(compare=False)
    identity: object


class Unprintable:
    """A function, a stream or an entity type. Only its `str` leaves the program."""

    __slots__ = ()


class Properties(dict[str, Json]):
    """A stored object. It is keyed by URL, and shown with the names that queries use."""

    __slots__ = ("_names",)

    def __init__(self, members: Iterable[tuple[str, Json]], names: Mapping[str, str]) -> None:
        super().__init__(members)
        self._names = names

    def by_name(self) -> dict[str, Json]:
        """Two properties that would share a name keep their URLs."""
        names = [self._names.get(url, url) for url in self]
        uses = Counter(names)
        return {
            name if uses[name] == 1 else url: member
            for name, (url, member) in zip(names, self.items(), strict=True)
        }


class History(NamedTuple):
    """Where a version lies in time, and where its entity began. An unbounded end is None."""

    decision_from: int | None
    decision_to: int | None
    transaction_from: int
    transaction_to: int | None
    first_decision: int | None
    first_transaction: int


@dataclass(frozen=True, slots=True)
class Entity:
    """An entity as it is at one moment. Two are equal when they are the same entity."""

    number: int
    """How the store knows it."""
    id: str = field(compare=False)
    type_urls: tuple[str, ...] = field(compare=False)
    type_titles: tuple[str, ...] = field(compare=False)
    properties: Properties = field(compare=False)
    label: str = field(compare=False)
    source: str | None = field(compare=False)
    target: str | None = field(compare=False)
    history: History | None = field(compare=False)
    """Read only for a program that looks at `metadata`."""
    content: str = field(compare=False)
    """A text that differs between versions that a program could tell apart."""


def plain_key(key: str | Key) -> Value:
    return key if isinstance(key, str) else key.value


def members(value: Value) -> Iterable[Value]:
    """The values directly inside another."""
    match value:
        case list() | tuple():
            return value
        case StructValue(fields):
            return fields.values()
        case Wrapped(_, inner):
            return (inner,)
        case dict():
            return (*map(plain_key, value), *value.values())
    return ()
