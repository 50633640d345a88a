"""Qt's widgets and layouts, set up as several panels want them."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QTreeWidget,
    QVBoxLayout,
    QWidget,
)

from studio.ui.text import plain_label


def stacked(owner: QWidget, *widgets: QWidget) -> QBoxLayout:
    """One above the other, with no margin."""
    layout = QVBoxLayout(owner)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def side_by_side(*widgets: QWidget) -> QBoxLayout:
    layout = QHBoxLayout()
    layout.setContentsMargins(4, 2, 4, 2)
    layout.setSpacing(3)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def search_field(name: str) -> QLineEdit:
    field = QLineEdit(placeholderText=name, clearButtonEnabled=True)
    field.setAccessibleName(name)
    return field


def advice_label() -> QLabel:
    """For a line that says what to do next."""
    label = plain_label(tone="muted")
    label.setWordWrap(True)
    label.setContentsMargins(6, 2, 6, 2)
    return label


def two_columns(name: str) -> QTreeWidget:
    """A list, with a remark beside each item."""
    view = QTreeWidget(columnCount=2)
    view.setAccessibleName(name)
    view.setHeaderHidden(True)
    view.setRootIsDecorated(False)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return view


def as_plain_list(view: QTreeWidget, name: str, headings: Sequence[str]) -> None:
    view.setAccessibleName(name)
    view.setHeaderLabels(headings)
    view.setRootIsDecorated(False)
    view.setAlternatingRowColors(True)
    view.setUniformRowHeights(True)
