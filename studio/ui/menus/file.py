"""The File menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from studio.model.opening import open_file
from studio.model.remembered import Recent
from studio.model.session import Session
from studio.ui.actions import add_action, add_remark, enable_while
from studio.ui.dialogs.graphs import GraphDialog
from studio.ui.docks import Docks
from studio.ui.exports import Scope
from studio.ui.file_actions import FileActions
from studio.ui.text import caption

_Keys = QKeySequence.StandardKey
_Item = TypeVar("_Item")


class FileMenu(NamedTuple):
    """What the toolbar shows too."""

    new: QAction
    import_: QMenu
    export: QMenu


def fill_file(
    menu: QMenu, window: QMainWindow, session: Session, docks: Docks, files: FileActions
) -> FileMenu:
    add = partial(add_action, menu)
    new = add("&New Query", docks.start_query, _Keys.New)
    add("&Open Query…", files.open_query, _Keys.Open)
    _follow(
        menu.addMenu("Open &Recent"),
        session.desk.files,
        lambda path: open_file(session, Path(path)),
    )
    add("&Save Query", lambda: files.save_query(session.document), _Keys.Save)
    add("Save Query &As…", lambda: files.save_query_as(session.document), "Ctrl+Shift+S")
    add("&Close Query", lambda: files.close_query(session.document), "Ctrl+W")
    add("Choose a &Data Folder…", files.choose_data_folder)
    docks.plot.export.clicked.connect(lambda: files.export_plot(docks.plot.picture()))
    docks.queries.closing_wanted.connect(files.close_query)
    menu.addSeparator()
    add("Open &Graph…", lambda: GraphDialog(window, session).open(), "Ctrl+Shift+O")
    _follow(menu.addMenu("Recen&t Graphs"), session.desk.graphs, session.open_address)
    home = add("Go to My &Workspace", lambda: session.open_graph(session.home))
    enable_while(
        home,
        lambda: not session.graph or session.graph.location != session.home,
        session.graph_changed,
    )
    menu.addSeparator()
    import_, export = menu.addMenu("&Import"), menu.addMenu("&Export")
    add_action(import_, "F&older…", files.import_folder, "Ctrl+Shift+I")
    add_action(import_, "&Files…", files.import_files, "Ctrl+I")
    _fill_export(export, session, docks, files)
    menu.addSeparator()
    add("&Quit", window.close, "Ctrl+Q")
    return FileMenu(new, import_, export)


def _fill_export(menu: QMenu, session: Session, docks: Docks, files: FileActions) -> None:
    add = partial(add_action, menu)
    add("This &Moment…", partial(files.export, Scope.MOMENT), "Ctrl+E")
    add("The Whole &Interval…", partial(files.export, Scope.INTERVAL))
    selection = add("The &Selection…", partial(files.export, Scope.SELECTION))
    menu.addSeparator()
    add("&Picture…", partial(files.export, Scope.MOMENT, ".png"), "Ctrl+Shift+E")
    add("&Copy Picture", files.copy_picture, "Ctrl+Alt+C")
    changes = add("List of C&hanges…", files.export_changes)
    changes.setIconText("Export…")
    docks.changes.export.setDefaultAction(changes)
    for action in set(menu.actions()) - {selection, changes}:
        enable_while(action, lambda: session.answer, session.answered)
    enable_while(
        selection,
        lambda: session.answer and session.selection.numbers,
        session.answered,
        session.selection.changed,
    )
    enable_while(
        changes, lambda: session.comparison.differences is not None, session.comparison.changed
    )


def _follow(menu: QMenu, recent: Recent[_Item], open_: Callable[[_Item], object]) -> None:
    def fill() -> None:
        for action in menu.actions():
            menu.removeAction(action)
            action.deleteLater()  # one of them may be what has led here
        for item in recent.items:
            add_action(menu, caption(str(item), 200), partial(open_, item))
        if not recent.items:
            add_remark(menu, "None yet")

    recent.changed.connect(fill)
    fill()
