"""One change to one entity. Queries and the window both hand these to the store."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias
from uuid import uuid4

from compiler.diagnostics.source import Span
from compiler.temporal.instants import Instant
from compiler.temporal.intervals import IntervalSet
from compiler.values.kinds import Json


@dataclass(frozen=True)
class _Edit:
    id: str
    when: IntervalSet | Instant
    """In decision time. From an instant, it holds until the entity's next recorded change."""
    span: Span | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Create(_Edit):
    """The id may be that of an entity that does not exist at those times."""

    types: tuple[str, ...]
    ends: tuple[str, str] | None
    properties: Mapping[str, Json]
    """By base URL. The keys of an object inside may be names."""
    replaces: bool = False
    """Whether it may take the place of what the entity is at those times."""


@dataclass(frozen=True)
class Assign(_Edit):
    path: tuple[tuple[str, ...], ...]
    """A property, then any inside it. Each step lists the base URLs that its name may mean."""
    value: Json
    """None removes it."""


@dataclass(frozen=True)
class Archive(_Edit):
    pass


Edit: TypeAlias = Create | Assign | Archive


def new_id() -> str:
    return str(uuid4())
