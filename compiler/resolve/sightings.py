"""What each name in a text stands for. It is kept only when an editor asks."""

from dataclasses import dataclass, field
from typing import NamedTuple

from compiler.stdlib.module import Module, Name, Universe
from compiler.syntax import ast

BLANK = "blank_at_the_cursor"
"""A name that an editor puts into half-written text, to learn what could stand there."""


class Sighting(NamedTuple):
    name: ast.Name
    item: object
    declaration: ast.Name | None = None
    """Where the same file binds the name."""


class Vacancy(NamedTuple):
    """The place of `BLANK`."""

    universe: Universe | None
    """None in an import, which may name anything."""
    scope: dict[Name, object]
    """The innermost last."""
    module: Module | None = None
    """The one that it would be an item of."""


@dataclass
class Sightings:
    seen: list[Sighting] = field(default_factory=list)
    vacancy: Vacancy | None = None
