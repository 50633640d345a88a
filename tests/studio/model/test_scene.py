from random import Random

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from compiler.temporal.instants import parse_instant
from studio.model.scene.frame import Frame
from studio.model.scene.scene import build_scene
from tests.support import naive
from tests.support.networks import network

EVERYTHING = "match (e) return 1"


def subgraph(graph, query=EVERYTHING, transaction="now"):
    return graph.result(query, "..", transaction, with_subgraph=True).subgraph


def node_places(scene):
    points = scene.curves.anchors[~scene.graph.is_link]
    return np.column_stack([points.real, points.imag])


def test_the_layout_is_the_same_each_time_with_room_between_nodes_and_short_links(example):
    scene = build_scene(subgraph(example))
    assert scene.places() == build_scene(subgraph(example)).places()
    distances = pdist(node_places(scene))
    ends = scene.curves.controls[scene.graph.is_link]
    assert distances.min() > 0.4
    assert np.abs(ends[:, 3] - ends[:, 0]).mean() < distances.mean() / 2


def test_known_entities_keep_their_places_when_others_arrive(example):
    early = build_scene(subgraph(example, transaction="2016"))
    late = build_scene(subgraph(example), early.places())
    assert late.places().items() > early.places().items()
    assert pdist(node_places(late)).min() > 0.3


@pytest.mark.parametrize("seed", range(6))
def test_every_link_runs_between_its_ends_and_can_be_seen(graph, seed):
    """These graphs have loops, parallel links, and cycles among links."""
    graph.load(ontology_json=naive.ONTOLOGY, all_csv=naive.as_csv(naive.random_graph(Random(seed))))
    scene = build_scene(subgraph(graph))
    links, curves = np.flatnonzero(scene.graph.is_link), scene.curves
    controls = curves.controls[links]
    assert np.allclose(controls[:, 0], curves.anchors[scene.graph.source[links]])
    assert np.allclose(controls[:, 3], curves.anchors[scene.graph.target[links]])
    assert np.allclose(controls @ [1 / 8, 3 / 8, 3 / 8, 1 / 8], curves.anchors[links])
    owners, start, end = curves.segments(links)
    assert np.bincount(owners, np.abs(end - start))[links].min() > 0.05


def test_parallel_links_fan_out_only_if_they_hold_together(graph):
    graph.load(
        tie_csv="id,source,target,valid_from,valid_to\nx,a,b,2000,2005\ny,a,b,2005,\nz,b,a,2006,\nl,a,a,,\n"
    )
    scene = build_scene(subgraph(graph))
    x, y, z, loop = map(scene.graph.ids.index, "xyzl")
    anchors = scene.curves.anchors
    assert anchors[x] == anchors[y] != anchors[z]
    frame = Frame.at(scene, parse_instant("2010"))
    assert [frame.pick(anchors[link], 0.05, 0.05) for link in (y, z, loop)] == [y, z, loop]


def test_a_graph_too_large_for_all_pairs_is_still_untangled(graph):
    side = 25
    edges = [
        (n, n + step)
        for n in range(side**2)
        for step in (1, side)
        if n + step < side**2 and (step > 1 or (n + 1) % side)
    ]
    graph.load(grid_csv="source,target\n" + "".join(f"{a},{b}\n" for a, b in edges))
    scene = build_scene(subgraph(graph))
    cells = [
        divmod(int(id_), side)
        for id_, is_link in zip(scene.graph.ids, scene.graph.is_link, strict=True)
        if not is_link
    ]
    assert np.corrcoef(pdist(node_places(scene)), pdist(cells))[0, 1] > 0.98


def test_a_frame_has_the_label_of_its_moment(example):
    scene = build_scene(subgraph(example, "match (c: Company) where c.founded == 1988 return c"))
    labels = [Frame.at(scene, parse_instant(year)).label(0) for year in ("2019", "2020")]
    assert labels == ["Hafenbau GmbH", "Elbquartier GmbH"]


def test_a_large_graph_shows_its_communities_with_room_between_nodes(graph):
    graph.load(**network(1500))
    scene = build_scene(subgraph(graph))
    assert scene.places() == build_scene(scene.graph).places()
    ids = np.array(scene.graph.ids)[~scene.graph.is_link]
    is_together = pdist([[int(id_[1:]) // 60] for id_ in ids]) == 0
    distances = pdist(node_places(scene))
    assert distances[is_together].mean() < distances.mean() / 3
    assert (distances < 0.25).sum() < len(ids) / 100
