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
    assert len(example.result(asked, **{**moment, query.variable: ".."}).spans.changes()) > 1


def test_every_example_is_in_the_menu():
    files = {path.name for path in EXAMPLE_QUERIES.iterdir()}
    assert {query.file for query in examples()} == files - {"index.toml"}


def test_the_starter_query_of_any_graph_has_rows(example, graph):
    graph.load(thing_csv="id\na\n")
    for each in (example, graph):
        overview = with_engine(each.location, lambda engine: engine.overview())
        assert each.values(starter_query(overview.ontology))


def contrast(*colours):
    """As WCAG 2 defines it."""

    def luminance(colour):
        channels = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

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
        mark for mark in (*theme.entities, *theme.links) if contrast(mark, theme.base) < 3
    ] == []
