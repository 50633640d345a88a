import csv
import time

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from compiler.temporal.axes import Axis
from compiler.temporal.instants import DAY, MINUTE, parse_instant
from studio.engine.engine import Engine

LEDGER = """id,name,rent,valid_from,valid_to,transaction_from,transaction_to
a,Attic,100,2000,,2001,2005
a,Attic,150,2000,2010,2005,
b,Barn,70,2002,2004,2003,
c,Cellar,20,2006,,2007,
"""


@pytest.fixture
def ledger(open_window, graph):
    graph.load(room_csv=LEDGER)
    user = open_window(graph.location)
    user.run("match (r: Room) return (name: r.name, rent: r.rent)")
    user.type_into(user.bar.playhead, "2003")
    return user


def rents(user):
    user.wait()
    return {name: int(rent) for name, rent, _ in user.table()}


def test_no_query_runs_between_two_changes_or_for_a_known_answer(ledger, monkeypatch):
    runs, run = [], Engine.run
    monkeypatch.setattr(Engine, "run", lambda *a, **k: runs.append(1) or run(*a, **k))
    seen = []
    for when in ("2001-02", "2002-12", "2003", "2004-12", "2005", "2002", "2020"):
        ledger.session.timeline.drag(Axis.TRANSACTION, parse_instant(when))
        seen.append((sum(rents(ledger).values()), len(runs)))
        assert ledger.session.answer.result.axes.transaction == parse_instant(when)
    assert seen == [(100, 1), (100, 1), (170, 2), (170, 2), (220, 3), (100, 3), (220, 3)]


def test_the_bar_counts_changes_and_zooms_to_seconds(ledger):
    track = ledger.bar.playhead_track
    assert (track.histogram() > 0).sum() == 5
    none = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase

    def scroll(notches):
        point = QPointF(track.x_of(parse_instant("2003")), 10)
        wheel = QWheelEvent(point, point, QPoint(), QPoint(0, 120 * notches), *none, False)
        QApplication.sendEvent(track, wheel)
        return [label for _, label in track.scale.ticks()]

    assert {"1 Jan", "00:00:01"} <= set(scroll(45))
    ledger.choose("Next Change")
    assert track.scale.extent.contains(parse_instant("2004"))
    assert track.scale.extent.end - track.scale.extent.start < MINUTE
    ledger.choose("Show All of Both Axes")
    assert {"2100", "2200"} <= set(scroll(-7))


def test_swapping_there_and_back_at_once_keeps_the_changes(ledger):
    ledger.choose("Swap the Axes")
    ledger.choose("Swap the Axes")
    assert ledger.session.activity is None
    assert (ledger.bar.playhead_track.histogram() > 0).sum() == 5


def test_a_chosen_speed(ledger):
    ledger.choose("One Week a Second")
    ledger.session.timeline.advance(2)
    assert ledger.session.timeline.instant(Axis.DECISION) == parse_instant("2003") + 14 * DAY


def test_a_window_slides_with_the_playhead(ledger):
    ledger.type_into(ledger.bar.playhead, "2007")
    ledger.choose("Show a Window")
    ledger.type_into(ledger.bar.earlier, "2003")
    assert ledger.bar.sentence.text() == (
        "True at some time from 1 January 2003 until 1 January 2007, as believed now"
    )
    assert set(ledger.nodes()) == set(rents(ledger)) == {"Attic", "Barn", "Cellar"}
    ledger.type_into(ledger.bar.playhead, "2009")
    assert set(ledger.nodes()) == {"Attic", "Cellar"}
    list(ledger.drag(ledger.bar.playhead_track, "2005", "2003"))
    assert (len(ledger.nodes()), ledger.bar.playhead.text()) == (3, "2009-01-01")


def test_comparing_on_either_axis(ledger, tmp_path):
    theme, comparison = ledger.window.appearance.theme, ledger.session.comparison
    ledger.choose("Compare Two Moments")
    ledger.type_into(ledger.bar.earlier, "2003")
    ledger.type_into(ledger.bar.playhead, "2008")
    colours = {label: ledger.colour_at(place) for label, place in ledger.nodes().items()}
    assert colours == {"Attic": theme.faint, "Cellar": theme.changes[0], "Barn": theme.changes[1]}

    ledger.choose("Swap the Axes")
    ledger.wait()
    ledger.type_into(ledger.bar.earlier, "2002")
    assert ledger.colour_at(ledger.nodes()["Attic"]) == theme.changes[2]
    ledger.until(lambda: not comparison.slot.busy)
    assert ledger.docks.changes.table.model().index(0, 4).data() == "150"
    ledger.choose_with_file("List of Changes…", tmp_path / "changes.csv")
    ledger.wait()
    assert list(csv.reader((tmp_path / "changes.csv").read_text().splitlines()))[1:] == [
        ["changed", "Attic", "rent", "100", "150", "Room", "a"],
        ["added", "Cellar", "", "", "", "Room", "c"],
    ]


def test_the_plane_explains_corrections_and_drags_both_axes(ledger):
    plane, watch = ledger.docks.plane, ledger.session.plane

    def point(*times):
        return plane.plot.point(*map(parse_instant, times))

    ledger.until(lambda: watch.revisions and not watch.slot.busy)
    assert plane.describe(point("2000", "2005")) == (
        "Corrected on 1 January 2005:\na change on 1 January 2000\nto Attic"
    )
    ledger.click_canvas(ledger.nodes()["Attic"])
    ledger.until(lambda: watch.beliefs)
    assert "rent: 100 → 150" in plane.describe(point("2005", "2010"))
    assert plane.describe(point("2015", "2010")).startswith("Withdrawn on 1 January 2005")
    image = plane.grab().toImage()
    inside, outside = (point(year, "2012").toPoint() for year in ("2007", "2017"))
    assert image.pixelColor(inside) != image.pixelColor(outside)
    ledger.pull(plane, point("2003", "2020").toPoint(), point("2015", "2004").toPoint())
    assert rents(ledger) == {"Attic": 100}


@pytest.fixture(params=["Pacific/Kiritimati", "America/New_York"])
def zone(request, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", request.param)
        patch.setenv("PGTZ", request.param)
        time.tzset()
        yield
    time.tzset()


def test_dates_read_the_same_in_every_zone(zone, open_window, graph):
    # The third is an hour that New York's clocks skipped.
    times = {
        "0001-01-01": "1 January 1",
        "1953-07-04": "4 July 1953",
        "2021-03-14T02:30:00Z": "14 March 2021, 02:30:00 UTC",
        "9999-12-31": "31 December 9999",
    }
    graph.load(day_csv="id,valid_from\n" + "".join(f"{each},{each}\n" for each in times))
    user = open_window(graph.location)
    user.type_into(user.bar.playhead, "0001")
    for text, words in times.items():
        assert user.bar.playhead.text() == text
        assert user.bar.sentence.text() == f"True on {words}, as believed now"
        assert user.table()[-1] == [text, f"{text} .."]
        for mode in ("Show a Window", "Compare Two Moments", "Show an Instant"):
            user.choose(mode)
            user.window.grab()
        user.choose("Next Change")
