from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import networkx
import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QGuiApplication

from compiler.temporal.axes import Axis
from compiler.temporal.instants import parse_instant
from studio.model.scene.density import Density
from tests.support.networks import network
from tests.support.window import LEFT

CREW = """id,name,age,role,valid_from,valid_to
a,Ada,30,cook,,
b,Bo,708663653625634816,mate,,
c,"=<i>&""\x08",9,cook,,
d,Di,41,,1990,1995
"""
TIES = "source,target\na,b\nb,c\n"
ODD = '=<i>&"\x08'


@pytest.fixture
def crew(open_window, graph):
    graph.load(sailor_csv=CREW, knows_csv=TIES, dog_csv="id,name\nr,Rex\n")
    user = open_window(graph.location)
    user.run("match (e) return e")
    return user


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def test_hover_box_and_selection_export(crew, tmp_path):
    canvas, places = crew.docks.canvas, crew.nodes()
    crew.qtbot.mouseMove(canvas, places["Bo"])
    crew.until(lambda: canvas.gestures.hovered is not None)
    assert canvas.gestures.describe(QPointF(places["Bo"])) == "Bo\nSailor"
    xs, ys = (sorted(axis(places[n]) for n in ("Ada", "Bo")) for axis in (QPoint.x, QPoint.y))
    corners = QPoint(xs[0] - 15, ys[0] - 15), QPoint(xs[1] + 15, ys[1] + 15)
    crew.pull(canvas, *corners, Qt.KeyboardModifier.ShiftModifier)
    crew.choose_with_file("The Selection…", tmp_path / "part.gexf")
    crew.wait()
    assert list(networkx.read_gexf(tmp_path / "part.gexf").edges()) == [("a", "b")]
    assert len(crew.session.selection.numbers) == 3


def test_a_dragged_node_stays_until_it_is_unpinned(crew):
    def place():
        frame = crew.session.frame
        return next(frame.scene.curves.anchors[n] for n in frame.nodes if frame.label(n) == "Ada")

    crew.choose("Lay Out Again")
    crew.wait()
    first, start = place(), crew.nodes()["Ada"]
    crew.pull(crew.docks.canvas, start, start + QPoint(20, 40))
    assert (crew.nodes()["Ada"] - start - QPoint(20, 40)).manhattanLength() <= 1
    pinned = place()
    crew.choose("Lay Out Again")
    crew.wait()
    assert place() == pinned
    crew.click_canvas(crew.nodes()["Ada"])
    crew.choose("Unpin")
    crew.choose("Lay Out Again")
    crew.wait()
    assert place() == first


def test_known_nodes_stay_when_the_query_changes(crew):
    before = crew.session.frame.scene.places()
    crew.run("match (a) -[:Knows]-> (b) return a")
    assert crew.session.frame.scene.places().items() < before.items()


def test_the_legend_hides_a_type_with_its_links(crew):
    def click_sailors():
        entries = crew.docks.canvas.page().legend.entries
        crew.click_canvas(next(e for e in entries if e.title == "Sailor").box.center().toPoint())

    click_sailors()
    assert (set(crew.nodes()), len(crew.session.frame.links)) == ({"Rex"}, 0)
    click_sailors()
    assert (len(crew.nodes()), len(crew.session.frame.links)) == (4, 2)


def test_colour_and_size_by_a_property(crew):
    panel, theme = crew.docks.canvas_controls, crew.window.appearance.theme

    def colours():
        crew.wait()
        return [crew.colour_at(crew.nodes()[label]) for label in (ODD, "Ada", "Bo", "Rex")]

    choose(panel.colour, "by role")
    assert colours() == [theme.entities[0], theme.entities[0], theme.entities[1], theme.faint]
    choose(panel.colour, "by age")
    choose(panel.sizing, "by age")
    assert colours() == [theme.ramp[0], theme.ramp[1], theme.ramp[4], theme.faint]
    figure = panel.canvas.page().figure
    assert "708663653625634816" in [kind.title for kind, _ in figure.frame.legend]
    assert figure.frame.label(figure.nodes[figure.radii(figure.nodes).argmax()]) == "Bo"


def test_finding_goes_to_the_place_and_the_time(crew):
    panel = crew.docks.canvas_controls
    crew.type_into(panel.search, "dI")
    assert (panel.found.text(), crew.bar.playhead.text()) == ("1 of 1", "1990-01-01")
    assert (crew.nodes()["Di"] - panel.canvas.rect().center()).manhattanLength() <= 3
    crew.type_into(panel.search, "nobody")
    assert panel.found.text() == "No match"


def test_expanding_neighbours(crew):
    crew.run('match (s: Sailor) where s.name == "Ada" return s')
    for label, expected in (("Ada", {"Ada", "Bo"}), ("Bo", {"Ada", "Bo", ODD})):
        crew.qtbot.mouseDClick(crew.docks.canvas, LEFT, pos=crew.nodes()[label])
        crew.wait()
        assert set(crew.nodes()) == expected
    assert len(crew.table()) == 1
    crew.choose("Collapse Neighbours")
    crew.wait()
    assert set(crew.nodes()) == {"Ada"}


def test_the_table_sorts_and_copies(crew):
    crew.run("match (s: Sailor) return (name: s.name, age: s.age)")
    table = crew.docks.results.table
    header, ages = table.horizontalHeader(), []
    for _ in range(3):
        crew.qtbot.mouseClick(
            header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(1) + 12, 8)
        )
        crew.wait()
        ages.append([len(row[1]) for row in crew.table()])
    assert ages == [[1, 2, 18], [18, 2, 1], [2, 18, 1]]
    table.selectAll()
    table.actions()[0].trigger()
    assert QGuiApplication.clipboard().text().split("\n")[1:] == [
        "Bo\t708663653625634816\talways",
        '"\'=<i>&""\x08"\t9\talways',
    ]


def test_a_sort_ends_when_its_column_may_have_gone(crew):
    crew.run("match (s: Sailor) return (..s, last: 1)")
    order, result = crew.session.table, crew.session.answer.result
    assert {"name", "age", "last"} <= set(result.column_names)
    order.sort(2, descending=False)
    order.follow(result, same_columns=True)
    assert order.column == 2
    order.follow(replace(result, rows=[]), same_columns=True)
    assert order.column is None


def test_pictures(crew, tmp_path):
    for suffix in ("svg", "pdf"):
        crew.choose_with_file("The Whole Interval…", tmp_path / f"out.{suffix}")
        crew.wait()
    texts = {each.text for each in ElementTree.parse(tmp_path / "out.svg").iter()}
    assert texts >= {"Ada", "Di", '=<i>&"␈'}
    [page] = PdfReader(tmp_path / "out.pdf").pages
    assert all(word in page.extract_text() for word in ("Ada", "Di", "=<i>&", "believed"))
    crew.choose("Copy Picture")
    image, place = QGuiApplication.clipboard().image(), crew.nodes()["Ada"]
    assert image.pixelColor(place * 2).name() == crew.colour_at(place)
    crew.choose_with_file("This Moment…", tmp_path / "out.gif")
    crew.wait()
    assert "suffix chooses the format" in crew.notice


def test_a_crowd_catches_up_and_its_labels_never_overlap(open_window, graph, monkeypatch):
    monkeypatch.setattr("studio.ui.canvas.crowd._MOST_AT_ONCE", 20_000)
    graph.load(**network(1500))
    user = open_window(graph.location)
    user.run("match (a) -[l]-> (b) return 1")
    canvas = user.docks.canvas
    for year in ("2010", "2010-02", "2015"):
        user.session.timeline.drag(Axis.DECISION, parse_instant(year))
        canvas.zoom(1.01 if year == "2015" else 1)
        figure = canvas.page().figure
        assert figure.is_crowded
        fresh = Density(figure, 1).draw(figure).pixels
        user.until(
            lambda fresh=fresh: (
                canvas.crowd.density and np.array_equal(canvas.crowd.density.pixels, fresh)
            )
        )
    shares = []
    for _ in range(4):
        page = canvas.page()
        assert not any(a.intersects(b) for (a, _), (b, _) in combinations(page.labels, 2))
        shares.append(len(page.labels) / len(page.figure.nodes))
        canvas.reveal(page.figure.frame.scene.ranking[0])
        canvas.zoom(1.5)
    assert shares[-1] > 0.5 > shares[0]


def test_a_part_says_so_on_the_canvas(crew, monkeypatch, tmp_path):
    monkeypatch.setattr("studio.model.asking.ROW_LIMIT", 2)
    crew.run("match (s: Sailor) return s")
    crew.choose_with_file("This Moment…", tmp_path / "out.svg")
    crew.wait()
    assert "Only a part is drawn: the first 2 rows." in (tmp_path / "out.svg").read_text()
