from random import Random

import numpy as np
import pytest

from compiler.temporal.instants import parse_instant
from compiler.temporal.intervals import ALWAYS, Interval
from studio.model.comparison import differences_in
from studio.model.scene.curves import trace_curves
from studio.model.scene.density import Density
from studio.model.scene.figure import Figure, packed
from studio.model.scene.frame import Frame
from studio.model.scene.scene import build_scene
from studio.model.scene.viewport import Viewport
from studio.model.theme import load_theme
from tests.support import naive

THEME = load_theme("light")


@pytest.fixture(params=range(3))
def world(request, graph):
    versions = naive.random_graph(Random(request.param))
    graph.load(ontology_json=naive.ONTOLOGY, all_csv=naive.as_csv(versions))
    scene = build_scene(graph.result("match (e) return 1", "..", with_subgraph=True).subgraph)
    return scene, lambda year: naive.world_at(versions, decision=year, transaction=2020)


def existing(frame):
    ids = frame.scene.graph.ids
    return {ids[entity] for entity in np.flatnonzero(frame.present & (frame.versions >= 0))}


def test_a_window_shows_all_that_holds_in_it(world):
    scene, at = world
    frame = Frame.at(scene, Interval(parse_instant("2003"), parse_instant("2005")))
    assert existing(frame) == {*at(2003), *at(2004)}


def test_a_comparison_lists_each_changed_property(world):
    scene, at = world
    before, after = at(2001), at(2007)
    frame = Frame.comparing(scene, parse_instant("2001"), parse_instant("2007"))
    listed = [each.cells for each in differences_in(frame, lambda: None)]
    both = before.keys() & after.keys()
    assert {
        (id_, name, naive.tagged(old), naive.tagged(new))
        for _, _, name, old, new, _, id_ in listed
        if id_ in both and name != "(type)"
    } == {
        (id_, name, naive.tagged(before[id_].value(name)), naive.tagged(after[id_].value(name)))
        for id_ in both
        for name in before[id_].cells
        if before[id_].value(name) != after[id_].value(name)
    }
    assert {cells[-1] for cells in listed} >= before.keys() ^ after.keys()


def test_moving_a_node_gives_the_curves_of_a_layout_with_it_there(world):
    scene, _ = world
    moved = scene.moved(scene.ranking[:1], np.array([7 + 3j])).curves
    fresh = trace_curves(scene.graph, moved.levels, moved.anchors)
    assert np.allclose(moved.controls, fresh.controls)
    assert np.allclose(moved.boxes, fresh.boxes)


@pytest.mark.parametrize("zoom", [1, 30])
def test_drawing_only_the_differences_gives_the_same_pixels(world, zoom):
    scene, _ = world
    viewport = Viewport.fitting(scene, 301 + 203j, 0).zoomed(zoom, 150 + 100j)
    density = None
    for year in ("2001", "2006", "2003", "2007"):
        figure = Figure(Frame.at(scene, parse_instant(year)), viewport, THEME)
        density = (density or Density(figure, 1.5)).draw(figure)
        assert np.array_equal(density.pixels, Density(figure, 1.5).draw(figure).pixels)


def test_pixels_lie_where_the_graph_is(graph):
    graph.load(tie_csv="source,target\na,b\n")
    scene = build_scene(graph.result("match (e) return 1", with_subgraph=True).subgraph)
    figure = Figure(Frame.at(scene, ALWAYS), Viewport.fitting(scene, 300 + 200j, 0), THEME)
    pixels = Density(figure, 2).draw(figure).pixels
    node, link = (2 * figure.centres(each)[0] for each in (figure.nodes, figure.frame.links))
    assert pixels[int(node.imag), int(node.real)] == packed(THEME.entities[0])
    column = np.flatnonzero(pixels[:, int(link.real)] != packed(THEME.base))
    assert len(column)
    assert np.abs(column + 0.5 - link.imag).max() <= 1
