"""Flattens a pattern into variables and the links between them."""

from collections.abc import Callable

from compiler.resolve import hir
from compiler.resolve.names import Names
from compiler.stdlib.module import Universe
from compiler.syntax import ast


def resolve_match(
    pattern: ast.Match, names: Names, expression: Callable[[ast.Expression], hir.Node]
) -> hir.Match:
    """A name that is already a variable means the entity that it holds."""
    scope, ontology = names.scope, names.graph.load()
    variables: list[hir.Variable] = []
    mentions: list[hir.Mention] = []
    connections: list[hir.Connection] = []

    def mention(element: ast.Element) -> hir.Mention:
        name = element.variable.text if element.variable else None
        variable = scope.get(Universe.VALUE, name) if name else None
        if not isinstance(variable, hir.Variable):
            variables.append(variable := hir.Variable(element.span, name))
            if name:
                scope.bind(Universe.VALUE, name, variable)
        types = names.entity_types(element.type) if element.type else ontology.all_types
        mentions.append(hir.Mention(element.span, variable, element.type, types))
        return mentions[-1]

    with scope.nested():
        for chain in pattern.chains:
            previous = mention(chain.start)
            for step in chain.steps:
                link, end = mention(step.link), mention(step.end)
                source, target = (previous, end) if step.forward else (end, previous)
                connections.append(hir.Connection(link, source, target, step.forward))
                previous = end
        condition = expression(pattern.condition) if pattern.condition else None
        result = expression(pattern.result) if pattern.result else None
    return hir.Match(
        pattern.span, tuple(variables), tuple(mentions), tuple(connections), condition, result
    )
