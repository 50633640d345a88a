"""The Edit and Query menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from compiler.diagnostics.source import Syntax
from studio.model.session import Session
from studio.ui.actions import add_action, enable_while
from studio.ui.docks import Docks
from studio.ui.editor import commands
from studio.ui.editor.page import Page

_Keys = QKeySequence.StandardKey
_SYNTAXES = {Syntax.HQL: "Readable Syntax", Syntax.JEXPR: "J-Expr"}
_CLIPBOARD = {
    "Cu&t": _Keys.Cut,
    "&Copy": _Keys.Copy,
    "&Paste": _Keys.Paste,
    "Select &All": _Keys.SelectAll,
}


def fill_edit(menu: QMenu, session: Session, docks: Docks) -> None:
    add, queries = partial(add_action, menu), docks.queries

    def find(with_replacing: bool) -> None:
        docks.bring_up(queries)
        queries.find_bar.open(with_replacing)

    def in_editor(act: Callable[[Page], None]) -> None:
        docks.bring_up(queries)
        docks.editor.setFocus()
        act(queries.page)

    # A text field that has the focus takes these keys for itself first.
    add("&Undo", lambda: docks.editor.undo(), _Keys.Undo)
    add("&Redo", lambda: docks.editor.redo(), "Ctrl+Shift+Z", "Ctrl+Y")
    menu.addSeparator()
    for text, keys in _CLIPBOARD.items():
        shown = QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)
        add(f"{text}\t{shown}", partial(_press, queries, keys))
    menu.addSeparator()
    add("&Find…", partial(find, False), _Keys.Find)
    add("Find &Next", partial(queries.find_bar.go, True), "F3")
    add("Find Pre&vious", partial(queries.find_bar.go, False), "Shift+F3")
    add("Rep&lace…", partial(find, True), "Ctrl+H")
    menu.addSeparator()
    add("C&omplete", partial(in_editor, lambda page: page.completer.open()), "Ctrl+Space")
    add(
        "Show the &Signature",
        partial(in_editor, lambda page: page.hints.open_signature()),
        "Ctrl+Shift+Space",
    )
    add("Descri&be", partial(in_editor, lambda page: page.hints.describe_at_cursor()), "F1")
    queries.commands = [
        add(
            "Go to &Definition",
            lambda: commands.go_to_definition(
                session, docks.editor.offset, queries.reveal, docks.show_type
            ),
            "F12",
        ),
        add("R&ename…", lambda: commands.rename(queries, session, docks.editor.offset), "F2"),
        add(
            "&Quick Fix…",
            partial(in_editor, lambda page: commands.offer_fixes(page.editor, session)),
            "Alt+Return",
        ),
        add("Toggle Co&mment", lambda: docks.editor.toggle_comment(), "Ctrl+/"),
    ]


def _press(anywhere: QWidget, keys: QKeySequence.StandardKey) -> None:
    """The widget with the focus knows best what these keys mean, so it is handed them."""
    if not (focus := anywhere.window().focusWidget()):
        return
    sequence = QKeySequence(keys)
    if own := [each for each in focus.actions() if each.shortcut() == sequence]:
        own[0].trigger()
    else:
        pressed = sequence[0]  # type: ignore[index]
        QApplication.sendEvent(
            focus, QKeyEvent(QEvent.Type.KeyPress, pressed.key(), pressed.keyboardModifiers())
        )


def fill_query(menu: QMenu, session: Session) -> tuple[QAction, QAction]:
    """It gives Run and Stop."""
    add, assistant, tabs = partial(add_action, menu), session.assistant, session.tabs

    def toggle_refreshing() -> None:
        session.refreshes = not session.refreshes

    run, stop = (
        add("&Run", session.run, "Ctrl+Return", "Ctrl+Enter", "F5"),
        add("&Stop", session.stop, "Esc"),
    )
    enable_while(stop, lambda: session.activity, session.activity_changed)
    add("Run While &Building", toggle_refreshing, checked=session.refreshes)
    menu.addSeparator()
    add("&Format", assistant.format, "Ctrl+Shift+F")
    for syntax, name in _SYNTAXES.items():
        add(f"Convert to {name}", partial(assistant.format, syntax))
    menu.addSeparator()

    def read_as(syntax: Syntax) -> None:
        tabs.current.read_as(syntax)

    group = QActionGroup(menu)
    readings = {
        syntax: group.addAction(
            add(f"Treat as {name}", partial(read_as, syntax), checked=syntax is tabs.current.syntax)
        )
        for syntax, name in {**_SYNTAXES, Syntax.QUIRREL: "Quirrel"}.items()
    }
    tabs.syntax_changed.connect(lambda: readings[tabs.current.syntax].setChecked(True))
    return run, stop
