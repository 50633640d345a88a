"""The queries that were run. Choosing one opens it with the time settings that it had."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from compiler.diagnostics.wording import counted, printable, shortened
from compiler.temporal.instants import to_datetime
from studio.model.history import Run
from studio.model.opening import open_run
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.text import tooltip
from studio.ui.widgets import advice_label, search_field, side_by_side, stacked


class HistoryPanel(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._history = session, session.desk.history
        self._shown: list[Run] = []
        self.search = search_field("Find in the history")
        self.list, self.advice = QListWidget(), advice_label()
        self.list.setAccessibleName("History")
        self.list.setAlternatingRowColors(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        clear = appearance.icon_button("delete-outline", "Clear the history", self._history.clear)
        stacked(self, self.list, self.advice).insertLayout(0, side_by_side(self.search, clear))
        self.setFocusProxy(self.list)
        self.search.textChanged.connect(self._show)
        self.list.itemActivated.connect(self._open)
        self._history.changed.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _show(self) -> None:
        if not self.isVisible():
            return
        wanted = self.search.text().casefold()
        self._shown = [run for run in self._history.items if wanted in run.text.casefold()]
        self.list.clear()
        for run in self._shown:
            when, rows = f"{to_datetime(run.at):%Y-%m-%d %H:%M}", counted(run.rows, "row")
            facts = f"Run at {when} UTC on {run.graph}: {rows}"
            item = QListWidgetItem(
                f"{printable(shortened(run.headline, 200))}\n{run.time}", self.list
            )
            item.setToolTip(tooltip(f"{facts}\n\n{shortened(run.text, 1500)}"))
        self.advice.setText(
            "No query has that."
            if self._history.items
            else "Each query that you run is listed here."
        )
        self.advice.setVisible(not self._shown)

    def _open(self, item: QListWidgetItem) -> None:
        open_run(self._session, self._shown[self.list.row(item)])
