"""Changing the graph in the window, and importing through the wizard."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from PySide6.QtCore import Qt, QUrl

from compiler.temporal.intervals import format_intervals
from studio.model import lookout
from studio.ui.changing.dialog import ChangeDialog
from studio.ui.importing.wizard import ImportWizard
from tests.support.graphs import write_files
from tests.support.ontologies import HARBOUR, base
from tests.support.window import LEFT, lines_of

LENGTHS = "match (v: Vessel) return (v.name, v.length)"
EVERYTHING = "match (e) return e"


def elsewhere(work, *arguments, **options):
    with ThreadPoolExecutor() as pool:  # this thread has its event loop already
        return pool.submit(work, *arguments, **options).result()


@pytest.fixture
def user(graph, open_window):
    graph.load(
        ontology_json=HARBOUR,
        vessel_csv="id,name,length,valid_from\na,Ada,1,2000\n",
        port_csv="id,name\nk,Kiel\n",
    )
    user = open_window(graph.location)
    user.run(LENGTHS)
    return user


def select(user, *ids):
    graph = user.session.frame.scene.graph
    user.session.selection.select(int(graph.numbers[graph.ids.index(each)]) for each in ids)


def lengths(user):
    rows = user.session.answer.result.rows
    return sorted((row.value[1], format_intervals(row.during)) for row in rows)


def form_of(user):
    return user.dialog(ChangeDialog).form


def fill(form, **texts):
    for field, widget in form.properties.inputs.items():
        if field.name in texts:
            widget.setText(texts[field.name])


def test_an_edit_from_the_inspector_is_previewed_saved_logged_and_undone(user, graph):
    select(user, "a")
    stored = graph.dump()
    assert 'href="edit:length"' in user.docks.inspector.toHtml()
    user.docks.inspector.anchorClicked.emit(QUrl("edit:length"))
    form = form_of(user)
    user.qtbot.keyClicks(form.focusProxy(), "-5")
    assert "is not a valid `Metres`" in user.preview()[0]
    assert not user.dialog(ChangeDialog).save.isEnabled()
    fill(form, length="5")
    form.when.way.setCurrentText("It was recorded wrongly")
    form.when.interval.end.setText("2005")
    change = ["changed", "Ada (Vessel)", "2000-01-01 to 2005-01-01", "length: 1 → 5"]
    assert user.preview() == ("This will change 1 entity.", [change])
    assert graph.dump() == stored

    user.save("<b>measured</b> again")
    assert lengths(user) == [(1, "2005-01-01.."), (5, "2000-01-01..2005-01-01")]
    user.choose("Show the Log")
    log = user.docks.log
    user.until(lambda: lines_of(log.effect))
    assert lines_of(log.list)[0][2:] == ["Edit length of Ada", "<b>measured</b> again"]
    assert lines_of(log.effect) == [change]
    user.qtbot.mouseClick(log.undo, LEFT)
    assert user.preview()[1][0][-1] == "length: 5 → 1"
    user.save()
    assert lengths(user) == [(1, "2000-01-01..")]
    user.until(lambda: len(lines_of(log.list)) == 3)
    log.list.setCurrentItem(log.list.topLevelItem(1))
    user.qtbot.mouseClick(log.visit, LEFT)
    user.wait()
    assert len(lengths(user)) == 2


def test_an_interval_is_corrected_and_an_entity_archived(user):
    select(user, "a")
    user.choose("Correct Its Interval…")
    form_of(user).interval.start.setText("1990")
    form_of(user).interval.end.setText("2020")
    assert [line[::2] for line in user.preview()[1]] == [
        ["created", "1990-01-01 to 2000-01-01"],
        ["archived", "since 2020-01-01"],
    ]
    user.save()
    user.choose("Archive…")
    assert "it does not exist at" in user.preview()[0]
    form_of(user).when.instant.setText("2010")
    user.save()
    assert lengths(user) == [(1, "1990-01-01..2010-01-01")]
    user.choose("Undo My Last Change…")
    user.save()
    assert lengths(user) == [(1, "1990-01-01..2020-01-01")]


def test_an_entity_and_a_link_are_added(user, graph):
    user.run(EVERYTHING)
    user.choose("Add an Entity…")
    form = form_of(user)
    form.type.setCurrentText("Ferry")
    assert user.preview()[0] == "Fill in `name` and `seats`."
    fill(form, name="Bo", seats="12", tag='["x"]', afloat="true")
    form.id.setText("b")
    user.save()
    select(user, "k", "b")
    user.choose("Add a Link…")
    user.save()
    text = "match (f: Ferry) -[:DocksAt]-> (p) return (f.seats, f.tag, f.afloat, p.name)"
    assert user.expected(graph, text) == [[12, ["x"], True, "Kiel"]]


def test_a_query_writes_only_after_it_is_run_and_its_preview_is_saved(user, graph):
    stored = graph.dump()
    user.choose("Builder")
    user.write("match (v: Vessel) set v.length = (v.length ?? 0) + 1")
    user.qtbot.wait(700)
    user.session.tabs.step(1)
    user.choose("Run")
    assert user.preview()[1][0][-1] == "length: 1 → 2"
    assert graph.dump() == stored
    elsewhere(graph.write, "match (v: Vessel) set v.length = 10", "2001")
    user.save()
    message, [line] = user.preview()
    assert (message.startswith("Someone has written"), line[-1]) == (True, "length: 10 → 11")
    user.save()
    assert user.expected(graph, LENGTHS) == [["Ada", 11]]


def test_types_are_made_from_nothing_and_used(open_window, graph):
    user = open_window(graph.location)
    user.choose("New Type…")
    form = form_of(user)
    form.title.setText("Person")
    form.properties.add.click()
    title, holds, limits, *_ = form.properties.items[1][1]
    title.setText("Age")
    holds.setCurrentText("Whole Number")
    limits.setText("0..150")
    assert user.preview()[1] == [["new type", "Person, version 1", "", ""]]
    user.save()
    user.choose("New Link Type…")
    form_of(user).title.setText("Knows")
    user.save()
    for age in ("1.5", "151"):
        assert "`age`" in elsewhere(graph.refusal, f'create Person(name: "A", age: {age})')
    elsewhere(graph.write, 'create (:Person(name: "A", age: 3)) -[:Knows]-> (:Person(name: "B"))')
    user.run("match (a) -[:Knows]-> (b) return (a, b)")
    assert user.table()[0][:2] == ["A", "B"]


def test_a_new_version_leaves_the_old_entities_valid_and_reaches_the_subtypes(user, graph):
    user.docks.change_actions.new_version(base("Vessel"))
    form = form_of(user)
    assert user.preview()[0] == "Change something to make a new version."
    form.properties.add.click()
    title, *_, is_required = form.properties.items[-1][1]
    title.setText("Flag")
    is_required.setChecked(True)
    assert sorted(line[1] for line in user.preview()[1]) == [
        "Ferry, version 2",
        "Vessel, version 2",
    ]
    user.save()
    assert "requires `flag`" in elsewhere(graph.refusal, 'create Ferry(name: "F", seats: 1)')
    elsewhere(
        graph.write, "match (v: Vessel), (p: Port) set v.length = 2 create (v) -[:DocksAt]-> (p)"
    )
    assert "at most 1" in elsewhere(
        graph.refusal, "match (v: Vessel), (p: Port) create (v) -[:DocksAt]-> (p)"
    )
    assert user.expected(graph, "match (v: Vessel) return (v.length, v.flag)") == [[2, None]]


def test_anothers_write_is_noticed_and_taken_in_on_request(user, graph, monkeypatch):
    monkeypatch.setattr(lookout, "PAUSE", 0.05)
    user.choose("Refresh")
    user.wait()
    monkeypatch.setenv("HASHQL_AUTHOR", "Harbour Office")
    elsewhere(graph.write, 'match (v: Vessel) set v.name = "Bo"', "..", reason="renamed")
    user.until(lambda: user.notice)
    assert re.fullmatch("Harbour Office .* has changed this graph: renamed", user.notice)
    assert user.table()[0][0] == "Ada"
    user.qtbot.mouseClick(user.window.notice.offer, LEFT)
    user.wait()
    assert (user.notice, user.table()[0][0]) == ("", "Bo")


def test_the_wizard_maps_columns_changes_types_and_settles_what_is_ambiguous(
    open_window, graph, tmp_path
):
    files = {
        "staff_csv": "Staff\n\nNo;Name;Code;Since;Note\n1;Ann;10;03/04/2020;x\n",
        "old_csv": "",
    }
    user = open_window(graph.location)
    user.choose_with_file("Folder…", write_files(tmp_path / "in", files))
    wizard = user.wizard()
    assert not wizard.go.isEnabled()
    wizard.files.item(0).setCheckState(Qt.CheckState.Unchecked)
    wizard.files.setCurrentRow(1)
    assert "needs an `id` column" in user.wizard().outlook.toPlainText()
    assert wizard.spelling.boxes["separator"].currentText() == "Semicolon (detected)"
    assert [wizard.columns.item(2, n).text() for n in range(3)] == ["1", "Ann", "10"]
    assert wizard.columns.cellWidget(1, 2).currentText() == "Number"
    for row, column, text in (
        (0, 0, "Id"),
        (0, 3, "True from"),
        (0, 4, "Leave it out"),
        (1, 2, "Text"),
    ):
        user.wizard().columns.cellWidget(row, column).setCurrentText(text)
    assert "may have the day or the month first" in user.wizard().outlook.toPlainText()
    wizard.spelling.boxes["date_order"].setCurrentText("Day first")
    wizard.spelling.title.setText("Person")
    wizard.spelling.title.editingFinished.emit()
    assert "Person: name (text), code (text)" in user.wizard().outlook.toPlainText()
    assert not any(graph.dump().values())
    user.finish_import()
    found = elsewhere(graph.timed, "match (p: Person) return p.properties", decision="..")
    assert found == [({"name": "Ann", "code": "10"}, "2020-04-03..")]


def test_cancel_in_the_wizard_stops_the_import(open_window, graph, tmp_path):
    rows = "id\n" + "".join(f"{number}\n" for number in range(200_000))
    user = open_window(graph.location)
    user.choose_with_file("Folder…", write_files(tmp_path / "in", {"a_csv": rows}))
    wizard = user.wizard()
    wizard.go.click()
    user.until(lambda: wizard.progress.value() > 0)
    wizard.reject()
    user.wait()
    assert user.notice == "Stopped. Nothing was imported."
    assert not any(each.isVisible() for each in user.window.findChildren(ImportWizard))
    assert not any(graph.dump().values())
