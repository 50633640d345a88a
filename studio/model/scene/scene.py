"""A subgraph with its places and colours. These hold for the whole interval."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from studio.engine.spans import Integers
from studio.engine.subgraph import Subgraph
from studio.model.layout.placement import place
from studio.model.layout.skeleton import link_levels
from studio.model.scene.curves import Curves, trace_curves
from studio.store.vocabulary import Vocabulary


@dataclass(frozen=True, slots=True)
class Kind:
    """An entry of the legend."""

    title: str
    is_link: bool
    colour: int
    """Its place in the theme's list for entities or for links."""


@dataclass(frozen=True, eq=False)
class Scene:
    graph: Subgraph
    curves: Curves
    kinds: Sequence[Kind]
    kind_of_version: Integers
    places: Mapping[int, complex]
    """By the store's number: where this scene, and those that it follows on from, put entities."""

    def bounds(self) -> tuple[complex, complex]:
        """The top left and bottom right corners."""
        points = self.curves.anchors if len(self.graph) else np.zeros(1, np.complex128)
        x, y = points.real, points.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())


def build_scene(
    graph: Subgraph,
    known: Mapping[int, complex] | None = None,
    check_in: Callable[[], None] = lambda: None,
) -> Scene:
    known, levels = known or {}, link_levels(graph)
    positions = place(graph, levels, known, check_in)
    own = levels == 0
    places = {
        **known,
        **dict(zip(graph.numbers[own].tolist(), positions[own].tolist(), strict=True)),
    }
    type_sets, kind_of_version = np.unique(graph.type_sets, return_inverse=True)
    every_kind = _kinds(graph.vocabulary)
    kinds = [every_kind[type_set] for type_set in type_sets.tolist()]
    return Scene(graph, trace_curves(graph, levels, positions), kinds, kind_of_version, places)


def _kinds(vocabulary: Vocabulary) -> dict[int, Kind]:
    """By type set. Colours go by all the types in the store, so they hold for every result."""
    link_types = vocabulary.ontology.link_types
    described = {
        number: (", ".join(vocabulary.type_titles(number)), not link_types.isdisjoint(urls))
        for number, urls in vocabulary.catalog.type_sets.items()
    }
    titles = {
        side: sorted({title for title, is_link in described.values() if is_link == side})
        for side in (False, True)
    }
    return {
        number: Kind(title, is_link, titles[is_link].index(title))
        for number, (title, is_link) in described.items()
    }
