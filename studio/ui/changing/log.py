"""The Log panel: who wrote what, when and why."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QPushButton, QSplitter, QTreeWidget, QTreeWidgetItem, QWidget

from compiler.diagnostics.wording import printable, shortened
from compiler.temporal.axes import Axis
from compiler.temporal.instants import TimeError, format_timestamp, to_datetime
from studio.engine.writing import Undo
from studio.errors import StudioError
from studio.model.session import Session
from studio.store.log import Entry
from studio.ui.changing.effect import EffectList
from studio.ui.text import tooltip
from studio.ui.widgets import advice_label, as_plain_list, search_field, side_by_side, stacked

_WIDTHS = (150, 110, 230)


class LogPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._log, self._shown = session, session.log, list[Entry]()
        self.search, self.advice = search_field("Find who, what or why"), advice_label()
        self.list = QTreeWidget()
        as_plain_list(self.list, "Transactions", ["When (UTC)", "Who", "What", "Why"])
        for column, width in enumerate(_WIDTHS):
            self.list.setColumnWidth(column, width)
        self.effect, parts = EffectList(), QSplitter(Qt.Orientation.Vertical)
        parts.addWidget(self.list)
        parts.addWidget(self.effect)
        self.undo, self.visit, self.more = map(QPushButton, ("Undo…", "Go There", "Older"))
        self.visit.setToolTip("Show the graph as it was believed just after this transaction")
        top = side_by_side(self.search, self.more, self.visit, self.undo)
        layout = stacked(self, parts, self.advice)
        layout.insertLayout(0, top)
        layout.setStretchFactor(parts, 1)
        self.setFocusProxy(self.list)

        self.search.textChanged.connect(self._show)
        self.list.currentItemChanged.connect(self._choose)
        self.more.clicked.connect(self._log.show_more)
        self.undo.clicked.connect(self._undo)
        self.visit.clicked.connect(self._visit)
        self._log.listed.connect(self._show)
        self._log.opened.connect(self._show_effect)
        self._show()

    def _show(self) -> None:
        wanted, entries = self.search.text().casefold(), self._log.entries
        self._shown = [
            e for e in entries if wanted in f"{e.author} {e.description} {e.reason}".casefold()
        ]
        with QSignalBlocker(self.list):
            self.list.clear()
            for entry in self._shown:
                what = f"{'(undone) ' * bool(entry.undone_by)}{entry.description}"
                texts = [
                    f"{to_datetime(entry.time):%Y-%m-%d %H:%M:%S}",
                    entry.author,
                    what,
                    entry.reason,
                ]
                item = QTreeWidgetItem(
                    self.list, [printable(shortened(" ".join(t.split()), 300)) for t in texts]
                )
                for column, text in enumerate([format_timestamp(entry.time), *texts[1:]]):
                    item.setToolTip(column, tooltip(shortened(text, 2000)) if text else "")
                if self._log.chosen and entry.time == self._log.chosen.time:
                    self.list.setCurrentItem(item)
        self.more.setVisible(self._log.has_more)
        self.advice.setText(
            "No transaction has that." if entries else "Each write and import is listed here."
        )
        self.advice.setVisible(not self._shown)
        self._show_effect()

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        self._log.choose(self._shown[self.list.indexOfTopLevelItem(item)] if item else None)

    def _show_effect(self) -> None:
        chosen, effect = self._log.chosen, self._log.effect
        self.effect.show_effect(effect)
        self.visit.setEnabled(chosen is not None)
        self.undo.setEnabled(bool(chosen and effect and effect.entities and not chosen.has_history))

    def _undo(self) -> None:
        if chosen := self._log.chosen:
            self._session.changing.proposed.emit(Undo(chosen.time))

    def _visit(self) -> None:
        if chosen := self._log.chosen:
            try:
                self._session.timeline.set_time(Axis.TRANSACTION, chosen.time)
            except TimeError as error:
                self._session.report(StudioError("time::outside", str(error)))
