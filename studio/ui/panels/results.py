"""The rows of the answer. They follow the playhead, and share the canvas's selection."""

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QTableView, QVBoxLayout, QWidget

from compiler.diagnostics.wording import counted, printable
from compiler.temporal.intervals import format_intervals
from compiler.values.display import display
from studio.engine.result import Result
from studio.engine.spans import Integers
from studio.model.session import Session
from studio.ui.text import plain_label, tooltip

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WIDEST_COLUMN = 260
_LONGEST_CELL = 2_000
_MOST_SELECTED = 2_000


class _Rows(QAbstractTableModel):
    """Makes a cell's text only when it is shown."""

    def __init__(self) -> None:
        super().__init__()
        self.result: Result | None = None
        self.shown: Integers = np.empty(0, np.int64)
        self._headers: list[str] = []

    def show(self, result: Result | None, rows: Integers) -> None:
        self.beginResetModel()
        self.result, self.shown = result, rows
        self._headers = [*result.column_names, "during"] if result else []
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._headers)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        is_title = orientation is Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return self._headers[section] if is_title else None

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if not self.result or role not in (
            Qt.ItemDataRole.DisplayRole,
            Qt.ItemDataRole.ToolTipRole,
        ):
            return None
        row = self.result.rows[self.shown[index.row()]]
        cells = self.result.cells(row)
        if index.column() < len(cells):
            text = display(cells[index.column()])[:_LONGEST_CELL]
        else:
            text = format_intervals(row.during).replace("..", " .. ").strip()
            text = "always" if text == ".." else text
        return printable(text) if role == Qt.ItemDataRole.DisplayRole else tooltip(text)


class Results(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._rows = _Rows()
        self.table = QTableView(showGrid=False, wordWrap=False)
        self.table.setAccessibleName("Results")
        self.table.setModel(self._rows)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.table.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(200)
        self.summary = plain_label(tone="muted")
        self.summary.setWordWrap(True)
        self.follow = QCheckBox("At the playhead")
        self.follow.setChecked(True)
        self.follow.setToolTip("Clear this to list the rows of the whole interval")

        footer = QHBoxLayout()
        footer.setContentsMargins(8, 3, 8, 3)
        footer.addWidget(self.summary, 1)
        footer.addWidget(self.follow)
        layout = QVBoxLayout(self)
        layout.setSpacing(0)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addLayout(footer)

        self._mirroring = False
        self.table.selectionModel().selectionChanged.connect(self._forward_selection)
        self.follow.toggled.connect(self._filter)
        session.answered.connect(self._show_answer)
        session.timeline.moved.connect(self._filter)
        session.selection.changed.connect(self._reveal_selection)

    def _show_answer(self) -> None:
        answer = self._session.answer
        if answer and not answer.follows_on:
            # Measured on all rows, so that the widths suit any position of the playhead.
            self._rows.show(answer.result, np.arange(len(answer.result.rows)))
            self.table.resizeColumnsToContents()
            for column in range(self._rows.columnCount()):
                self.table.setColumnWidth(
                    column, min(self.table.columnWidth(column) + 6, _WIDEST_COLUMN)
                )
            one_interval = self.fontMetrics().horizontalAdvance("0000-00-00 .. 0000-00-00")
            self.table.setColumnWidth(self._rows.columnCount() - 1, one_interval + 10)
        self._filter()

    def _filter(self) -> None:
        if (answer := self._session.answer) is None:
            self._rows.show(None, np.empty(0, np.int64))
            self.summary.clear()
            return
        result, total = answer.result, len(answer.result.rows)
        rows, summary = np.arange(total), counted(total, "row")
        if self.follow.isChecked():
            rows = np.flatnonzero(result.spans.holding(self._session.playhead, total))
            summary = f"{len(rows):,} of {summary}"
        self.summary.setText(f"{summary}; the rest are left out" if result.truncated else summary)
        if result is not self._rows.result or not np.array_equal(rows, self._rows.shown):
            self._rows.show(result, rows)
            self._mirror_selection()

    def _forward_selection(self) -> None:
        chosen = self.table.selectionModel().selection()
        if self._rows.result and not self._mirroring and not chosen.isEmpty():
            row = self._rows.result.rows[self._rows.shown[chosen.at(0).top()]]
            self._session.selection.select(row.entities)

    def _reveal_selection(self) -> None:
        if (rows := self._mirror_selection()) and not self.table.hasFocus():
            self.table.scrollTo(self._rows.index(rows[0], 0))

    def _mirror_selection(self) -> list[int]:
        """Selects the rows that bind every selected entity."""
        result, numbers = self._rows.result, self._session.selection.numbers
        rows: list[int] = []
        if result and numbers:
            matches = np.all(
                [result.rows_with(number)[self._rows.shown] for number in numbers], axis=0
            )
            rows = np.flatnonzero(matches)[:_MOST_SELECTED].tolist()
        selection, last = QItemSelection(), self._rows.columnCount() - 1
        for row in rows:
            selection.select(self._rows.index(row, 0), self._rows.index(row, last))
        # Blocking the signal instead would keep the view from repainting.
        self._mirroring = True
        self.table.selectionModel().select(
            selection, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        self._mirroring = False
        return rows
