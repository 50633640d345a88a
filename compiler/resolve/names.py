"""Finds what a path means: in the scope, then the library, then the surroundings."""

from collections.abc import Callable

from compiler.diagnostics.diagnostic import Report
from compiler.ontology.ontology import Ontology
from compiler.resolve import errors
from compiler.resolve.scope import ANYTHING, BROKEN, Scope
from compiler.resolve.sightings import BLANK
from compiler.stdlib.graph.heads import Kind
from compiler.stdlib.library import MODULES, PACKAGES, PRELUDE, READING, paths_of
from compiler.stdlib.module import Module, Universe
from compiler.syntax import ast
from compiler.syntax.forms import PATHS

_BUILT_IN = {*PACKAGES.items, *PRELUDE}
_OF_SYNTAX = {
    (universe, path): item
    for path in PATHS.values()
    for (universe, name), item in MODULES["::".join(path[:-1])].items.items()
    if name == path[-1]
}
_READING = frozenset(map(str, READING))


class Graph:
    """The ontology, which is asked for only once a query is seen to need it."""

    def __init__(self, load: Callable[[], Ontology]) -> None:
        self._load = load
        self.loaded: Ontology | None = None

    def load(self) -> Ontology:
        self.loaded = self.loaded or self._load()
        return self.loaded


class Names:
    """For one file. What is not found is reported, and is `BROKEN`."""

    def __init__(
        self, tree: ast.Expression, scope: Scope, main: Module, graph: Graph, report: Report
    ) -> None:
        self.scope = scope
        self.defining: list[str] = []
        """The names of the `let`s whose values are being resolved."""
        self.graph, self._tree, self._main, self._report = graph, tree, main, report
        self._may_touch_graph: bool | None = None

    def find(self, path: ast.Path, universe: Universe) -> object:
        # Every operator and keyword comes this way, and there are few of them.
        if (
            path.rooted
            and not self.scope.sightings
            and (known := _OF_SYNTAX.get((universe, path.segments)))
        ):
            return known
        last = len(path.segments) - 1
        item = self._first(path, Universe.MODULE if last else universe)
        if self.scope.sightings:
            root = PACKAGES if path.rooted else None
            self.scope.witness(path.segment(0), Universe.MODULE if last else universe, item, root)
        for position in range(1, last + 1):
            wanted = universe if position == last else Universe.MODULE
            item = self.inside(item, path.segment(position), wanted)
        return item

    def peek(self, path: ast.Path) -> object:
        """The value that a path names, or None. It reports nothing."""
        *modules, last = path.segments
        wanted = [*((Universe.MODULE, each) for each in modules), (Universe.VALUE, last)]
        item = self.scope.get(*wanted[0]) or PRELUDE.get(wanted[0]) or PACKAGES.items.get(wanted[0])
        for name in wanted[1:]:
            item = item.items.get(name) if isinstance(item, Module) else None
        return item

    def inside(self, module: object, name: ast.Name, universe: Universe) -> object:
        if not isinstance(module, Module):
            return BROKEN
        item = module.get(universe, name.text, name.span) or module.items.get((universe, ANYTHING))
        self.scope.witness(name, universe, item, module)
        if item is None:
            self._report.add(errors.item_not_found(name, module, [universe]))
        return item or BROKEN

    def _first(self, path: ast.Path, universe: Universe) -> object:
        name = path.segments[0]
        item = (
            None if path.rooted else self.scope.get(universe, name) or PRELUDE.get((universe, name))
        )
        if item is None and universe is Universe.MODULE:
            item = self._main if name == "main" else PACKAGES.items.get((universe, name))
            if item is None and not path.rooted:
                item = self._main.get(universe, name, path.segment(0).span)
        elif item is None and not path.rooted and self._may_name_entity_type(name):
            item = self._entity_type(path.segment(0))
        item = item or self.scope.get(universe, ANYTHING)
        if item is None:
            self._refuse(path, universe)
        return item or BROKEN

    def _refuse(self, path: ast.Path, universe: Universe) -> None:
        name, scope = path.segment(0), self.scope
        if universe is Universe.VALUE and name.text in self.defining:
            self._report.add(errors.used_in_own_value(name))
            return
        known = [*scope.names(universe), *(each for own, each in PRELUDE if own is universe)]
        if universe is Universe.MODULE:
            known = [*([] if path.rooted else known), "main", *PACKAGES.names(universe)]
            known += [] if path.rooted else self._main.names(universe)
        elif self.graph.loaded:
            known += self.graph.loaded.bases_by_name
        others = (each for each in Universe if each is not universe)
        other = next(
            (u for u in others if scope.get(u, name.text) or (u, name.text) in PRELUDE), None
        )
        homes = paths_of(universe, name.text)
        self._report.add(errors.name_not_found(name, universe, known, other, homes))

    # Entity types

    def _may_name_entity_type(self, name: str) -> bool:
        if name[:1].islower() and "://" not in name:
            return False
        if self._may_touch_graph is None:
            self._may_touch_graph = any(map(_may_touch_graph, ast.walk(self._tree)))
        return self._may_touch_graph or self.graph.loaded is not None

    def _entity_type(self, name: ast.Name) -> object:
        ontology = self.graph.load()
        tables = (ontology.newest, ontology.entity_types, ontology.bases_by_name)
        if not any(name.text in table for table in tables):
            return None
        urls = self.entity_types(name)
        return BROKEN if urls is None else Kind(name.text, urls)

    def entity_types(self, name: ast.Name) -> frozenset[str] | None:
        """What an entity that matches this name can be. None after an error."""
        ontology = self.graph.load()
        if name.text == BLANK and self.scope.sightings:
            return ontology.all_types  # the checker then narrows it to what fits
        if name.text in ontology.newest or name.text in ontology.entity_types:
            return ontology.subtypes(name.text)
        match ontology.bases_by_name.get(name.text):
            case [base]:
                return ontology.subtypes(base)
            case None:
                urls = [f"`{base}`" for base in ontology.newest]
                known = urls if name.is_url else [*ontology.bases_by_name]
                self._report.add(errors.entity_type_not_found(name, known))
            case bases:
                self._report.add(errors.ambiguous_type(name, bases))
        return None


def _may_touch_graph(node: ast.Part) -> bool:
    """A module may be meant for any graph, and a query that imports one may be given entities."""
    if not isinstance(node, ast.Path):
        return isinstance(node, ast.Match | ast.Write | ast.End)
    first, *others = node.segments
    is_users = bool(others or node.rooted) and (Universe.MODULE, first) not in _BUILT_IN
    return is_users or node.segments[-1] in _READING
