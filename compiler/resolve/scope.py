"""The names that a file has bound at the place being resolved."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from compiler.resolve.sightings import BLANK, Sighting, Sightings, Vacancy
from compiler.stdlib.module import Module, Name, Universe
from compiler.syntax import ast


class Broken:
    """Bound in place of something whose error has been reported."""


BROKEN = Broken()
ANYTHING = ""
"""Bound by a glob import that failed: after it, an unknown name may well be one of its items."""


@dataclass(eq=False, slots=True)
class Declared:
    """One thing that the text declares. It may bind several names."""

    name: ast.Name
    is_import: bool = False
    is_used: bool = False

    @property
    def is_idle(self) -> bool:
        """A name that starts with `_` is meant to go unused."""
        return not (self.is_used or self.name.text.startswith("_"))


class Scope:
    """One table and a trail to undo it, so that neither binding nor looking up copies anything."""

    def __init__(self, sightings: Sightings | None) -> None:
        self.sightings = sightings
        self._table: dict[Name, tuple[object, Declared | None]] = {}
        self._trail: list[tuple[Name, tuple[object, Declared | None] | None]] = []

    def bind(
        self, universe: Universe, name: str, item: object, declared: Declared | None = None
    ) -> None:
        self._trail.append(((universe, name), self._table.get((universe, name))))
        self._table[universe, name] = item, declared
        if self.sightings and declared and declared.name.text == name:
            self.sightings.seen.append(Sighting(declared.name, item, declared.name))

    def witness(
        self, name: ast.Name, universe: Universe | None, item: object, module: Module | None = None
    ) -> None:
        """Notes that a name was looked up, here or in a module, and found to be `item`."""
        if not self.sightings:
            return
        if name.text == BLANK:
            visible = {each: bound for each, (bound, _) in self._table.items()}
            self.sightings.vacancy = Vacancy(universe, visible, module)
        bound, declared = self._table.get((universe or Universe.VALUE, name.text), (None, None))
        is_own = declared and not module and bound is item and declared.name.text == name.text
        declaration = declared.name if declared and is_own else None
        self.sightings.seen.append(Sighting(name, item, declaration))

    def get(self, universe: Universe, name: str) -> object:
        item, declared = self._table.get((universe, name), (None, None))
        if declared:
            declared.is_used = True
        return item

    def names(self, universe: Universe) -> list[str]:
        """The innermost first."""
        return [name for own, name in reversed(self._table) if own is universe and name != ANYTHING]

    def own_items(self) -> dict[Name, object]:
        """What a module offers: its declarations, without its imports."""
        return {
            name: item
            for name, (item, declared) in self._table.items()
            if name[1] == ANYTHING or (declared and not declared.is_import)
        }

    @contextmanager
    def nested(self) -> Iterator[None]:
        length = len(self._trail)
        yield
        while len(self._trail) > length:
            name, earlier = self._trail.pop()
            if earlier is None:
                del self._table[name]
            else:
                self._table[name] = earlier
