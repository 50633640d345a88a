"""A subgraph with its places and colours. These hold for the whole interval."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from compiler.values.json import dump_json, load_json, to_json
from studio.engine.spans import Integers, Mask
from studio.engine.subgraph import NONE, Subgraph
from studio.engine.threads import CheckIn
from studio.model.layout.points import Points
from studio.model.scene.curves import Curves, retraced, trace_curves
from studio.model.scene.looks import Looks, Style, looks_of


@dataclass(frozen=True, eq=False)
class Scene:
    graph: Subgraph
    curves: Curves
    looks: Looks
    contents: Integers
    """Equal for versions that say the same. The last is for the version `NONE`."""
    ranking: Integers
    """The nodes, best connected first."""

    @property
    def is_placed(self) -> Mask:
        """Whether an entity has a place of its own, and does not hang between its ends."""
        return np.equal(self.curves.levels, 0)

    def places(self) -> dict[int, complex]:
        """By the store's number."""
        numbers, points = self.graph.numbers[self.is_placed], self.curves.anchors[self.is_placed]
        return dict(zip(numbers.tolist(), points.tolist(), strict=True))

    def moved(self, entities: Integers, points: Points) -> "Scene":
        return replace(self, curves=retraced(self.graph, self.curves, entities, points))


def build_scene(
    graph: Subgraph,
    known: Mapping[int, complex] | None = None,
    style: Style | None = None,
    check_in: CheckIn = lambda: None,
) -> Scene:
    # scipy takes half a second to load, which the window should not wait for.
    from studio.model.layout.placement import place
    from studio.model.layout.skeleton import link_levels

    levels = link_levels(graph)
    curves = trace_curves(graph, levels, place(graph, levels, known or {}, check_in))
    nodes = np.flatnonzero(~graph.is_link)
    ranking = nodes[np.argsort(-graph.degrees[nodes], kind="stable")]
    looks = looks_of(graph, style or Style(), check_in)
    return Scene(graph, curves, looks, _contents(graph), ranking)


def _contents(graph: Subgraph) -> Integers:
    owners = graph.versions.owner
    contents = np.append(np.arange(len(owners)), NONE)
    seen: dict[str, int] = {}
    for version in np.flatnonzero(np.bincount(owners)[owners] > 1).tolist():
        # PostgreSQL writes 1.0 as it was given, though it equals 1.
        plain = dump_json(to_json(load_json(graph.stored_properties[version])))
        content = f"{graph.type_sets[version]}{plain}"
        contents[version] = seen.setdefault(content, version)
    return contents
