from itertools import combinations
from math import dist

import numpy as np
import pytest

from compiler.diagnostics.source import Source
from studio.cli.running import with_engine
from studio.engine.query import Query
from studio.locations import EXAMPLE_QUERIES
from studio.model.examples import examples, starter_query
from studio.model.theme import load_theme, theme_names


@pytest.mark.parametrize("query", examples(), ids=lambda query: query.file)
def test_an_example_shows_something_where_it_opens_and_changes_along_its_axis(example, query):
    moment = {"decision": query.decision, "transaction": query.transaction}
    asked = Query(Source(query.file, query.text, query.syntax))
    assert example.values(asked, **moment)
    assert len(example.result(asked, **{**moment, query.variable: ".."}).changes.instants) > 1


def test_every_example_is_in_the_menu():
    files = {path.name for path in EXAMPLE_QUERIES.iterdir()}
    assert {query.file for query in examples()} == files - {"index.toml"}


def test_the_starter_query_of_any_graph_has_rows(example, graph):
    graph.load(thing_csv="id\na\n")
    for each in (example, graph):
        overview = with_engine(each.location, lambda engine: engine.overview())
        assert each.values(starter_query(overview.ontology))


def linear(colour):
    channels = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    return [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]


def contrast(*colours):
    """As WCAG 2 defines it."""

    def luminance(colour):
        return np.dot([0.2126, 0.7152, 0.0722], linear(colour))

    darker, lighter = sorted(map(luminance, colours))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("name", theme_names())
def test_a_theme_can_be_read(name):
    theme = load_theme(name)
    inks = [theme.text, theme.muted, theme.error, theme.warning, theme.accent]
    pairs = [(ink, paper) for ink in inks for paper in (theme.base, theme.window, theme.raised)]
    pairs += [(getattr(theme.syntax, role), theme.base) for role in theme.syntax.__struct_fields__]
    pairs += [(theme.text, theme.selection), (theme.on_accent, theme.accent)]
    assert [pair for pair in pairs if contrast(*pair) < 4.5] == []
    assert [
        mark
        for mark in (*theme.entities, *theme.links, *theme.series, *theme.ramp, *theme.changes)
        if contrast(mark, theme.base) < 3
    ] == []


# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
SIGHTS = {
    "typical": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def as_seen(colour, sight):
    """In CIELAB."""
    to_xyz = np.array([[0.412, 0.358, 0.180], [0.213, 0.715, 0.072], [0.019, 0.119, 0.950]])
    xyz = to_xyz @ np.clip(np.dot(SIGHTS[sight], linear(colour)), 0, 1) / to_xyz.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


@pytest.mark.parametrize("sight", SIGHTS)
@pytest.mark.parametrize("name", theme_names())
@pytest.mark.parametrize(
    ("palette", "least"), [("series", 20), ("changes", 20), ("entities", 15), ("links", 10)]
)
def test_colours_stay_apart_for_the_colour_blind(name, sight, palette, least):
    pairs = combinations(getattr(load_theme(name), palette), 2)
    assert [pair for pair in pairs if dist(*(as_seen(each, sight) for each in pair)) < least] == []
