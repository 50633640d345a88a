"""Menu items, and menus that are made for one showing."""

from collections.abc import Callable

from psygnal import SignalInstance
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget


def add_action(
    menu: QMenu,
    text: str,
    act: Callable[[], object],
    *keys: str | QKeySequence.StandardKey,
    checked: bool | None = None,
) -> QAction:
    action = menu.addAction(text)
    action.setShortcuts([QKeySequence(key) for key in keys])
    if checked is not None:
        action.setCheckable(True)
        action.setChecked(checked)
    # `triggered` would hand its argument to any callable that can take one.
    action.triggered.connect(lambda: act())
    if keys:
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{action.iconText()} ({shortcut})")
    return action


def enable_while(action: QAction, holds: Callable[[], object], *signals: SignalInstance) -> None:
    def update() -> None:
        action.setEnabled(bool(holds()))

    for signal in signals:
        signal.connect(update)
    update()


def add_remark(menu: QMenu, text: str) -> None:
    menu.addAction(text).setEnabled(False)


def pop_up(owner: QWidget, point: QPoint, fill: Callable[[QMenu], object]) -> None:
    """`point` is on the screen. It runs no event loop of its own."""
    menu = QMenu(owner)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.setToolTipsVisible(True)
    fill(menu)
    menu.popup(point)
