"""New queries, from a type or from what is selected on the canvas."""

from itertools import combinations

import numpy as np

from compiler.assist.sketch import clauses, patterns
from compiler.assist.sketch.model import (
    Chain,
    Code,
    Element,
    Mention,
    Part,
    Reading,
    Sketch,
    Standing,
    Step,
)
from compiler.assist.sketch.offers import Offers
from compiler.assist.sketch.printing import printer_for, text_of
from compiler.assist.sketch.properties import properties_of
from compiler.assist.sketch.tidying import name_of
from compiler.assist.sketch.writing import Change, changed
from compiler.diagnostics.source import Syntax
from compiler.ontology.ontology import Ontology
from studio.engine.spans import Integers
from studio.engine.subgraph import NONE
from studio.errors import StudioError
from studio.model.scene.frame import Frame

MOST_ENTITIES = 16
_MOST_COLUMNS = 8


def query_of_type(base: str, ontology: Ontology) -> str:
    """Its entities with their properties. A link comes with its ends."""

    def draw(sketch: Sketch) -> None:
        kind = ontology.type_name(ontology.newest[base])
        key = patterns.add_type(sketch, kind, Offers(sketch, ontology).ends_of(kind))
        found = [each.path for each in properties_of(ontology.subtypes(base), ontology)]
        readings = [Reading(each) for each in sketch.elements if each != key]
        readings += [Reading(key, path) for path in found if len(path) == 1]
        clauses.set_columns(sketch, readings[:_MOST_COLUMNS])

    return _written(draw)


def query_like(frame: Frame, chosen: Integers) -> str:
    """The types of the chosen and of the links between them, in the same shape."""
    graph = frame.scene.graph
    is_chosen = np.isin(np.arange(len(graph)), chosen) & frame.present
    if is_chosen.sum() == 1 and not graph.is_link[lone := int(is_chosen.argmax())]:
        is_chosen[_one_of_each_kind(frame, lone)] = True
    members = np.flatnonzero(graph.around(is_chosen, frame.present)).tolist()
    if not 0 < len(members) <= MOST_ENTITIES:
        advice = f"select from 1 to {MOST_ENTITIES} entities and links that are on the canvas now"
        raise StudioError("builder::selection", advice)

    def kind_of(entity: int) -> str | None:
        if (version := int(frame.versions[entity])) == NONE:
            return None
        vocabulary = graph.vocabulary
        return vocabulary.ontology.type_name(
            vocabulary.catalog.type_sets[int(graph.type_sets[version])][0]
        )

    def draw(sketch: Sketch) -> None:
        sketch.elements = {entity: Element(None, kind_of(entity)) for entity in members}
        untold = set(members)

        def mention(entity: int) -> Mention:
            is_first = entity in untold
            untold.discard(entity)
            return Mention(entity, sketch.elements[entity].kind if is_first else None)

        # A link is drawn before the links that start or end at it.
        links = sorted(
            (each for each in members if graph.is_link[each]),
            key=lambda each: graph.is_link[graph.source[each]] or graph.is_link[graph.target[each]],
        )
        chains = [
            Chain(
                mention(int(graph.source[each])),
                [Step(mention(each), True, mention(int(graph.target[each])))],
            )
            for each in links
        ]
        sketch.parts = [
            Part(Standing.REQUIRED, [*chains, *(Chain(mention(e)) for e in sorted(untold))])
        ]
        nodes = [each for each in members if not graph.is_link[each]]
        sketch.parts[0].conditions += _all_different(sketch, nodes)
        clauses.set_columns(sketch, list(map(Reading, nodes)))

    return _written(draw)


def _one_of_each_kind(frame: Frame, node: int) -> Integers:
    """Of its links. Alone, a node would say no more than its type."""
    graph, links = frame.scene.graph, frame.links_of(node)
    kinds = 2 * graph.type_sets[frame.versions[links]] + (graph.source[links] == node)
    return links[np.unique(kinds, return_index=True)[1]][: (MOST_ENTITIES - 1) // 4]


def _all_different(sketch: Sketch, nodes: list[int]) -> list[Code]:
    """Two variables may bind one entity, but two of the selected were two."""
    return [
        Code(f"{name_of(sketch, one)} != {name_of(sketch, other)}")
        for one, other in combinations(nodes, 2)
        if sketch.elements[one].kind == sketch.elements[other].kind
    ]


def _written(draw: Change) -> str:
    return text_of(printer_for(changed(Sketch((0, 0)), draw), Syntax.HQL).pieces()) + "\n"
