"""The panels, and their places in the window."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QWidget

from studio.model.opening import open_new
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.builder.panel import BuilderPanel
from studio.ui.canvas.canvas import Canvas
from studio.ui.canvas.controls import CanvasControls
from studio.ui.changing.actions import ChangeActions
from studio.ui.changing.log import LogPanel
from studio.ui.editor.editor import Editor
from studio.ui.editor.tabs import QueryTabs
from studio.ui.ontology.diagram import Diagram
from studio.ui.ontology.panel import OntologyPanel
from studio.ui.panels.changes import ChangeList
from studio.ui.panels.history import HistoryPanel
from studio.ui.panels.inputs import InputsForm
from studio.ui.panels.inspector import Inspector
from studio.ui.panels.plan import PlanPanel
from studio.ui.panels.problems import Problems
from studio.ui.panels.results import Results
from studio.ui.panels.time_plane import TimePlane
from studio.ui.plot.panel import PlotPanel
from studio.ui.time_bar.bar import TimeBar

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_HEIGHT_FOR_THE_BUILDER = 840
"""In a lower window it waits until it is asked for."""


class Docks:
    def __init__(self, window: QMainWindow, session: Session, appearance: Appearance) -> None:
        self._window, self._session = window, session
        self.change_actions = changes = ChangeActions(window, session)
        self.log = LogPanel(session)
        self.queries = QueryTabs(session, appearance)
        self.builder = BuilderPanel(session, appearance)
        self.ontology, self.diagram = (
            OntologyPanel(session, appearance, changes),
            Diagram(session, appearance),
        )
        self.inputs = InputsForm(session.tabs, session.run)
        self.problems = Problems(session.tabs, appearance)
        self.results, self.changes = Results(session), ChangeList(session)
        self.history = HistoryPanel(session, appearance)
        self.canvas = Canvas(session, appearance)
        self.canvas_controls = CanvasControls(session, self.canvas)
        self.plane, self.inspector = (
            TimePlane(session, appearance),
            Inspector(session, appearance, changes),
        )
        self.time_bar = TimeBar(session.timeline, appearance)
        self.plan, self.plot = PlanPanel(session, appearance), PlotPanel(session, appearance)
        self.problems.setMinimumHeight(40)
        panels: dict[str, QWidget] = {
            "Query": self.queries,
            "Problems": self.problems,
            "Results": self.results,
            "Changes": self.changes,
            "History": self.history,
            "Builder": self.builder,
            "Canvas": self.canvas,
            "Plot": self.plot,
            "Plan": self.plan,
            "Diagram": self.diagram,
            "Log": self.log,
            "Inputs": self.inputs,
            "Ontology": self.ontology,
            "Inspector": self.inspector,
            "Time Plane": self.plane,
            "Time": self.time_bar,
        }
        self._docks = {panel: QDockWidget(title, window) for title, panel in panels.items()}
        for panel, dock in self._docks.items():
            dock.setObjectName(dock.windowTitle().lower())
            dock.setWidget(panel)
            dock.toggleViewAction().triggered.connect(partial(self._follow_toggle, panel))
        window.setDockNestingEnabled(True)
        inputs, closable = (
            self._docks[self.inputs],
            QDockWidget.DockWidgetFeature.DockWidgetClosable,
        )
        inputs.setFeatures(inputs.features() & ~closable)
        inputs.toggleViewAction().setVisible(False)
        self._was_comparing = False
        self._connect()

    @property
    def editor(self) -> Editor:
        return self.queries.page.editor

    def _connect(self) -> None:
        session, tree = self._session, self.ontology.tree
        # A dock behind another's tab counts as shown for Qt's events, but not for this signal.
        for panel, set_watched in (
            (self.plan, session.plan.set_watched),
            (self.plot, self.plot.set_watched),
            (self.log, session.log.set_watched),
            (self.plane, session.plane.set_watched),
            (self.builder, session.builder.set_watched),
            (self.diagram, self.diagram.set_watched),
            (self.ontology, partial(session.census.watch, self.ontology)),
        ):
            self._docks[panel].visibilityChanged.connect(set_watched)
        for chosen in (self.plan.chosen, self.problems.chosen, self.builder.revealed):
            chosen.connect(self.queries.reveal)
        self.queries.new_wanted.connect(self.start_query)
        self.ontology.diagram_wanted.connect(partial(self.bring_up, self.diagram))
        self.ontology.type_chosen.connect(self._add_type)
        tree.dragged.connect(self._follow_drag)
        tree.dropped.connect(self.builder.drop_type)
        session.comparison.changed.connect(self._show_changes_if_new)
        session.selection.changed.connect(self._show_selection)
        session.tabs.checked.connect(self.show_inputs_if_any)

    def bring_up(self, panel: QWidget) -> None:
        dock = self._docks[panel]
        was_closed = dock.isHidden()
        dock.show()
        dock.raise_()
        if was_closed and panel is self.builder:
            self._share_with_builder()

    def _follow_toggle(self, panel: QWidget, *_: object) -> None:
        """Qt would open it behind the other tabs."""
        if not self._docks[panel].isHidden():
            self._docks[panel].raise_()

    def toggle_of(self, panel: QWidget) -> QAction:
        return self._docks[panel].toggleViewAction()

    def toggles(self) -> list[QAction]:
        return list(map(self.toggle_of, self._docks))

    def start_query(self) -> None:
        """With all that it takes to draw one."""
        open_new(self._session)
        for panel in (self.queries, self.builder, self.ontology):
            self.bring_up(panel)
        self.editor.setFocus()

    def show_type(self, url: str) -> None:
        self.bring_up(self.ontology)
        self.ontology.reveal(url)

    def focus_next(self, step: int) -> None:
        """Of the open panels, those behind a tab too."""
        panels, focus = (
            [each for each, dock in self._docks.items() if not dock.isHidden()],
            QApplication.focusWidget(),
        )
        here = next(
            (
                at
                for at, each in enumerate(panels)
                if focus and self._docks[each].isAncestorOf(focus)
            ),
            -1,
        )
        if panels:
            self.bring_up(panel := panels[(here + step) % len(panels)])
            inside = (
                each
                for each in (panel, *panel.findChildren(QWidget))
                if each.isVisible() and each.isEnabled()
            )
            takers = (
                each
                for each in inside
                if each.focusProxy() or each.focusPolicy() & Qt.FocusPolicy.TabFocus
            )
            panel.activateWindow()
            next(takers, panel).setFocus(Qt.FocusReason.TabFocusReason)

    def _add_type(self, kind: str) -> None:
        self.bring_up(self.builder)
        self.builder.add_type(kind)

    def _follow_drag(self, point: QPoint) -> None:
        self.bring_up(self.builder)
        self.builder.hover_type(point)

    def _show_selection(self) -> None:
        if self._session.selection.numbers and not self._docks[self.inspector].isHidden():
            self._docks[self.inspector].raise_()

    def _show_changes_if_new(self) -> None:
        is_comparing = self._session.comparison.differences is not None
        if is_comparing != self._was_comparing:
            self._was_comparing = is_comparing
            self.bring_up(self.changes if is_comparing else self.results)

    def show_inputs_if_any(self) -> None:
        self._docks[self.inputs].setVisible(bool(self._session.document.declared_inputs))

    def arrange(self) -> None:
        window, docks = self._window, self._docks
        for dock in docks.values():
            dock.setFloating(False)
            window.removeDockWidget(dock)
        window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, docks[self.queries])
        for dock in docks.values():
            dock.show()
        for first, second, direction in (
            (self.queries, self.time_bar, _DOWN),
            (self.queries, self.builder, _ACROSS),
            (self.builder, self.inputs, _ACROSS),
            (self.builder, self.canvas, _DOWN),
            (self.inputs, self.ontology, _DOWN),
            (self.ontology, self.plane, _DOWN),
            (self.queries, self.problems, _DOWN),
            (self.problems, self.results, _DOWN),
        ):
            window.splitDockWidget(docks[first], docks[second], direction)
        for front, *behind in (
            (self.canvas, self.plot, self.plan, self.diagram, self.log),
            (self.results, self.changes, self.history),
            (self.ontology, self.inspector),
        ):
            for panel in behind:
                window.tabifyDockWidget(docks[front], docks[panel])
            docks[front].raise_()
        width, height = window.width(), window.height() - 240
        self._resize({self.queries: 0.31, self.canvas: 0.49, self.ontology: 0.2}, width, _ACROSS)
        self._resize({self.queries: 0.45, self.problems: 0.13, self.results: 0.42}, height, _DOWN)
        self._resize({self.ontology: 0.62, self.plane: 0.38}, height, _DOWN)
        self._resize({self.builder: 0.45, self.canvas: 0.55}, height, _DOWN)
        docks[self.builder].setVisible(window.height() >= _HEIGHT_FOR_THE_BUILDER)
        self.show_inputs_if_any()

    def _share_with_builder(self) -> None:
        """Qt would give it only the least that it needs."""
        self._resize(
            {self.builder: 0.55, self.canvas: 0.45}, self._docks[self.canvas].height(), _DOWN
        )

    def _resize(self, shares: dict[QWidget, float], whole: int, direction: Qt.Orientation) -> None:
        sizes = [round(whole * share) for share in shares.values()]
        self._window.resizeDocks([self._docks[panel] for panel in shares], sizes, direction)
