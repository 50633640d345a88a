"""The rows of the answer. They follow the playhead, and share the canvas's selection."""

from functools import partial

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from compiler.diagnostics.wording import counted
from compiler.temporal.intervals import format_intervals
from compiler.values.kinds import Value
from studio.engine.result import Result
from studio.engine.spans import Integers
from studio.model.session import Session
from studio.ui.panels.tables import Table
from studio.ui.text import plain_label

_MOST_SELECTED = 500


class Results(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._result: Result | None = None
        self._shown: Integers = np.empty(0, np.int64)
        self._is_syncing = False
        self.table = Table("Results")
        header = self.table.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.summary = plain_label(tone="muted")
        self.summary.setWordWrap(True)
        self.follow = QCheckBox("At the playhead")
        self.follow.setChecked(True)
        self.follow.setToolTip("Clear this to list the rows of the whole interval")
        self.table.place_above(self, self.summary, self.follow)

        sort = QAction(
            "&Sort by This Column", self.table, shortcutContext=Qt.ShortcutContext.WidgetShortcut
        )
        sort.setShortcut("Space")
        sort.triggered.connect(self._turn_sorting)
        self.table.addAction(sort)

        header.sortIndicatorChanged.connect(self._sort)
        self.table.selectionModel().selectionChanged.connect(self._forward_selection)
        self.follow.toggled.connect(self._filter)
        session.answered.connect(self._show_answer)
        session.timeline.moved.connect(self._follow_playhead)
        session.table.changed.connect(self._filter)
        session.selection.changed.connect(self._reveal_selection)
        self._filter()

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self._session.table.sort(
            None if column < 0 else column, order is Qt.SortOrder.DescendingOrder
        )

    def _turn_sorting(self) -> None:
        """Up, down, and not at all, as clicks on the heading do."""
        header, up = self.table.horizontalHeader(), Qt.SortOrder.AscendingOrder
        column = self.table.currentIndex().column()
        column = header.sortIndicatorSection() if column < 0 else column
        if column != header.sortIndicatorSection():
            header.setSortIndicator(column, up)
        elif header.sortIndicatorOrder() is up:
            header.setSortIndicator(column, Qt.SortOrder.DescendingOrder)
        else:
            header.setSortIndicator(-1, up)

    def _fill(self, result: Result | None, rows: Integers) -> None:
        self._result, self._shown = result, rows
        headers = [*result.column_names, "during"] if result else []
        self.table.fill(headers, len(rows), partial(_cell, result, rows))

    def _show_answer(self) -> None:
        answer, header = self._session.answer, self.table.horizontalHeader()
        shown = self._result.column_names if self._result else None
        if answer and not (answer.follows_on and shown in (None, answer.result.column_names)):
            with QSignalBlocker(header):
                header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            # Measured on rows from all over, so that the widths suit any position of the playhead.
            total = len(answer.result.rows)
            self._fill(answer.result, np.arange(0, total, total // 40 + 1))
            self.table.fit_columns()
            one_interval = self.fontMetrics().horizontalAdvance("0000-00-00 .. 0000-00-00")
            self.table.setColumnWidth(header.count() - 1, one_interval + 10)
        self._filter()

    def showEvent(self, event: QShowEvent) -> None:
        self._filter()

    def _follow_playhead(self) -> None:
        if self.isVisible():
            self._filter()

    def _filter(self) -> None:
        if (answer := self._session.answer) is None:
            self._fill(None, np.empty(0, np.int64))
            self.summary.setText("Run a query to see its rows.")
            return
        result, total = answer.result, len(answer.result.rows)
        rows, summary = self._session.table.rows, counted(total, "row")
        if self.follow.isChecked():
            rows = rows[
                np.flatnonzero(result.spans.holding(self._session.stage.shown, total)[rows])
            ]
            summary = f"{len(rows):,} of {summary}"
        self.summary.setText(f"{summary}; the rest are left out" if result.truncated else summary)
        if result is not self._result or not np.array_equal(rows, self._shown):
            self._fill(result, rows)
            self._mirror_selection()

    def _forward_selection(self) -> None:
        chosen = self.table.selectionModel().selection()
        if self._result and not self._is_syncing and not chosen.isEmpty():
            parts = map(chosen.at, range(chosen.count()))
            places = (self._shown[part.top() : part.bottom() + 1].tolist() for part in parts)
            rows = (self._result.rows[place] for some in places for place in some)
            self._is_syncing = True
            self._session.selection.select(number for row in rows for number in row.entities)
            self._is_syncing = False

    def _reveal_selection(self) -> None:
        if not self._is_syncing and (rows := self._mirror_selection()):
            self.table.scrollTo(self.table.model().index(rows[0], 0))

    def _mirror_selection(self) -> list[int]:
        chosen, model = self._session.selection.array, self.table.model()
        rows: list[int] = []
        if self._result and len(chosen):
            matches = self._result.rows_about(chosen)[self._shown]
            rows = np.flatnonzero(matches)[:_MOST_SELECTED].tolist()
        selection, last = QItemSelection(), model.columnCount() - 1
        for row in rows:
            selection.select(model.index(row, 0), model.index(row, last))
        # Blocking the signal instead would keep the view from repainting.
        self._is_syncing = True
        self.table.selectionModel().select(
            selection, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        self._is_syncing = False
        return rows


def _cell(result: Result | None, rows: Integers, place: int, column: int) -> Value:
    assert result
    row = result.rows[rows[place]]
    if column < len(cells := result.cells(row)):
        return cells[column]
    text = format_intervals(row.during).replace("..", " .. ").strip()
    return "always" if text == ".." else text
