"""Flattens each pattern of a `match` into variables and the links between them."""

from collections.abc import Callable

from compiler.resolve import hir
from compiler.resolve.names import Names
from compiler.stdlib.library import PRELUDE
from compiler.stdlib.module import Universe
from compiler.syntax import ast

_Resolve = Callable[[ast.Expression], hir.Node]


def resolve_match(node: ast.Match, names: Names, expression: _Resolve) -> hir.Match:
    with names.scope.nested():
        patterns = tuple([_pattern(each, names, expression) for each in (node, *node.optionals)])
        result = expression(node.result) if node.result else None
        returned = result.fields if isinstance(result, hir.Record) and node.order else ()
        fields = {name: hir.Variable(value.span, name) for name, value in returned}
        # Alone, a field's name is the field. In a longer key it hides no function or entity.
        taken = {variable.name for pattern in patterns for variable in pattern.variables}
        for name, variable in fields.items():
            if name not in taken and (Universe.VALUE, name) not in PRELUDE:
                names.scope.bind(Universe.VALUE, name, variable)

        def sort_key(key: ast.SortKey) -> hir.SortKey:
            if (name := ast.as_name(key.value)) and name.text in fields:
                return hir.SortKey(hir.Reference(name.span, fields[name.text]), key.descending)
            return hir.SortKey(expression(key.value), key.descending)

        order = tuple(map(sort_key, node.order))
    limit = expression(node.limit) if node.limit else None
    return hir.Match(
        node.span, patterns, result, node.distinct, tuple(fields.values()), order, limit
    )


def _pattern(node: ast.Match, names: Names, expression: _Resolve) -> hir.Pattern:
    """A name that is already a variable means the entity that it holds."""
    scope, ontology = names.scope, names.graph.load()
    variables: list[hir.Variable] = []
    mentions: list[hir.Mention] = []
    connections: list[hir.Connection] = []

    def mention(element: ast.Element, is_repeated: bool = False) -> hir.Mention:
        name = element.variable.text if element.variable else None
        variable = scope.get(Universe.VALUE, name) if name and not is_repeated else None
        if not isinstance(variable, hir.Variable):
            variables.append(variable := hir.Variable(element.span, name))
            if name and not is_repeated:
                scope.bind(Universe.VALUE, name, variable)
        types = names.entity_types(element.type) if element.type else ontology.all_types
        mentions.append(hir.Mention(element.span, variable, element.type, types))
        return mentions[-1]

    for chain in node.chains:
        previous = mention(chain.start)
        for step in chain.steps:
            link, end = mention(step.link, step.repeat is not None), mention(step.end)
            source, target = (previous, end) if step.forward else (end, previous)
            connections.append(hir.Connection(link, source, target, step.forward, step.repeat))
            previous = end
    # Last, so that no part of this pattern takes a list of links for an entity.
    for route in (each.link.variable for each in connections if each.repeat):
        if route.name:
            scope.bind(Universe.VALUE, route.name, route)
    condition = expression(node.condition) if node.condition else None
    return hir.Pattern(node.span, tuple(variables), tuple(mentions), tuple(connections), condition)
