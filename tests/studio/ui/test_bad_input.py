"""One clear message. The window stays up, and the text in the editor stays."""

import threading

import pytest
from PySide6.QtCore import Qt

from studio.engine import query
from studio.locations import EXAMPLE_GRAPH
from studio.store.store import Server
from studio.store.workspace import Workspace
from tests.support.graphs import write_files
from tests.support.processes import BUSY_BACKENDS, ENDLESS, is_querying, kill_servers

COMPANIES = "match (c: Company) return c.name"


def assert_told(user, message, text):
    assert message in user.notice
    assert user.window.isVisible()
    assert user.docks.editor.toPlainText() == text


def test_a_syntax_error_keeps_the_last_answer(user):
    user.run(COMPANIES)
    user.run("match (c: Company return c")
    assert_told(user, "At 1:19: expected `)`, found `return`", "match (c: Company return c")
    assert len(user.table()) == 4
    user.run(COMPANIES)
    assert user.notice == ""


def test_a_missing_file(open_window, example, tmp_path):
    user = open_window(example.location, tmp_path / "gone.hql")
    assert "gone.hql: no such file" in user.notice
    user.write(COMPANIES)
    user.session.import_paths([tmp_path / "gone.csv"])
    user.wait()
    assert_told(user, "gone.csv: no such file", COMPANIES)


def test_a_refused_import(user, tmp_path):
    user.run(COMPANIES)
    user.choose_with_file(
        "Files…", write_files(tmp_path, {"company_csv": "id,name\nx,X\n"}) / "company.csv"
    )
    wizard = user.wizard()
    assert "company.csv:2: `Company` requires `founded`" in wizard.outlook.toPlainText()
    wizard.reject()
    assert user.docks.editor.toPlainText() == COMPANIES
    assert len(user.table()) == 4


def test_an_unreachable_database_can_be_tried_again(open_window, graph):
    name = graph.location.parameters()["dbname"]
    user = open_window(Server(f"{graph.url} dbname={name}_later"))
    user.write("match (a return a")
    user.until(user.problems)
    user.run("match (a) return a")
    assert_told(user, f"Cannot connect to the database {name}_later", "match (a) return a")
    graph.sql(f"CREATE DATABASE {name}_later")
    user.run("match (a) return a")
    assert (user.notice, user.session.answer.result.rows) == ("", [])


def test_an_unwritable_export_path(user, tmp_path):
    user.run(COMPANIES)
    for action, suffix in (
        ("Picture…", "png"),
        ("This Moment…", "graphml"),
    ):
        (tmp_path / f"link.{suffix}").symlink_to(tmp_path / "gone" / f"out.{suffix}")
        user.choose_with_file(action, tmp_path / f"link.{suffix}")
        user.wait()
        assert_told(user, f"Cannot write {tmp_path}/link.{suffix}", COMPANIES)


def test_a_time_that_cannot_be_read_stays_in_its_field(user):
    user.type_into(user.bar.pinned, "last week")
    assert user.bar.pinned.text() == "last week"
    assert "`last week` is not a time" in user.bar.sentence.text()
    user.type_into(user.bar.pinned, "2020")
    assert user.bar.sentence.text().endswith("as believed on 1 January 2020")


@pytest.mark.parametrize("how", ["stop", "run another", "close"])
def test_a_long_query_blocks_nothing_and_ends_on_the_server(user, example, how):
    user.write(ENDLESS)
    user.choose("Run")
    user.until(lambda: example.sql(BUSY_BACKENDS))
    user.write("match (p: Persn) return p")
    user.until(lambda: "Persn" in "".join(user.problems()))
    assert example.sql(BUSY_BACKENDS)
    if how == "stop":
        user.qtbot.keyClick(user.docks.editor, Qt.Key.Key_Escape)
        assert user.window.statusBar().currentMessage().startswith("Stopped.")
        assert user.session.activity is None
    elif how == "close":
        user.close()
    else:
        user.run(COMPANIES)
        assert len(user.table()) == 4
    user.until(lambda: not example.sql(BUSY_BACKENDS))


def test_compiling_happens_off_the_qt_thread(user, monkeypatch):
    threads, compile_query = [], query.compile_query
    monkeypatch.setattr(
        query,
        "compile_query",
        lambda *given: threads.append(threading.current_thread()) or compile_query(*given),
    )
    user.run(COMPANIES)
    assert threads
    assert threading.main_thread() not in threads


def test_stopping_an_import_leaves_the_workspace_empty(open_window, graph):
    user = open_window(graph.location)
    assert "This workspace is empty" in user.docks.canvas.hint()
    user.session.import_paths([EXAMPLE_GRAPH])
    user.choose("Stop")
    user.wait()
    assert user.notice == "Stopped. Nothing was imported."
    assert not any(graph.dump().values())


def test_a_server_that_dies_in_mid_query_restarts_on_the_next_run(open_window, tmp_path):
    user = open_window(Workspace(tmp_path / "workspace"))
    user.session.import_paths([EXAMPLE_GRAPH])
    user.wait()
    user.write(ENDLESS)
    user.choose("Run")
    user.until(lambda: is_querying(tmp_path))
    kill_servers(tmp_path)
    user.wait()
    assert_told(user, "Lost the connection", ENDLESS)
    user.run(COMPANIES)
    assert (user.notice, len(user.table())) == ("", 4)
