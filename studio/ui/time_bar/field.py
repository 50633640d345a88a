"""A typed time."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from compiler.temporal.instants import TimeError
from studio.ui.appearance import restyle


class TimeField(QLineEdit):
    """What cannot be read stays in the field, marked, with the cause in `refused`."""

    refused = Signal(str)

    def __init__(self, sample: str, commit: Callable[[str], None], placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder)
        self._commit = commit
        self._value = ""
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(sample) + 18)
        self.setToolTip("now, 2019, 2019-06, 2019-06-01 or 2019-06-01T12:30:00Z")
        self.editingFinished.connect(self._finish)

    def show_value(self, text: str) -> None:
        if text != self._value:
            self._value = text
            # Playing must not overwrite what is being typed.
            if not (self.hasFocus() and self.isModified()):
                self._reset()

    def _finish(self) -> None:
        if not self.isModified():
            return
        try:
            self._commit(self.text())
        except TimeError as error:
            restyle(self, "invalid", True)
            self.refused.emit(str(error))
        else:
            self._reset()

    def _reset(self) -> None:
        self.setText(self._value)
        self.setCursorPosition(0)
        if self.property("invalid"):
            restyle(self, "invalid", False)
            self.refused.emit("")
