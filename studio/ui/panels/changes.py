"""What differs between the two moments that are compared."""

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QToolButton, QWidget

from compiler.diagnostics.wording import counted
from compiler.values.kinds import Value
from studio.model.comparison import HEADER
from studio.model.session import Session
from studio.ui.panels.tables import Table
from studio.ui.text import plain_label


class ChangeList(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.table, self.summary = Table("Changes"), plain_label(tone="muted")
        self.summary.setWordWrap(True)
        self.export = QToolButton()
        self.table.place_above(self, self.summary, self.export)
        self.table.selectionModel().currentRowChanged.connect(self._select)
        session.comparison.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        def cell(row: int, column: int) -> Value:
            assert differences
            return "" if (value := differences[row].cells[column]) is None else value

        differences = self._session.comparison.differences
        self.table.fill(HEADER, len(differences or ()), cell)
        self.table.fit_columns()
        advice = "Choose “Two moments” on the time bar."
        self.summary.setText(advice if differences is None else counted(len(differences), "change"))

    def _select(self, index: QModelIndex) -> None:
        if index.isValid() and (differences := self._session.comparison.differences):
            self._session.selection.select([differences[index.row()].number])
