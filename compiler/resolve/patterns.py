"""Flattens each pattern of a `match` into variables and the links between them."""

from collections.abc import Callable

from compiler.resolve import hir
from compiler.resolve.names import Names
from compiler.resolve.scope import Declared
from compiler.resolve.sightings import BLANK
from compiler.stdlib.graph.heads import Kind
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
        labels = (
            [label for label, _ in node.result.fields]
            if fields and isinstance(node.result, ast.Record)
            else []
        )
        for label in labels:
            if label.text not in taken and (Universe.VALUE, label.text) not in PRELUDE:
                names.scope.bind(Universe.VALUE, label.text, fields[label.text], Declared(label))

        def sort_key(key: ast.SortKey) -> hir.SortKey:
            if (name := ast.as_name(key.value)) and name.text in fields:
                names.scope.witness(name, Universe.VALUE, fields[name.text])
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
    routes: list[tuple[ast.Name, hir.Variable]] = []

    def mention(element: ast.Element, is_repeated: bool = False) -> hir.Mention:
        name, is_plain = element.variable, not is_repeated
        variable = scope.get(Universe.VALUE, name.text) if name and is_plain else None
        if name and is_plain and (variable or name.text == BLANK):
            scope.witness(name, Universe.VALUE, variable)
        if not isinstance(variable, hir.Variable):
            variables.append(variable := hir.Variable(element.span, name.text if name else None))
            if name and is_plain:
                scope.bind(Universe.VALUE, name.text, variable, Declared(name))
            elif name:
                routes.append((name, variable))
        types = names.entity_types(element.type) if element.type else ontology.all_types
        if scope.sightings and element.type and types is not None:
            scope.witness(element.type, Universe.TYPE, Kind(element.type.text, types))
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
    for name, route in routes:
        scope.bind(Universe.VALUE, name.text, route, Declared(name))
    condition = expression(node.condition) if node.condition else None
    return hir.Pattern(node.span, tuple(variables), tuple(mentions), tuple(connections), condition)
