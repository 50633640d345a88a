"""The first rows of a table, under what each column is for and what it holds."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from compiler.diagnostics.wording import printable, shortened
from studio.formats.import_options import IGNORE, ColumnType
from studio.formats.preview import Preview

_ROLES = {
    "id": "Id",
    "type": "Type",
    "source": "Source of the link",
    "target": "Target of the link",
    "decision_from": "True from",
    "decision_to": "True until",
    "transaction_from": "Believed from",
    "transaction_to": "Believed until",
    IGNORE: "Leave it out",
}
_MOST_COLUMNS, _WIDTH = 200, 150


class ColumnTable(QTableWidget):
    def __init__(
        self, map_column: Callable[[int, str], None], type_column: Callable[[int, ColumnType], None]
    ) -> None:
        super().__init__()
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setAccessibleName("The first rows")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.horizontalHeader().setDefaultSectionSize(_WIDTH)
        self._map, self._type = map_column, type_column

    def show_file(self, preview: Preview) -> None:
        header, scrolled = preview.header[:_MOST_COLUMNS], self.horizontalScrollBar().value()
        focus = (
            (self.currentRow(), self.currentColumn())
            if self.isAncestorOf(self.window().focusWidget())
            else None
        )
        self.setRowCount(0)
        self.setColumnCount(len(header))
        self.setRowCount(2 + len(preview.rows) if header else 0)
        self.setHorizontalHeaderLabels([printable(shortened(name, 40)) for name in header])
        self.setVerticalHeaderLabels(
            ["Use as", "Holds", *map(str, range(1, len(preview.rows) + 1))]
        )
        for position, name in enumerate(header):
            self.setCellWidget(0, position, self._role(position, name, preview.roles[position]))
            if position in preview.types:
                self.setCellWidget(
                    1, position, self._holds(position, name, preview.types[position])
                )
            for row, cells in enumerate(preview.rows, 2):
                self.setItem(
                    row, position, QTableWidgetItem(printable(shortened(cells[position], 200)))
                )
        self.horizontalScrollBar().setValue(scrolled)
        if focus and (widget := self.cellWidget(*focus)):
            widget.setFocus()

    def _role(self, position: int, name: str, role: str) -> QComboBox:
        own = name.strip('"') or f"column {position + 1}"
        box, roles = QComboBox(), [f'"{own}"', *_ROLES]
        box.setAccessibleName(f"Use {name} as")
        box.addItems(["A property", *_ROLES.values()])
        box.setCurrentIndex(roles.index(role or IGNORE) if (role or IGNORE) in _ROLES else 0)
        box.currentIndexChanged.connect(lambda index: self._map(position, roles[index]))
        return box

    def _holds(self, position: int, name: str, type_: ColumnType) -> QComboBox:
        box, types = QComboBox(), list(ColumnType)
        box.setAccessibleName(f"{name} holds")
        box.addItems([each.capitalize() for each in types])
        box.setCurrentIndex(types.index(type_))
        box.currentIndexChanged.connect(lambda index: self._type(position, types[index]))
        return box
