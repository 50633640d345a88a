"""What each name stands for, whether it is used, and what an editor may say of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import listing, shortened
from compiler.quirrel import library
from compiler.quirrel.conditions import Domain
from compiler.quirrel.errors import not_found
from compiler.quirrel.events import Sides, origins_of
from compiler.resolve.errors import unused
from compiler.resolve.scope import Declared
from compiler.resolve.sightings import Sighting, Sightings
from compiler.syntax.ast import Name
from compiler.syntax.quirrel import tree
from compiler.types.lattice import join


@dataclass(frozen=True)
class Function:
    definition: tree.Definition
    scope: "Scope"


class Entry(NamedTuple):
    meaning: Sides | Function | str
    """A name of the library stands for its whole path."""
    declared: Declared | None = None
    domains: Sequence[Domain] = ()
    """What its conditions say of tic variables. That counts only where it is used."""


class Summary(NamedTuple):
    """What an editor shows for a name."""

    is_function: bool
    detail: str
    about: str = ""


Scope: TypeAlias = Mapping[str, Entry]
PRELUDE: Scope = {name: Entry(name) for name in library.NAMES}


class Names:
    """A function's body is seen again at each call. The first that tells a type counts."""

    def __init__(self, sightings: Sightings | None) -> None:
        self._sightings, self._places = sightings, dict[Span, int]()
        self._declared: dict[Span, Declared] = {}

    def bind(self, name: Name, meaning: Sides | Function, domains: Sequence[Domain] = ()) -> Scope:
        declared = self._declared.setdefault(name.span, Declared(name))
        self.sight(name, meaning, name)
        return {name.text: Entry(meaning, declared, domains)}

    def bind_parameter(self, name: Name, meaning: Sides) -> Scope:
        """It may go unused, as in a constant function."""
        self._declared.setdefault(name.span, Declared(name, is_used=True))
        return self.bind(name, meaning)

    def imported(self, path: Name, scope: Scope) -> Scope:
        """`import a::b` binds `b`, or `b::c` if that is a module. `import a::b::*` binds `c`."""
        module, _, last = path.text.rpartition("::")
        start = f"{module}::" if last == "*" else f"{path.text}::"
        kept = len(module) + 2 if module else 0
        found = {name[kept:]: scope[name] for name in scope if f"{name}::".startswith(start)}
        if not found:
            raise not_found("module or function", path.span, path.text, scope)
        for each in found.values():
            _use(each)
        declared = self._declared.setdefault(path.span, Declared(path, is_import=True))
        return {name: each._replace(declared=declared) for name, each in found.items()}

    def look_up(self, name: Name, scope: Scope) -> Entry:
        if (entry := scope.get(name.text)) is None:
            raise not_found("set or function", name.span, name.text, scope)
        _use(entry)
        declared = entry.declared
        self.sight(
            name, entry.meaning, declared.name if declared and not declared.is_import else None
        )
        return entry

    def sight(
        self, name: Name, meaning: Sides | Function | str, declaration: Name | None = None
    ) -> None:
        if not self._sightings:
            return
        seen = self._sightings.seen
        if (place := self._places.setdefault(name.span, len(seen))) == len(seen):
            seen.append(Sighting(name, None, declaration))
        if not seen[place].item:
            seen[place] = seen[place]._replace(item=_summary(name.text, meaning))

    def unused(self) -> list[Diagnostic]:
        return [unused(each) for each in self._declared.values() if each.is_idle]


def _use(entry: Entry) -> None:
    if entry.declared:
        entry.declared.is_used = True


def _summary(name: str, meaning: Sides | Function | str) -> Summary | None:
    if isinstance(meaning, str):
        return Summary(True, library.signature(name, meaning))
    if isinstance(meaning, Function):
        parameters = ", ".join(each.text for each in meaning.definition.parameters)
        return Summary(True, f"{name}({parameters})")
    if not meaning:
        return None
    places = sorted((each.span for each in origins_of(meaning)), key=lambda each: each.start)
    sources = [shortened(" ".join(each.text.split()), 30) for each in places]
    about = f"Its events come from {listing(sources, 'and')}." if sources else ""
    return Summary(False, str(join(*[each.events.value.type for each in meaning])), about)
