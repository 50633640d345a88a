import csv
from collections import Counter

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QDockWidget, QToolTip

from compiler.temporal.axes import Axis
from compiler.temporal.instants import parse_instant
from tests.support.graphs import CONGRESS
from tests.support.window import LEFT

STOCK = """id,name,count,weight,decision_from,decision_to
a,Apples,10,1.5,2000,2004
a,Apples,30,2.5,2004,2006
a,Apples,,2.5,2006,2008
a,Apples,20,0.5,2008,2010
b,Pears,5,7,2002,2003
b,Pears,40,8,2005,2010
"""
COUNTS = "match (s: Stock) return (name: s.name, n: s.count)"
SEATS = """
    match (:SenateTerm) -[:Affiliation]-> (party: Party) return (party: party.name, seats: count())
"""


@pytest.fixture
def grocer(open_window, graph):
    graph.load(stock_csv=STOCK)
    user = open_window(graph.location)
    run(user, COUNTS)
    return user


def run(user, text):
    user.run(text)
    user.qtbot.wait(20)
    assert user.notice == ""


def legend(user):
    model = user.bar.chart.legend.model()
    return [model.index(row).data() for row in range(model.rowCount())]


def click_legend(user, row):
    view = user.bar.chart.legend
    user.qtbot.mouseClick(
        view.viewport(), LEFT, pos=view.visualRect(view.model().index(row)).center()
    )


def colours_in_column(widget, x):
    image = widget.grab().toImage()
    return [image.pixelColor(x, y).name() for y in range(image.height())]


def series_at(user, time):
    """The height of each line that the plot has in that column, by the number of its colour."""
    plot, palette = user.bar.chart.plot, user.window.appearance.theme.series
    column = colours_in_column(plot, round(plot.x_of(parse_instant(time))))
    return {
        look: len(column) - column.index(colour)
        for look, colour in enumerate(palette)
        if colour in column
    }


def hover(user, time):
    plot = user.bar.chart.plot
    x = round(plot.x_of(parse_instant(time)))
    for y in (20, 21):
        user.qtbot.mouseMove(plot, QPoint(x, y))
    user.until(QToolTip.text)
    document = QTextDocument()
    document.setHtml(QToolTip.text())
    return " ".join(document.toPlainText().split())


def test_the_lines_follow_the_values_and_leave_gaps(grocer):
    at = {year: series_at(grocer, f"{year}-07") for year in range(2000, 2010)}
    assert [year for year in at if 0 in at[year]] == [
        2000,
        2001,
        2002,
        2003,
        2004,
        2005,
        2008,
        2009,
    ]
    assert [year for year in at if 1 in at[year]] == [2002, 2005, 2006, 2007, 2008, 2009]
    ten, forty = at[2000][0], at[2005][1]
    assert forty > ten + 30
    for value, height in ((20, at[2008][0]), (30, at[2004][0]), (5, at[2002][1])):
        assert height == pytest.approx(ten + (forty - ten) * (value - 10) / 30, abs=1.5)


@pytest.mark.parametrize("width", [1100, 1366])
def test_chart_and_track_put_an_instant_at_the_same_pixel(grocer, width):
    bar, theme = grocer.bar, grocer.window.appearance.theme
    grocer.window.resize(width, 768)
    grocer.type_into(bar.playhead, "2001-03")
    grocer.qtbot.wait(20)
    image, plot, track = bar.grab().toImage(), bar.chart.plot, bar.playhead_track

    def columns(y, colour):
        across = range(track.x(), track.x() + track.width())
        return [x for x in across if image.pixelColor(x, y).name() == colour]

    handle = columns(track.y() + 15, theme.accent)
    darkest = min(
        range(track.x(), track.x() + track.width()),
        key=lambda x: image.pixelColor(x, plot.y() + 1).lightness(),
    )
    assert darkest == pytest.approx((handle[0] + handle[-1]) / 2, abs=1)
    # Apples rise from 10 to 30 where the track marks that change.
    between = (series_at(grocer, "2003-07")[0] + series_at(grocer, "2004-07")[0]) // 2
    rise = columns(plot.y() + plot.height() - between + 4, theme.series[0])[:2]
    mark = round(track.x() + track.x_of(parse_instant("2004")))
    assert mark in rise
    assert mark in columns(track.y() + 6, theme.accent)
    assert 0 <= track.y() - plot.geometry().bottom() < 8


def test_dragging_on_the_chart_moves_the_playhead_as_the_track_does(grocer):
    plot, track, timeline = (
        grocer.bar.chart.plot,
        grocer.bar.playhead_track,
        grocer.session.timeline,
    )
    grocer.type_into(grocer.bar.end, "2011")
    times, pixmap = ("2001", "2005-07", "2007"), plot.drawing().pixmap
    on_chart = [
        (timeline.instant(Axis.DECISION), legend(grocer)) for _ in grocer.drag(plot, *times)
    ]
    assert [readings for _, readings in on_chart] == [
        ["Pears: –", "Apples: 10"],
        ["Pears: 40", "Apples: 30"],
        ["Pears: 40", "Apples: null"],
    ]
    on_track = [timeline.instant(Axis.DECISION) for _ in grocer.drag(track, *times)]
    assert [instant for instant, _ in on_chart] == on_track
    assert plot.drawing().pixmap is pixmap


def test_the_legend_hides_a_series_and_the_rest_fill_the_height(grocer):
    before = series_at(grocer, "2005-07")
    click_legend(grocer, 0)
    after = series_at(grocer, "2005-07")
    assert list(after) == [0]
    assert after[0] > before[0]
    assert grocer.bar.chart.caption.remark.text() == "by name\n1 of 2 groups left out"
    click_legend(grocer, 1)
    assert series_at(grocer, "2005-07") == {}
    click_legend(grocer, 1)
    view = grocer.bar.chart.legend
    view.setCurrentIndex(view.model().index(0))
    grocer.qtbot.keyClick(view, Qt.Key.Key_Space)
    assert series_at(grocer, "2005-07") == before


def test_another_measure_can_be_chosen(grocer):
    measures = grocer.bar.chart.caption.measures
    assert not measures.isVisible()
    run(grocer, "match (s: Stock) return (name: s.name, n: s.count, kilos: s.weight)")
    grocer.type_into(grocer.bar.playhead, "2007")
    assert measures.isVisible()
    grocer.qtbot.keyClick(measures, Qt.Key.Key_Down)
    assert legend(grocer) == ["Pears: 8", "Apples: 2.5"]
    assert set(series_at(grocer, "2006-07")) == {0, 1}


def test_the_readout_is_exact_and_users_text_stays_text(grocer):
    markup, huge = "<b>x</b>&amp;<img src=x>", 10**400
    run(grocer, f'match (s: Stock) return (name: "{markup}", kind: s.name, n: s.weight + {huge})')
    grocer.type_into(grocer.bar.playhead, "2001")
    assert f"{markup}, Apples: ≈1e400" in legend(grocer)
    text = hover(grocer, "2001-07")
    assert f"2001 ● {markup}, Apples" in text
    assert text.replace(" ", "").endswith(f"{huge + 1}.5")
    assert list(series_at(grocer, "2001-07")) == [0]


def test_the_chart_takes_room_only_while_there_is_one_and_it_is_wanted(grocer):
    chart, canvas = grocer.bar.chart, grocer.docks.canvas
    grocer.window.resize(1366, 728)
    grocer.choose("Reset Panels")
    grocer.qtbot.wait(20)
    with_chart = canvas.height()
    assert chart.plot.height() >= 100
    assert with_chart >= 360
    grocer.qtbot.mouseClick(chart.button, LEFT)
    grocer.qtbot.wait(20)
    without = canvas.height()
    assert not chart.plot.isVisible()
    assert without >= with_chart + 100
    grocer.choose("Chart")
    grocer.qtbot.wait(20)
    assert canvas.height() == with_chart
    run(grocer, "match (s: Stock) return s.name")
    assert (chart.plot.isVisible(), chart.button.isVisible()) == (False, False)
    assert canvas.height() == without


def test_its_height_can_be_dragged_and_is_remembered(grocer, open_window, graph):
    window, plot = grocer.window, grocer.bar.chart.plot
    dock, before = window.findChild(QDockWidget, "time"), plot.height()
    edge = QPoint(dock.width() // 2, dock.y() - 2)
    grocer.qtbot.mousePress(window, LEFT, pos=edge)
    grocer.qtbot.mouseMove(window, edge - QPoint(0, 70))
    grocer.until(lambda: plot.height() > before)
    grocer.qtbot.mouseRelease(window, LEFT, pos=edge - QPoint(0, 70))
    assert plot.height() == before + 70
    grocer.choose("Chart")
    window.close()

    again = open_window(graph.location)
    again.window.resize(1280, 800)
    run(again, COUNTS)
    assert not again.bar.chart.plot.isVisible()
    again.choose("Chart")
    again.qtbot.wait(20)
    assert again.bar.chart.plot.height() == before + 70
    again.choose("Reset Panels")
    again.qtbot.wait(20)
    assert again.bar.chart.plot.height() == before


def test_a_floating_panel_gives_the_chart_its_height_back(grocer):
    grocer.window.findChild(QDockWidget, "time").setFloating(True)
    grocer.qtbot.wait(20)
    before, heights = grocer.bar.height(), []
    for _ in range(2):
        grocer.choose("Chart")
        grocer.qtbot.wait(20)
        heights.append(grocer.bar.height())
    assert heights[0] < heights[1] == before


def test_moving_the_axes_keeps_the_room_and_the_choices(grocer):
    plot = grocer.bar.chart.plot
    click_legend(grocer, 0)
    grocer.type_into(grocer.bar.pinned, "1990")
    assert (plot.isVisible(), legend(grocer), series_at(grocer, "2005-07")) == (True, [], {})
    grocer.type_into(grocer.bar.pinned, "now")
    assert list(series_at(grocer, "2005-07")) == [0]
    grocer.type_into(grocer.bar.playhead, "2005-07")
    grocer.choose("Swap the Axes")
    assert plot.drawing() is None
    grocer.wait()
    assert plot.drawing().chart.axis is Axis.TRANSACTION
    assert legend(grocer) == ["Pears: 40", "Apples: 30"]


def test_the_chart_follows_the_theme(grocer):
    for name in ("Light", "Dark"):
        grocer.choose(name)
        assert set(series_at(grocer, "2005-07")) == {0, 1}


def test_senate_seats_by_party_are_what_the_files_say(open_window, congress):
    rows = []
    for path in CONGRESS.glob("*.csv"):
        with path.open(encoding="utf-8", newline="") as stream:
            rows += [row for row in csv.DictReader(stream) if not row["transaction_to"]]
    user = open_window(congress.location)
    run(user, SEATS)
    for day in ("2014-06-01", "2019-06-01", "2023-06-01"):
        held = [row for row in rows if row["decision_from"] <= day < (row["decision_to"] or "9")]
        terms = {row["id"] for row in held if row["type"].replace(" ", "") == "SenateTerm"}
        parties = {row["id"]: row["name"] for row in held if row["type"] == "Party"}
        seats = Counter(
            parties[row["target"]]
            for row in held
            if row["type"] == "Affiliation" and row["source"] in terms
        )
        user.type_into(user.bar.playhead, day)
        assert seats.total() == 100
        assert sorted(legend(user)) == sorted(f"{party}: {n}" for party, n in seats.items())
