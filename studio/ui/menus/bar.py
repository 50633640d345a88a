"""The menu bar."""

from functools import partial
from importlib.metadata import version

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from studio.model.examples import examples
from studio.model.opening import open_likeness
from studio.model.session import Session
from studio.model.theme import theme_names
from studio.model.timeline import Mode
from studio.ui.actions import add_action, enable_while
from studio.ui.appearance import SYSTEM, Appearance
from studio.ui.dialogs.gallery import Gallery
from studio.ui.dialogs.palette import Palette
from studio.ui.docks import Docks
from studio.ui.file_actions import FileActions
from studio.ui.menus.edit import fill_edit, fill_query
from studio.ui.menus.file import fill_file
from studio.ui.menus.graph import fill_graph
from studio.ui.menus.toolbar import add_toolbar
from studio.ui.text import caption


def add_menus(
    window: QMainWindow, session: Session, appearance: Appearance, docks: Docks, files: FileActions
) -> None:
    menu = window.menuBar().addMenu
    new, import_, export = fill_file(menu("&File"), window, session, docks, files)
    fill_edit(menu("&Edit"), session, docks)
    run, stop = fill_query(menu("&Query"), session)
    _fill_time(menu("&Time"), session, docks)
    fit = _fill_canvas(menu("&Canvas"), session, docks)
    fill_graph(menu("&Graph"), session, docks)
    _fill_view(menu("&View"), session, appearance, docks)
    gallery = _fill_examples(menu("E&xamples"), window, session, appearance)
    _fill_help(menu("&Help"), window)
    new.setIconText("New")
    gallery.setIconText("Examples")
    groups: list[dict[str, QAction | QMenu]] = [
        {"play": run, "stop": stop},
        {
            "plus": new,
            "vector-polyline": docks.toggle_of(docks.builder),
            "lightbulb-outline": gallery,
        },
        {"tray-arrow-down": import_, "export-variant": export},
        {"fit-to-screen-outline": fit},
    ]
    add_toolbar(window, appearance, groups, docks.canvas_controls)


def _fill_time(menu: QMenu, session: Session, docks: Docks) -> None:
    add, timeline = partial(add_action, menu), session.timeline
    add("&Play or Pause", lambda: timeline.set_playing(not timeline.playing), "Ctrl+P")
    add("P&revious Change", partial(timeline.step, False), "Ctrl+,")
    add("&Next Change", partial(timeline.step, True), "Ctrl+.")
    add("&Swap the Axes", lambda: timeline.choose_variable(timeline.variable.other), "Ctrl+T")
    menu.addMenu(docks.time_bar.speeds)
    menu.addSeparator()
    add("Show an &Instant", partial(timeline.choose_mode, Mode.INSTANT), "Ctrl+1")
    add("Show a &Window", partial(timeline.choose_mode, Mode.WINDOW), "Ctrl+2")
    add("&Compare Two Moments", partial(timeline.choose_mode, Mode.COMPARE), "Ctrl+3")
    menu.addSeparator()
    add("Show &All of Both Axes", timeline.unzoom)


def _fill_canvas(menu: QMenu, session: Session, docks: Docks) -> QAction:
    """It gives Fit."""
    add, canvas, selection = partial(add_action, menu), docks.canvas, session.selection

    def find_like() -> None:
        open_likeness(session)
        docks.bring_up(docks.builder)

    def find_by_label() -> None:
        docks.bring_up(canvas)
        docks.canvas_controls.search.setFocus()
        docks.canvas_controls.search.selectAll()

    def fill_legend() -> None:
        legend.clear()
        for kind, _ in session.frame.legend if session.frame else ():
            is_shown = kind not in session.stage.hidden
            add_action(
                legend, caption(kind.title), partial(session.stage.toggle, kind), checked=is_shown
            )

    for action in (
        add("Find &More Like This", find_like, "Ctrl+Shift+M"),
        add("&Expand Neighbours", lambda: session.asking.expand(selection.numbers), "Ctrl+Shift+N"),
        add("&Unpin", lambda: session.stage.unpin(selection.numbers)),
    ):
        enable_while(
            action,
            lambda: session.answer and selection.numbers,
            session.answered,
            selection.changed,
        )
    add("&Collapse Neighbours", session.asking.collapse)
    add("&Lay Out Again", session.stage.lay_out_again, "Ctrl+L")
    menu.addSeparator()
    legend = menu.addMenu("&Show or Hide")
    legend.aboutToShow.connect(fill_legend)
    enable_while(legend.menuAction(), lambda: session.answer, session.answered)
    add("Fin&d by Label", find_by_label, "Ctrl+Shift+L")
    fit = add("&Fit", canvas.fit, "Ctrl+0")
    add("Zoom &In", partial(canvas.zoom, 1.25), "Ctrl++", "Ctrl+=")
    add("Zoom &Out", partial(canvas.zoom, 0.8), "Ctrl+-")
    canvas.addActions(menu.actions())
    canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    return fit


def _fill_view(menu: QMenu, session: Session, appearance: Appearance, docks: Docks) -> None:
    def reset_panels() -> None:
        docks.arrange()
        docks.time_bar.chart.reset()

    add, themes, group = partial(add_action, menu), menu.addMenu("&Theme"), QActionGroup(menu)
    for name in (SYSTEM, *theme_names()):
        text, choose = f"&{name.replace('-', ' ').title()}", partial(appearance.choose, name)
        group.addAction(add_action(themes, text, choose, checked=name == appearance.name))
    menu.addSeparator()
    docks.toggle_of(docks.builder).setShortcut("Ctrl+B")
    menu.addActions(docks.toggles())
    menu.addAction(docks.time_bar.chart.toggle)
    add("&Reset Panels", reset_panels)
    menu.addSeparator()
    add("&Next Tab", partial(session.tabs.step, 1), "Ctrl+Tab", "Ctrl+PgDown")
    add("&Previous Tab", partial(session.tabs.step, -1), "Ctrl+Shift+Tab", "Ctrl+PgUp")
    for text, step, keys in (("Next Panel", 1, "F6"), ("Previous Panel", -1, "Shift+F6")):
        add(text, partial(docks.focus_next, step), keys)


def _fill_examples(
    menu: QMenu, window: QMainWindow, session: Session, appearance: Appearance
) -> QAction:
    gallery = add_action(
        menu, "&Gallery…", lambda: Gallery(window, appearance, session.show_example).open()
    )
    menu.addSeparator()
    for example in examples():
        add_action(menu, example.title, partial(session.show_example, example))
    return gallery


def _fill_help(menu: QMenu, window: QMainWindow) -> None:
    def tell() -> None:
        text = (
            f"HashQL Studio {version('hashql-studio')}\nFor graphs that change and get corrected."
        )
        box = QMessageBox(QMessageBox.Icon.NoIcon, "About", text, parent=window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

    add_action(menu, "All &Commands…", lambda: Palette(window).open(), "Ctrl+Shift+P", "Ctrl+K")
    add_action(menu, "&About", tell)
