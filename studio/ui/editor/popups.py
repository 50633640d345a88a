"""Boxes over the window that leave the focus in the editor."""

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QWidget

from studio.ui.editor.editor import Editor


def show_beside(popup: QWidget, editor: Editor, offset: int, *, is_above: bool) -> None:
    """On the other side of the line, if there is no room on that one."""
    window, line = editor.window(), editor.cursorRect(editor.cursor_over(offset, offset))
    line = QRect(editor.viewport().mapTo(window, line.topLeft()), line.size())
    above, below = line.top() - popup.height() - 2, line.bottom() + 3
    fits = above >= 0 if is_above else below + popup.height() <= window.height()
    left = max(min(line.left() - 4, window.width() - popup.width()), 0)
    if popup.parentWidget() is not window:
        popup.setParent(window)
    popup.move(QPoint(left, above if is_above == fits else below))
    popup.show()
    popup.raise_()
