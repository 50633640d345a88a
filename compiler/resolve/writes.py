"""Flattens a write. The names of its new entities hold only within its own `create`."""

from collections.abc import Callable

from compiler.diagnostics.diagnostic import Diagnostic, Label, Report
from compiler.resolve import hir
from compiler.resolve.names import Names
from compiler.resolve.scope import Declared
from compiler.resolve.sightings import BLANK
from compiler.resolve.types import report_duplicates
from compiler.stdlib.graph.heads import Kind
from compiler.stdlib.module import Universe
from compiler.syntax import ast


class WriteResolver:
    def __init__(
        self, names: Names, expression: Callable[[ast.Expression], hir.Node], report: Report
    ) -> None:
        self._names, self._expression, self._report = names, expression, report
        self._ontology = names.graph.load()
        self._creations: dict[ast.Element, hir.Creation] = {}
        self._ends: dict[hir.Variable, hir.Reference] = {}

    def write(self, node: ast.Write) -> hir.Write:
        chains, assignments, archived = list[ast.Chain](), list[hir.Assignment](), list[hir.Node]()
        for clause in node.clauses:
            if isinstance(clause, ast.Create):
                chains += clause.chains
            elif isinstance(clause, ast.Set):
                assignments += map(self._assignment, clause.assignments)
            else:
                archived += map(self._expression, clause.subjects)
        for element in (each for chain in chains for each in chain.elements):
            if isinstance(element, ast.NewElement):
                self._creations[element] = self._creation(element)
        with self._names.scope.nested():
            pattern = self._pattern(node, chains)
        creations, ends = tuple(self._creations.values()), tuple(self._ends.values())
        return hir.Write(node.span, pattern, creations, ends, tuple(assignments), tuple(archived))

    def _assignment(self, node: ast.Assignment) -> hir.Assignment:
        subject = self._expression(ast.path_of(node.subject))
        return hir.Assignment(node.span, subject, node.path, self._expression(node.value))

    def _creation(self, element: ast.NewElement) -> hir.Creation:
        assert element.type
        report_duplicates([name for name, _ in element.fields.fields], "property", self._report)
        return hir.Creation(
            element.span,
            hir.Variable(element.span, element.variable.text if element.variable else None),
            tuple([(name, self._type(name)) for name in (element.type, *element.others)]),
            tuple([(name, self._expression(value)) for name, value in element.fields.fields]),
        )

    def _type(self, name: ast.Name) -> str | None:
        """Its newest version, unless the name is that of another."""
        ontology = self._ontology
        if (urls := self._names.entity_types(name)) is None or name.text == BLANK:
            return None
        self._names.scope.witness(name, Universe.TYPE, Kind(name.text, urls))
        if name.text in ontology.entity_types:
            return name.text
        [base] = ontology.bases_by_name.get(name.text, [name.text])
        return ontology.newest.get(base)

    def _pattern(self, node: ast.Write, chains: list[ast.Chain]) -> hir.Pattern:
        for element, creation in self._creations.items():
            if element.variable:
                self._bind(element.variable, creation.variable)
        variables = [each.variable for each in self._creations.values()]
        mentions, connections = list[hir.Mention](), list[hir.Connection]()
        for chain in chains:
            own = [self._mention(each, variables) for each in chain.elements]
            mentions += own
            for number, step in enumerate(chain.steps):
                before, link, after = own[2 * number : 2 * number + 3]
                source, target = (before, after) if step.forward else (after, before)
                connections.append(hir.Connection(link, source, target, step.forward))
        return hir.Pattern(node.span, tuple(variables), tuple(mentions), tuple(connections), None)

    def _bind(self, name: ast.Name, variable: hir.Variable) -> None:
        if isinstance(taken := self._names.scope.get(Universe.VALUE, name.text), hir.Variable):
            self._report.add(
                Diagnostic(
                    "resolve::name-taken",
                    name.span,
                    f"`{name.text}` is already a name, so it cannot name a new entity",
                    help=f"to link to that entity, write `({name.text})` with no type",
                    labels=(Label(taken.span, "named here"),),
                )
            )
        self._names.scope.bind(Universe.VALUE, name.text, variable, Declared(name))

    def _mention(self, element: ast.Element, variables: list[hir.Variable]) -> hir.Mention:
        """A name that is no variable gets one among `variables`, with no types."""
        if creation := self._creations.get(element):
            if element.type and element.type.text == BLANK:
                return hir.Mention(
                    element.span, creation.variable, element.type, self._ontology.all_types
                )
            urls = frozenset(url for _, url in creation.types if url)
            is_known = all(url for _, url in creation.types)
            return hir.Mention(
                element.span, creation.variable, element.type, urls if is_known else None
            )
        assert element.variable
        if not isinstance(found := self._expression(ast.path_of(element.variable)), hir.Reference):
            if not isinstance(found, hir.Invalid):
                self._report.add(_not_a_variable(element.variable))
            variables.append(unknown := hir.Variable(element.span, None))
            is_unwritten = element.variable.text == "_" and self._names.scope.sightings
            types = self._ontology.all_types if is_unwritten else None
            return hir.Mention(element.span, unknown, None, types)
        if found.variable not in variables:
            self._ends.setdefault(found.variable, found)
        return hir.Mention(element.span, found.variable, None, self._ontology.all_types)


def _not_a_variable(name: ast.Name) -> Diagnostic:
    return Diagnostic(
        "resolve::not-a-variable",
        name.span,
        f"`{name.text}` is not a variable that holds an entity",
        help=f"a new entity of a type is written with a colon: `(:{name.text})`",
    )
