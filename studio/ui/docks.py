"""The panels, and their places in the window."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.canvas.canvas import Canvas
from studio.ui.canvas.controls import CanvasControls
from studio.ui.editor.editor import Editor
from studio.ui.panels.changes import ChangeList
from studio.ui.panels.inputs import InputsForm
from studio.ui.panels.inspector import Inspector
from studio.ui.panels.plan import PlanPanel
from studio.ui.panels.problems import Problems
from studio.ui.panels.results import Results
from studio.ui.panels.time_plane import TimePlane
from studio.ui.time_bar.bar import TimeBar

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


class Docks:
    def __init__(self, window: QMainWindow, session: Session, appearance: Appearance) -> None:
        self._window, self._document = window, session.document
        self.editor = Editor(session.document, appearance)
        self.inputs = InputsForm(session.document, session.run)
        self.problems = Problems(session.document, appearance)
        self.results = Results(session)
        self.changes = ChangeList(session)
        self.canvas = Canvas(session, appearance)
        self.canvas_controls = CanvasControls(session, self.canvas)
        self.plane = TimePlane(session, appearance)
        self.inspector = Inspector(session, appearance)
        self.time_bar = TimeBar(session.timeline, appearance)
        self.plan = PlanPanel(session, appearance)
        self.plan.chosen.connect(self.editor.reveal)
        self.problems.chosen.connect(self.editor.reveal)
        self.problems.setMinimumHeight(40)
        panels: dict[str, QWidget] = {
            "Query": self.editor,
            "Problems": self.problems,
            "Results": self.results,
            "Canvas": self.canvas,
            "Plan": self.plan,
            "Inspector": self.inspector,
            "Time": self.time_bar,
            "Time Plane": self.plane,
            "Changes": self.changes,
            "Inputs": self.inputs,
        }
        self._docks = []
        for title, panel in panels.items():
            self._docks.append(QDockWidget(title, window))
            self._docks[-1].setObjectName(title.lower())
            self._docks[-1].setWidget(panel)
        window.setDockNestingEnabled(True)
        # A dock behind another's tab counts as shown for Qt's events, but not for this signal.
        self._dock_of(self.plan).visibilityChanged.connect(session.plan.set_watched)
        self._dock_of(self.plane).visibilityChanged.connect(session.plane.set_watched)
        self._comparison, self._was_comparing = session.comparison, False
        session.comparison.changed.connect(self._show_changes_if_new)
        self._inputs_dock = self._docks[-1]
        closable = QDockWidget.DockWidgetFeature.DockWidgetClosable
        self._inputs_dock.setFeatures(self._inputs_dock.features() & ~closable)
        self._inputs_dock.toggleViewAction().setVisible(False)
        session.document.checked.connect(self.show_inputs_if_any)

    def _dock_of(self, panel: QWidget) -> QDockWidget:
        return next(dock for dock in self._docks if dock.widget() is panel)

    def bring_up(self, panel: QWidget) -> None:
        self._dock_of(panel).show()
        self._dock_of(panel).raise_()

    def _show_changes_if_new(self) -> None:
        if (is_comparing := self._comparison.differences is not None) != self._was_comparing:
            self._was_comparing = is_comparing
            self.bring_up(self.changes if is_comparing else self.results)

    def toggles(self) -> list[QAction]:
        return [dock.toggleViewAction() for dock in self._docks]

    def show_inputs_if_any(self) -> None:
        self._inputs_dock.setVisible(bool(self._document.declared_inputs))

    def arrange(self) -> None:
        window = self._window
        query, problems, results, canvas, plan, inspector, time, plane, changes, inputs = (
            self._docks
        )
        for dock in self._docks:
            dock.setFloating(False)
            window.removeDockWidget(dock)
        window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, query)
        splits = (
            (query, time, _DOWN),
            (query, canvas, _ACROSS),
            (canvas, inputs, _ACROSS),
            (inputs, inspector, _DOWN),
            (inspector, plane, _DOWN),
            (query, problems, _DOWN),
            (problems, results, _DOWN),
        )
        for dock in self._docks:
            dock.show()
        for first, second, direction in splits:
            window.splitDockWidget(first, second, direction)
        window.tabifyDockWidget(canvas, plan)
        window.tabifyDockWidget(results, changes)
        canvas.raise_()
        results.raise_()
        width, height = window.width(), window.height() - 240
        window.resizeDocks(
            [query, canvas, inspector],
            [round(width * share) for share in (0.32, 0.47, 0.21)],
            _ACROSS,
        )
        window.resizeDocks(
            [query, problems, results],
            [round(height * share) for share in (0.42, 0.16, 0.42)],
            _DOWN,
        )
        window.resizeDocks([inspector, plane], [height // 2] * 2, _DOWN)
        self.show_inputs_if_any()
