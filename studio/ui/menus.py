"""The menu bar and the toolbar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from compiler.diagnostics.source import Syntax
from studio.model.examples import examples
from studio.model.session import Session
from studio.model.theme import theme_names
from studio.model.timeline import Mode
from studio.ui.appearance import SYSTEM, Appearance
from studio.ui.docks import Docks
from studio.ui.exports import Scope
from studio.ui.file_actions import FileActions

_Keys = QKeySequence.StandardKey
_SYNTAXES = {Syntax.HQL: "Readable Syntax", Syntax.JEXPR: "J-Expr"}


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        appearance: Appearance,
        docks: Docks,
        files: FileActions,
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._appearance = window, session, appearance
        self._docks, self._files = docks, files
        self._syntaxes: dict[Syntax, QAction] = {}
        self._for_selection: list[QAction] = []
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_query(bar.addMenu("&Query"))
        self._fill_time(bar.addMenu("&Time"))
        self._fill_canvas(bar.addMenu("&Canvas"))
        self._fill_view(bar.addMenu("&View"))
        self._fill_examples(bar.addMenu("E&xamples"))
        self._add_toolbar()
        session.activity_changed.connect(self._enable)
        session.answered.connect(self._enable)
        session.selection.changed.connect(self._enable)
        session.comparison.changed.connect(self._enable)
        self._enable()

    def _add(
        self,
        menu: QMenu,
        text: str,
        act: Callable[[], object],
        *keys: str | QKeySequence.StandardKey,
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        # `triggered` would hand its argument to any callable that can take one.
        action.triggered.connect(lambda: act())
        if keys:
            shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} ({shortcut})")
        return action

    def _fill_file(self, menu: QMenu) -> None:
        files, session = self._files, self._session
        self._add(menu, "&Open Query…", files.open_query, _Keys.Open)
        self._add(menu, "&Save Query", files.save_query, _Keys.Save)
        self._add(menu, "Save Query &As…", files.save_query_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._import = menu.addMenu("&Import")
        self._add(self._import, "F&older…", files.import_folder, "Ctrl+Shift+I")
        self._add(self._import, "&Files…", files.import_files, "Ctrl+I")
        self._export = menu.addMenu("&Export")
        export, add = self._export, partial(self._add, self._export)
        add("This &Moment…", partial(files.export, Scope.MOMENT), "Ctrl+E")
        add("The Whole &Interval…", partial(files.export, Scope.INTERVAL))
        self._for_selection.append(add("The &Selection…", partial(files.export, Scope.SELECTION)))
        export.addSeparator()
        add("&Picture…", partial(files.export, Scope.MOMENT, ".png"), "Ctrl+Shift+E")
        add("&Copy Picture", files.copy_picture, "Ctrl+Alt+C")
        self._changes = add("List of C&hanges…", files.export_changes)
        self._changes.setIconText("Export…")
        self._docks.changes.export.setDefaultAction(self._changes)
        menu.addSeparator()
        self._home = self._add(
            menu, "Go to My &Workspace", partial(session.open_graph, session.home)
        )
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _fill_edit(self, menu: QMenu) -> None:
        # A text field that has the focus takes these keys for itself first.
        self._add(menu, "&Undo", self._docks.editor.undo, _Keys.Undo)
        self._add(menu, "&Redo", self._docks.editor.redo, _Keys.Redo)

    def _fill_query(self, menu: QMenu) -> None:
        self._run = self._add(menu, "&Run", self._session.run, "Ctrl+Return", "Ctrl+Enter", "F5")
        self._stop = self._add(menu, "&Stop", self._session.stop, "Esc")
        menu.addSeparator()
        document = self._session.document
        self._add(menu, "&Format", self._session.format, "Ctrl+Shift+F")
        for syntax, name in _SYNTAXES.items():
            self._add(menu, f"Convert to &{name}", partial(self._session.format, syntax))
        menu.addSeparator()
        group = QActionGroup(self)
        for syntax, name in _SYNTAXES.items():
            self._syntaxes[syntax] = group.addAction(
                self._add(menu, f"Treat as {name}", partial(document.read_as, syntax))
            )
            self._syntaxes[syntax].setCheckable(True)
        document.syntax_changed.connect(self._show_syntax)
        self._show_syntax()

    def _show_syntax(self) -> None:
        self._syntaxes[self._session.document.syntax].setChecked(True)

    def _fill_time(self, menu: QMenu) -> None:
        timeline = self._session.timeline
        self._add(
            menu, "&Play or Pause", lambda: timeline.set_playing(not timeline.playing), "Ctrl+P"
        )
        self._add(menu, "P&revious Change", partial(timeline.step, False), "Ctrl+,")
        self._add(menu, "&Next Change", partial(timeline.step, True), "Ctrl+.")
        self._add(
            menu,
            "&Swap the Axes",
            lambda: timeline.choose_variable(timeline.variable.other),
            "Ctrl+T",
        )
        menu.addMenu(self._docks.time_bar.speeds)
        menu.addSeparator()
        self._add(menu, "Show an &Instant", partial(timeline.choose_mode, Mode.INSTANT), "Ctrl+1")
        self._add(menu, "Show a &Window", partial(timeline.choose_mode, Mode.WINDOW), "Ctrl+2")
        self._add(
            menu, "&Compare Two Moments", partial(timeline.choose_mode, Mode.COMPARE), "Ctrl+3"
        )
        menu.addSeparator()
        self._add(menu, "Show &All of Both Axes", timeline.unzoom)

    def _fill_canvas(self, menu: QMenu) -> None:
        canvas, session, stage = self._docks.canvas, self._session, self._session.stage
        expand = self._add(
            menu, "&Expand Neighbours", lambda: session.expand(session.selection.numbers), "Ctrl+N"
        )
        self._add(menu, "&Collapse Neighbours", session.collapse)
        unpin = self._add(menu, "&Unpin", lambda: stage.unpin(session.selection.numbers))
        self._add(menu, "&Lay Out Again", stage.lay_out_again, "Ctrl+L")
        self._for_selection += [expand, unpin]
        menu.addSeparator()
        self._add(menu, "Fin&d by Label", self._find, QKeySequence.StandardKey.Find)
        self._fit = self._add(menu, "&Fit", canvas.fit, "Ctrl+0")
        self._add(menu, "Zoom &In", partial(canvas.zoom, 1.25), "Ctrl++", "Ctrl+=")
        self._add(menu, "Zoom &Out", partial(canvas.zoom, 0.8), "Ctrl+-")
        canvas.addActions(menu.actions())
        canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def _find(self) -> None:
        search = self._docks.canvas_controls.search
        self._docks.bring_up(self._docks.canvas)
        search.setFocus()
        search.selectAll()

    def _fill_view(self, menu: QMenu) -> None:
        appearance = self._appearance
        themes, group = menu.addMenu("&Theme"), QActionGroup(self)
        for name in (SYSTEM, *theme_names()):
            action = group.addAction(
                self._add(themes, f"&{name.capitalize()}", partial(appearance.choose, name))
            )
            action.setCheckable(True)
            action.setChecked(name == appearance.name)
        menu.addSeparator()
        menu.addActions(self._docks.toggles())
        menu.addAction(self._docks.time_bar.chart.toggle)
        self._add(menu, "&Reset Panels", self._reset_panels)

    def _reset_panels(self) -> None:
        self._docks.arrange()
        self._docks.time_bar.chart.reset()

    def _fill_examples(self, menu: QMenu) -> None:
        for example in examples():
            self._add(menu, example.title, partial(self._session.show_example, example))
        self._examples = menu

    def _add_toolbar(self) -> None:
        toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
        toolbar.setObjectName("toolbar")
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.toggleViewAction().setVisible(False)
        for action, icon in (
            (self._run, "play"),
            (self._stop, "stop"),
            (self._fit, "fit-to-screen-outline"),
        ):
            self._appearance.set_icon(action, icon, on_accent=action is self._run)
            action.setIconVisibleInMenu(False)
            toolbar.addAction(action)
        toolbar.widgetForAction(self._run).setObjectName("run")
        toolbar.addSeparator()
        menus = (
            (self._examples, "lightbulb-outline"),
            (self._import, "tray-arrow-down"),
            (self._export, "export-variant"),
        )
        for menu, icon in menus:
            button = QToolButton(toolButtonStyle=toolbar.toolButtonStyle())
            button.setText(menu.menuAction().iconText())
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            button.setMenu(menu)
            self._appearance.set_icon(button, icon)
            toolbar.addWidget(button)
        toolbar.addSeparator()
        toolbar.addWidget(self._docks.canvas_controls)
        self._window.addToolBar(toolbar)

    def _enable(self) -> None:
        session = self._session
        self._stop.setEnabled(session.activity is not None)
        self._home.setEnabled(session.graph is None or session.graph.location != session.home)
        needs = dict.fromkeys(self._export.actions(), True)
        needs |= dict.fromkeys(self._for_selection, bool(session.selection.numbers))
        needs[self._changes] = session.comparison.differences is not None
        for action, is_met in needs.items():
            action.setEnabled(is_met and session.answer is not None)
