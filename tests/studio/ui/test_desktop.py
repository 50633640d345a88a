"""A window that is kept open: tabs, files, graphs, keys, and what outlasts it."""

import random
import subprocess
import sys
import textwrap

import keyring
import psycopg
import pytest
from keyring.backend import KeyringBackend
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QAccessible, QAction, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QDockWidget, QMessageBox, QWidget

from studio.model.examples import examples
from studio.model.timeline import Mode
from studio.model.workspaces import Standard
from studio.store.server.cluster import Cluster
from studio.store.server.lease import Lease
from tests.support.building import Hand
from tests.support.graphs import write_files
from tests.support.pointer import LEFT, PLAIN, at, at_item

COMPANIES = "match (c: Company) return c.name"
_Answer = QMessageBox.StandardButton


def test_each_tab_has_its_text_its_undo_and_its_moment(hand, user, tmp_path):
    user.run(COMPANIES)
    user.type_into(user.bar.playhead, "2015")
    (tmp_path / "a&b.hql").write_text("1 + 1")
    user.choose_with_file("Open Query…", tmp_path / "a&b.hql")
    user.type_into(user.bar.playhead, "2020")
    user.choose("Undo")
    assert (user.tabs(), user.table()[0][0]) == (["Query •", "a&&b.hql"], "2")
    bar = user.docks.queries.bar
    hand.click(at(bar, bar.tabRect(0).center()))
    user.wait()
    assert (hand.text, len(user.table()), user.bar.playhead.text()) == (COMPANIES, 4, "2015-01-01")

    for answer, left in ((_Answer.Cancel, 2), (_Answer.Discard, 1)):
        user.press("Ctrl+W")
        hand.dialog().button(answer).click()
        assert len(user.tabs()) == left
    user.write("2 + 2")
    user.press("Ctrl+W")
    hand.dialog().button(_Answer.Save).click()
    assert (user.tabs(), (tmp_path / "a&b.hql").read_text()) == (["Query"], "2 + 2")
    user.qtbot.wait(10)
    user.choose(str(tmp_path / "ab.hql"))  # among the recent files
    assert hand.text == "2 + 2"


def test_the_history_brings_back_a_query_with_its_time_settings(hand, user, open_window, example):
    user.type_into(user.bar.pinned, "2020")
    user.choose("Show a Window")
    settings = user.session.timeline.settings
    for text in (COMPANIES, COMPANIES, "1 +", "1 + 1"):
        user.run(text)
        if text == "1 +":
            user.type_into(user.bar.pinned, "now")
    user.close()
    hand = Hand(user := open_window(example.location))
    history = user.docks.history
    user.docks.bring_up(history)
    assert history.list.count() == 2
    assert history.list.item(1).text() == f"{COMPANIES}\nTrue now, as believed on 1 January 2020"
    hand.double_click(at_item(history.list, history.list.item(1)))
    user.wait()
    restored = user.session.timeline.settings
    assert (hand.text, restored.transaction, restored.mode) == (
        COMPANIES,
        settings.transaction,
        Mode.WINDOW,
    )


def test_the_palette_and_the_gallery(hand, user):
    user.press("Ctrl+Shift+P")
    user.qtbot.keyClicks(hand.dialog().search, "examples gal")
    user.press("Return")
    assert hand.dialog().about.text() == examples()[0].about != ""
    user.press("Down", "Return")
    user.wait()
    assert (hand.text, user.bar.playhead.text()) == (examples()[1].text, "2024-12-12")
    assert user.session.graph.is_example
    user.choose("Go to My Workspace")
    user.wait()
    assert not user.session.graph.is_example


def drop(user, *paths):
    data, copy = QMimeData(), Qt.DropAction.CopyAction
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    window, point = at(user.docks.editor.viewport())
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(point), copy, data, LEFT, PLAIN))
    QApplication.sendEvent(window, QDropEvent(QPointF(point), copy, data, LEFT, PLAIN))


def test_dropped_queries_open_and_dropped_data_asks_first(open_window, graph, tmp_path):
    folder = write_files(
        tmp_path / "in", {"a_hql": "1", "b_json": '{"#literal": 2}', "ship_csv": "id\nx\n"}
    )
    hand = Hand(user := open_window(graph.location))
    drop(user, *sorted(folder.iterdir()))
    assert (user.tabs(), hand.text) == (["a.hql", "b.json"], '{"#literal": 2}')
    user.finish_import()
    assert user.notice.startswith("Imported 1 version")


def test_a_workspace_is_created_in_the_dialog_and_is_there_next_time(
    hand, user, open_window, tmp_path
):
    (tmp_path / "file").touch()
    user.choose("Open Graph…")
    dialog = hand.dialog()
    user.type_into(dialog.workspace.folder, str(tmp_path / "file"))
    assert "it is not a folder" in dialog.message.text()
    dialog.workspace.folder.setText(str(tmp_path / "Zoë's"))
    assert dialog.go.text() == "Create"
    dialog.go.click()
    user.wait()
    assert "Zoë's" in user.window.windowTitle()
    user.close()
    assert open_window(Standard.DEFAULT).session.graph.title == "Zoë's"


class Vault(KeyringBackend):
    """Stands in for the system's keyring, which a test must not write to."""

    priority = 1

    def __init__(self):
        super().__init__()
        self.secrets = {}

    def get_password(self, service, name):
        return self.secrets.get((service, name))

    def set_password(self, service, name, password):
        self.secrets[service, name] = password


@pytest.fixture(scope="module")
def guarded_server(tmp_path_factory):
    """On this machine's loopback address, where it wants a password."""
    lease = Lease(Cluster(tmp_path_factory.mktemp("guarded") / "postgres", use_tcp=True))
    parameters = lease.acquire()
    with psycopg.connect(**parameters, autocommit=True) as connection:
        connection.execute("CREATE ROLE ada LOGIN SUPERUSER PASSWORD 'op3n ''sesame'")
    yield parameters
    lease.release()


@pytest.mark.parametrize("is_secure", [True, False])
def test_a_password_goes_to_the_keyring_and_to_no_file(
    hand, user, open_window, guarded_server, home, monkeypatch, caplog, is_secure
):
    vault = Vault()
    vault.priority = 1 if is_secure else 0.5
    monkeypatch.setattr(keyring, "get_keyring", lambda: vault)
    user.choose("Open Graph…")
    dialog = hand.dialog()
    dialog.pages.setCurrentWidget(page := dialog.server)
    page.host.setText(guarded_server["host"])
    page.port.setValue(int(guarded_server["port"]))
    page.database.setText(guarded_server["dbname"])
    page.user.setText("ada")
    user.type_into(page.password, "wrong sesame")
    assert "password authentication failed" in dialog.message.text()
    assert vault.secrets == {}
    user.type_into(page.password, "op3n 'sesame")
    assert list(vault.secrets.values()) == ["op3n 'sesame"] * is_secure
    assert ("only until this window closes" in user.notice) != is_secure
    user.run("entities() |> count")
    user.close()
    written = b"".join(path.read_bytes() for path in home.rglob("*") if path.is_file())
    assert (b'"ada"' in written, b"sesame" in written, "sesame" in caplog.text) == (
        True,
        False,
        False,
    )
    again = open_window(Standard.DEFAULT)
    assert (again.session.graph is not None, "password" in again.notice) == (
        is_secure,
        not is_secure,
    )


KILLED = """
    import asyncio, os, signal, sys
    from PySide6.QtCore import QTimer
    from studio.model.launch import Launch
    from studio.store.store import Server
    from studio.ui import application, window
    from compiler.temporal.axes import Axis, Period

    def work(self, start=window.Window.start):
        start(self, Launch())
        self.docks.editor.insertPlainText("match (first")
        self.docks.start_query()
        self.docks.editor.insertPlainText("match (c: Company) return c.name // 🏠")
        self.session.timeline.set_period(Period(10**15, 2 * 10**15))
        self.session.timeline.set_time(Axis.TRANSACTION, 16 * 10**14)
        self.docks.toggle_of(self.docks.problems).trigger()
        self.appearance.choose("dark")
        QTimer.singleShot(2500, lambda: os.kill(os.getpid(), signal.SIGKILL))

    window.Window.start = lambda self, launch: work(self)
    application.run_studio(Server(sys.argv[1]), Launch())
"""


def test_tabs_panels_and_time_survive_a_kill(open_window, example):
    killed = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(KILLED), example.url], timeout=100
    )
    assert killed.returncode == -9
    user = open_window(example.location)
    assert [each.text for each in user.session.tabs.documents] == [
        "match (first",
        f"{COMPANIES} // 🏠",
    ]
    time = user.session.timeline.settings
    assert (time.start, time.end, time.transaction) == (10**15, 2 * 10**15, 16 * 10**14)
    assert (user.docks.problems.isVisible(), user.docks.builder.isVisible()) == (False, True)
    assert (user.window.appearance.name, len(user.table())) == ("dark", 4)


def test_two_windows_lose_nothing_of_each_other(open_window, example):
    windows = {text: open_window(example.location) for text in ("first", "second")}
    for text, user in windows.items():
        user.write(text)
        user.close()
    for _ in range(2):
        user = open_window(example.location)
        assert [each.text for each in user.session.tabs.documents] == [*windows]
        user.close()


@pytest.mark.parametrize("content", [b'{"format": 1, "tabs": [{"te', b"\xff", b'{"format": 2}'])
def test_a_desk_that_cannot_be_read_is_put_aside(open_window, example, home, content):
    (home / "desks").mkdir(parents=True)
    (home / "desks" / "1.json").write_bytes(content)
    user = open_window(example.location)
    assert ("Cannot read" in user.notice, bool(user.table())) == (True, True)
    assert [each.read_bytes() for each in home.glob("desks/*.unread")] == [content]


def unnamed(top):
    def name_of(widget):
        return QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)

    def is_inner(widget):
        """Such as the text of a spin box, which is named by what holds it."""
        return widget.focusProxy() is not None

    return [
        (each, each.parent(), each.objectName())
        for each in top.findChildren(QWidget)
        if each.isVisible() and not is_inner(each) and not name_of(each)
        if each.focusPolicy() & Qt.FocusPolicy.TabFocus or isinstance(each, QAbstractButton)
    ]


def test_every_panel_is_reached_by_key_has_names_and_fits_a_small_screen(hand, user):
    hand.start(
        'match (p: Person) -[t: Tenancy]-> () where t.rent > input("a", Number, 1) return t.rent'
    )
    user.choose("Replace…")
    user.until(lambda: user.docks.inputs.isVisible() and user.session.answer)
    user.window.resize(1280, 720 - 40)
    docks, reached = user.window.findChildren(QDockWidget), []
    for _ in docks:
        user.press("F6")
        user.qtbot.wait(10)
        reached += [dock for dock in docks if dock.isAncestorOf(QApplication.focusWidget())]
        assert unnamed(user.window) == []
        assert (user.window.width(), user.window.height()) == (1280, 680)
    assert set(reached) == set(docks)
    for opening in ("Open Graph…", "Gallery…", "All Commands…"):
        user.choose(opening)
        dialog = hand.dialog()
        assert (unnamed(dialog), dialog.height() < 680) == ([], True)
        dialog.reject()
    keys = [
        key.toString()
        for each in user.window.findChildren(QAction)
        for key in each.shortcuts()
        if each.shortcutContext() is Qt.ShortcutContext.WindowShortcut
    ]
    assert len(keys) == len(set(keys)) > 40


def test_the_window_loads_without_the_slow_libraries():
    code = "import sys, studio.cli.main, studio.ui.application; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert {"scipy", "numba", "qtpy", "keyring", "pygls", "PySide6"} & {*loaded.stdout.split()} == {
        "PySide6"
    }


def test_the_table_and_the_canvas_work_by_keyboard(hand, user):
    user.run(COMPANIES)
    table, names = user.docks.results.table, [row[0] for row in user.table()]
    table.setFocus()
    table.setCurrentIndex(table.model().index(0, 0))
    for expected in (sorted(names), sorted(names, reverse=True), names):
        user.press("Space")
        user.wait()
        assert [row[0] for row in user.table()] == expected
    before = user.nodes()["Musterwohnen AG"]
    user.docks.canvas.setFocus()
    user.press("Left")
    assert user.nodes()["Musterwohnen AG"] == before + QPoint(60, 0)
    user.press("Alt+C", "S", "Return")
    assert user.nodes() == {}


def test_hurried_switches_end_on_the_graph_of_the_last_tab(open_window, graph):
    graph.load(ship_csv="id,name\na,Anna\n")
    user, chance = open_window(graph.location), random.Random(1)
    user.run("match (s: Ship) return s.name")
    user.choose(examples()[1].title)
    for _ in range(21):
        user.choose("Next Tab")
        user.qtbot.wait(chance.choice([1, 5, 40]))
    user.wait()
    assert (user.table(), user.notice) == ([["Anna", "always"]], "")
    user.choose("Next Tab")
    user.wait()
    assert (user.session.graph.is_example, len(user.table())) == (True, 4)
