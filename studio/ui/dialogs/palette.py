"""Every item of the menus, found by typing."""

import re
from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QHeaderView,
    QLineEdit,
    QMainWindow,
    QMenu,
    QTreeWidgetItem,
    QVBoxLayout,
)

from studio.ui.text import plain_label
from studio.ui.widgets import two_columns

_MOVING = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class Palette(QDialog):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Commands")
        self._commands = list(_commands(window.menuBar().actions(), ""))
        self._shown: list[QAction] = []
        self.search = QLineEdit(placeholderText="Type a few letters of a command")
        self.search.setAccessibleName("Command")
        self.list = two_columns("Commands")
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self._nothing = plain_label("No command has those letters. Esc closes this.", "muted")
        rows = QVBoxLayout(self)
        for widget in (self.search, self.list, self._nothing):
            rows.addWidget(widget)
        self.resize(560, 400)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._choose)
        self.list.itemClicked.connect(self._choose)
        self._narrow()

    def _narrow(self) -> None:
        typed = self.search.text().casefold().strip()
        found = [
            each
            for each in self._commands
            if all(word in each[0].casefold() for word in typed.split())
        ]
        found.sort(key=lambda each: not _name(each[1]).casefold().startswith(typed))
        self._shown = [action for _, action in found]
        self.list.clear()
        for path, action in found:
            QTreeWidgetItem(
                self.list,
                [path, action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)],
            )
        if first := self.list.topLevelItem(0):
            self.list.setCurrentItem(first)
        self._nothing.setVisible(not found)

    def _choose(self) -> None:
        if (row := self.list.currentIndex().row()) >= 0:
            action = self._shown[row]
            self.accept()
            action.trigger()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVING:
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)


def _commands(actions: list[QAction], path: str) -> Iterator[tuple[str, QAction]]:
    for action in actions:
        if action.isEnabled() and action.isVisible() and not action.isSeparator():
            name = path + _name(action)
            if isinstance(menu := QMenu.menuInAction(action), QMenu):
                yield from _commands(menu.actions(), f"{name} > ")
            else:
                yield name, action


def _name(action: QAction) -> str:
    return re.sub("&(.)", r"\1", action.text().partition("\t")[0])
