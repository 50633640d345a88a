"""A list in a form, with a row of widgets for each item."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QTableWidget,
    QToolButton,
    QWidget,
)

from compiler.diagnostics.wording import printable
from studio.ui.widgets import stacked

Input: TypeAlias = QLineEdit | QComboBox | QCheckBox | QSpinBox


def choice(options: Mapping[str, str], chosen: str) -> QComboBox:
    """`options` has the text for each value."""
    box = QComboBox()
    for value, text in options.items():
        box.addItem(printable(text), value)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    return box


class Rows(QWidget):
    def __init__(
        self,
        noun: str,
        headings: Sequence[str],
        inputs: Callable[[Any], Sequence[Input]],
        blank: Any,
        on_edit: Callable[[], None],
    ) -> None:
        super().__init__()
        self._noun, self._headings, self._inputs, self._on_edit = noun, headings, inputs, on_edit
        self.items: list[tuple[Any, Sequence[Input]]] = []
        """What each row began as, and its widgets."""
        self.table = QTableWidget(0, len(headings) + 1)
        self.table.setShowGrid(False)
        self.table.setTabKeyNavigation(False)
        self.table.setAccessibleName(f"{noun} list")
        self.table.setHorizontalHeaderLabels([*headings, ""])
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.add = QPushButton(f"Add a {noun}", autoDefault=False)
        self.add.clicked.connect(lambda: self.append(blank).setFocus())
        layout = stacked(self, self.table)
        layout.addSpacing(4)
        layout.addWidget(self.add, 0, Qt.AlignmentFlag.AlignLeft)
        self._stretch(inputs(blank))

    def _stretch(self, sample: Sequence[Input]) -> None:
        for column, widget in enumerate(sample):
            if isinstance(widget, QLineEdit | QComboBox):
                self.table.horizontalHeader().setSectionResizeMode(
                    column, QHeaderView.ResizeMode.Stretch
                )

    def append(self, item: Any) -> QWidget:
        """Gives its first widget."""
        widgets, row = self._inputs(item), self.table.rowCount()
        self.items.append(entry := (item, widgets))
        self.table.insertRow(row)
        remove = QToolButton(autoRaise=True)
        remove.setText("×")
        remove.setAccessibleName(f"Remove the {self._noun.lower()}")
        remove.setToolTip(remove.accessibleName())
        remove.clicked.connect(lambda: self._remove(entry))
        for column, widget in enumerate(widgets):
            widget.setAccessibleName(self._headings[column])
            _changes_of(widget).connect(lambda _: self._on_edit())
            self.table.setCellWidget(
                row, column, _centred(widget) if isinstance(widget, QCheckBox) else widget
            )
        self.table.setCellWidget(row, len(widgets), remove)
        self.table.scrollToBottom()
        self._on_edit()
        return widgets[0]

    def _remove(self, entry: tuple[Any, Sequence[Input]]) -> None:
        self.table.removeRow(row := self.items.index(entry))
        del self.items[row]
        self._on_edit()

    def values(self) -> list[tuple[Any, list[Any]]]:
        return [(item, [*map(_value_of, widgets)]) for item, widgets in self.items]


def _centred(widget: QWidget) -> QWidget:
    stacked(holder := QWidget(), widget).setAlignment(widget, Qt.AlignmentFlag.AlignCenter)
    return holder


def _changes_of(widget: Input) -> SignalInstance:
    if isinstance(widget, QComboBox):
        return widget.currentIndexChanged
    return widget.toggled if isinstance(widget, QCheckBox) else widget.textChanged


def _value_of(widget: Input) -> Any:
    if isinstance(widget, QComboBox):
        return widget.currentData()
    if isinstance(widget, QSpinBox):
        return widget.value()
    return widget.isChecked() if isinstance(widget, QCheckBox) else widget.text()
