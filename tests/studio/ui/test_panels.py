import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QDockWidget

from compiler.temporal.axes import AxesRequest, Axis, parse_when
from studio.model.examples import examples
from studio.model.theme import load_theme
from tests.support.window import LEFT

WELCOME = examples()[0].text
SALE = 'match (o) -[:Ownership]-> (h: Property) where h.address == "Musterstraße 21" return o.name'


def test_underlines_follow_typing_and_a_problem_jumps_to_its_place(user):
    editor = user.docks.editor
    user.write('match (p: Person)\nreturn ("🏠🏠", p.')
    user.qtbot.keyClicks(editor, "nmae)")
    user.until(lambda: "nmae" in "".join(user.problems()))
    assert user.problems() == [
        "Error at 2:17: `Person` has no property `nmae`\nDid you mean `name`?"
    ]
    assert user.underlined() == ["nmae"]

    problems = user.docks.problems
    user.qtbot.mouseClick(
        problems.viewport(), LEFT, pos=problems.visualItemRect(problems.item(0)).center()
    )
    assert editor.textCursor().selectedText() == "nmae"
    user.qtbot.keyClicks(editor, "name")
    user.until(lambda: user.problems() == ["No problems."])
    assert user.underlined() == []


def test_highlighting(user):
    user.write('/* one\ntwo */ match (p: Person) return ("🏠", p.name, 12)')
    block, colours = user.docks.editor.document().lastBlock(), user.window.appearance.theme.syntax
    text = block.text().encode("utf-16-le")
    assert {
        text[2 * part.start : 2 * (part.start + part.length)].decode(
            "utf-16-le"
        ): part.format.foreground().color().name()
        for part in block.layout().formats()
    } == {
        "two */": colours.comment,
        "match": colours.keyword,
        "Person": colours.type,
        "return": colours.keyword,
        '"🏠"': colours.string,
        "name": colours.property,
        "12": colours.number,
    }


def test_canvas_table_and_inspector_share_one_selection(user):
    user.run(WELCOME.replace("home.address", "home.address, rent: t.rent"))
    table, inspector = user.docks.results.table, user.docks.inspector
    user.click_canvas(user.nodes()["Musterstraße 12"])
    selected = [user.table()[index.row()] for index in table.selectionModel().selectedRows()]
    assert selected == [row for row in user.table() if row[1] == "Musterstraße 12"] != []
    assert "Altstadt" in inspector.toPlainText()

    user.qtbot.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(table.model().index(1, 0)).center()
    )
    tenant, home, rent, _ = user.table()[1]
    assert [index.row() for index in table.selectionModel().selectedIndexes()] == [1]
    assert all(text in inspector.toPlainText() for text in (tenant, home, rent, "Occupancy"))
    ring = user.nodes()[tenant] + QPoint(0, round(user.docks.canvas.viewport.node_radius + 3))
    assert user.colour_at(ring) == user.window.appearance.theme.accent

    inspector.anchorClicked.emit(QUrl(f"entity:{user.session.selection.numbers[0]}"))
    assert inspector.toPlainText().startswith(f"● {tenant}")
    user.click_canvas(QPoint(3, user.docks.canvas.height() - 3))
    assert table.selectionModel().selectedRows() == []


def test_a_t_junction_is_drawn_from_the_middle_of_its_link_and_can_be_clicked(user):
    user.run(WELCOME)
    frame, canvas = user.session.frame, user.docks.canvas
    graph, junction = frame.scene.graph, frame.junctions[0]
    ends = [canvas.position_of(end[junction]) for end in (graph.source, graph.target)]
    assert ((ends[0] + ends[1]) / 2 - canvas.position_of(junction)).manhattanLength() <= 2
    assert user.colour_at(canvas.position_of(junction)) in user.window.appearance.theme.links
    user.click_canvas(canvas.position_of(junction))
    assert user.docks.inspector.toPlainText().startswith("● Tenancy")


def test_pan_zoom_and_fit(user):
    user.run(SALE)
    surface, before = user.docks.canvas, user.nodes()
    user.qtbot.mousePress(surface, LEFT, pos=QPoint(20, 100))
    for step in range(1, 5):
        user.qtbot.wait(20)
        user.qtbot.mouseMove(surface, QPoint(20 + 10 * step, 100 + 10 * step))
    user.qtbot.mouseRelease(surface, LEFT, pos=QPoint(60, 140))
    assert all(
        (user.nodes()[label] - before[label] - QPoint(40, 40)).manhattanLength() <= 2
        for label in before
    )

    scale, point = user.docks.canvas.viewport.scale, QPointF(100, 100)
    none = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(
        surface,
        QWheelEvent(point, surface.mapToGlobal(point), QPoint(), QPoint(0, 120), *none, False),
    )
    assert user.docks.canvas.viewport.scale > 1.1 * scale
    user.choose("Fit")
    assert user.nodes() == before


def test_dragging_the_pinned_axis_shows_the_newest_answer_and_moves_no_node(user):
    user.run(SALE)
    user.type_into(user.bar.playhead, "2022")
    house = user.nodes()["Musterstraße 21"]
    user.write("something else, not run")
    for _ in user.drag(user.bar.pinned_track, "2025", "2015", "2024", "2022-06"):
        pass
    user.wait()
    assert [row[0] for row in user.table()] == ["Musterwohnen AG"]
    assert user.session.answer.result.axes.transaction == user.session.timeline.instant(
        Axis.TRANSACTION
    )
    assert user.nodes()["Musterstraße 21"] == house


def test_transaction_time_as_the_variable_axis(user):
    user.run(SALE)
    user.type_into(user.bar.playhead, "2022")
    user.qtbot.keyClick(user.bar.axis, Qt.Key.Key_Down)
    user.wait()
    assert (user.bar.playhead.text(), user.bar.pinned.text()) == ("now", "2022-01-01")
    owners = [user.table()[0][0] for _ in user.drag(user.bar.playhead_track, "2022-12", "2023-04")]
    assert owners == ["Musterwohnen AG", "Nordlicht Immobilien"]


def test_the_interval_clips_the_answer(user):
    user.run(SALE)
    user.type_into(user.bar.start, "2020")
    user.type_into(user.bar.end, "2021")
    user.docks.results.follow.click()
    assert user.table() == [["Musterwohnen AG", "2020-01-01 .. 2021-01-01"]]
    user.type_into(user.bar.end, "")
    assert len(user.table()) == 2


def test_play_and_pause(user):
    user.run(WELCOME)
    user.type_into(user.bar.playhead, "2016")
    answer, rows = user.session.answer, user.table()
    user.qtbot.mouseClick(user.bar.play, LEFT)
    user.until(lambda: user.table() != rows)
    user.qtbot.mouseClick(user.bar.play, LEFT)
    paused = user.bar.playhead.text()
    user.qtbot.wait(100)
    assert "2016" < paused == user.bar.playhead.text()
    assert user.session.answer is answer


@pytest.mark.parametrize("name", ["dark", "light", "high-contrast"])
def test_a_theme_reaches_every_panel(user, name):
    user.run(SALE)
    user.choose("Dark" if name == "light" else "Light")
    user.choose(name.replace("-", " ").title())
    user.qtbot.wait(10)
    theme, docks = load_theme(name), user.docks
    for panel in (
        docks.editor,
        docks.problems,
        docks.results.table,
        docks.canvas,
        docks.ontology.tree,
        docks.inspector,
        docks.time_bar,
    ):
        if panel is docks.inspector:
            docks.bring_up(panel)
        corner = panel.mapTo(user.window, QPoint(panel.width() - 4, panel.height() - 3))
        expected = theme.window if panel is docks.time_bar else theme.base
        assert user.window.grab().toImage().pixelColor(corner).name() == expected, panel
    for widget in (
        user.bar.sentence,
        user.bar.playhead,
        user.window.menuBar(),
        docks.results.follow,
    ):
        assert widget.palette().color(widget.foregroundRole()).name() == theme.text, widget


def test_panels_float_close_and_come_back(user):
    docks = user.window.findChildren(QDockWidget)
    docks[3].setFloating(True)
    docks[0].close()
    user.window.resize(1280, 900)
    user.choose("Reset Panels")
    assert [dock.windowTitle() for dock in docks if not dock.isVisible()] == ["Inputs"]
    assert not any(dock.isFloating() for dock in docks)


def test_users_text_stays_text(open_window, graph):
    markup = "<img src=x><b>bold</b>&amp;"
    graph.load(thing_csv=f"id,name\n<i>,{markup}\n")
    user = open_window(graph.location)
    user.click_canvas(user.nodes()[markup])
    assert user.table()[0][0] == markup
    assert user.docks.inspector.toPlainText().count(markup) == 2


def test_a_query_file_and_axes_from_the_command_line(open_window, example, tmp_path):
    (tmp_path / "sale.hql").write_text(SALE, encoding="utf-8")
    request = AxesRequest(parse_when("2022"), parse_when("2015..2020"))
    user = open_window(example.location, tmp_path / "sale.hql", request)
    assert user.table() == [["Musterwohnen AG", "2015-01-01 .. 2020-01-01"]]
    user.write('"no\u00a0break"')
    user.choose("Save Query")
    assert (tmp_path / "sale.hql").read_text(encoding="utf-8") == '"no\u00a0break"'


def test_unsaved_text_and_the_theme_survive_a_restart(open_window, example):
    first = open_window(example.location)
    first.write("match (half, written")
    first.choose("Dark")
    first.close()
    second = open_window(example.location)
    assert second.docks.editor.toPlainText() == "match (half, written"
    assert second.window.appearance.name == "dark"


def test_a_run_takes_in_what_another_process_has_imported(open_window, graph):
    user = open_window(graph.location)
    graph.load(ship_csv="id,name,valid_from,valid_to\na,Anna,1900,1950\n")
    user.run("match (s: Ship) return s.name")
    assert user.session.timeline.extent(Axis.DECISION).contains(parse_when("1900"))
    user.write("match (s: Ship) return s.nme")
    user.until(lambda: "Did you mean `name`?" in "".join(user.problems()))


def test_a_result_that_is_cut_short_says_so_in_the_table_and_on_export(user, monkeypatch, tmp_path):
    monkeypatch.setattr("studio.model.asking.ROW_LIMIT", 10)
    user.run("match (p: Person) return p")
    assert user.docks.results.summary.text() == "10 of 10 rows; the rest are left out"
    user.choose_with_file("Picture…", tmp_path / "part.png")
    user.wait()
    assert "only a part" in user.notice
