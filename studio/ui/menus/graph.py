"""The Graph menu."""

from functools import partial

from PySide6.QtWidgets import QMenu

from studio.model.session import Session
from studio.ui.actions import add_action, enable_while
from studio.ui.docks import Docks


def fill_graph(menu: QMenu, session: Session, docks: Docks) -> None:
    add, changes, selection = partial(add_action, menu), docks.change_actions, session.selection
    with_graph = [
        add("Add an &Entity…", changes.add_entity, "Ctrl+Shift+A"),
        add("Add a &Link…", changes.add_link, "Ctrl+Shift+K"),
    ]
    with_one = [
        add("Edit the &Selected…", changes.edit, "Ctrl+Shift+D"),
        add("&Correct Its Interval…", changes.correct_interval),
    ]
    archive = add("&Archive…", changes.archive)
    menu.addSeparator()
    with_graph += [
        add("New &Type…", partial(changes.new_type, False)),
        add("New Lin&k Type…", partial(changes.new_type, True)),
    ]
    menu.addSeparator()
    with_graph += [
        add("&Undo My Last Change…", session.undo_last, "Ctrl+Alt+Z"),
        add("Show the Lo&g", partial(docks.bring_up, docks.log)),
        add("&Refresh", session.renew, "Ctrl+R"),
    ]
    for action in with_graph:
        enable_while(action, lambda: session.graph, session.graph_changed)
    signals = (session.answered, selection.changed)
    for action in with_one:
        enable_while(action, lambda: session.answer and len(selection.numbers) == 1, *signals)
    enable_while(archive, lambda: session.answer and selection.numbers, *signals)
    docks.canvas.addActions([menu.addSeparator(), *with_graph[:2], *with_one, archive])
