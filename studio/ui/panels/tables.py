"""A table that makes a cell's text only when it is shown, and copies cells."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QTableView, QVBoxLayout, QWidget

from compiler.diagnostics.wording import printable
from compiler.values.display import display
from compiler.values.kinds import Value
from studio.formats.rows_csv import csv_lines
from studio.formats.tables.cells import spreadsheet_text
from studio.ui.text import tooltip

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WIDEST_COLUMN = 260
_LONGEST_CELL = 2_000
_DISPLAY, _TOOLTIP = Qt.ItemDataRole.DisplayRole.value, Qt.ItemDataRole.ToolTipRole.value


class _Cells(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.headers: Sequence[str] = ()
        self.length = 0
        self.value: Callable[[int, int], Value] = lambda row, column: None

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.length

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY
    ) -> str | None:
        is_title = role == _DISPLAY and orientation is Qt.Orientation.Horizontal
        return self.headers[section] if is_title else None

    def data(self, index: _Index, role: int = _DISPLAY) -> str | None:
        if role not in (_DISPLAY, _TOOLTIP):
            return None
        text = display(self.value(index.row(), index.column()))[:_LONGEST_CELL]
        return printable(text) if role == _DISPLAY else tooltip(text)


class Table(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self._cells = _Cells()
        self.setAccessibleName(name)
        self.setModel(self._cells)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(40)
        copy = QAction("&Copy Cells", self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.triggered.connect(self._copy)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def fill(self, headers: Sequence[str], length: int, value: Callable[[int, int], Value]) -> None:
        self._cells.beginResetModel()
        self._cells.headers, self._cells.length, self._cells.value = headers, length, value
        self._cells.endResetModel()

    def fit_columns(self) -> None:
        self.resizeColumnsToContents()
        for column in range(self._cells.columnCount()):
            self.setColumnWidth(column, min(self.columnWidth(column) + 14, _WIDEST_COLUMN))

    def place_above(self, panel: QWidget, summary: QWidget, control: QWidget) -> None:
        footer = QHBoxLayout()
        footer.setContentsMargins(8, 3, 8, 3)
        footer.addWidget(summary, 1)
        footer.addWidget(control)
        layout = QVBoxLayout(panel)
        layout.setSpacing(0)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self)
        layout.addLayout(footer)

    def _copy(self) -> None:
        """With tabs between the cells, as a spreadsheet pastes them."""
        selection, columns = self.selectionModel().selection(), dict[int, set[int]]()
        for part in map(selection.at, range(selection.count())):
            for row in range(part.top(), part.bottom() + 1):
                columns.setdefault(row, set()).update(range(part.left(), part.right() + 1))
        every = sorted(set().union(*columns.values()))
        lines = [
            [self._copied(row, column) if column in own else "" for column in every]
            for row, own in sorted(columns.items())
        ]
        if lines:
            QGuiApplication.clipboard().setText(csv_lines(lines, "\t").removesuffix("\n"))

    def _copied(self, row: int, column: int) -> str:
        value = self._cells.value(row, column)
        is_number = isinstance(value, int | Decimal)
        return display(value) if is_number else spreadsheet_text(display(value))
