"""The decision time of a change: an instant from which it holds, or an interval."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from compiler.temporal.axes import Time, format_time
from compiler.temporal.instants import Instant, format_instant
from compiler.temporal.intervals import Interval, IntervalSet
from studio.model.entity_edits import read_instant, read_interval
from studio.ui.text import plain_label


class IntervalFields(QWidget):
    def __init__(self, interval: Interval, on_edit: Callable[[], None]) -> None:
        super().__init__()
        self.start, self.end = (QLineEdit(format_instant(bound)) for bound in interval)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for word, field, hint in (
            ("from", self.start, "the beginning"),
            ("until", self.end, "for ever"),
        ):
            field.setAccessibleName(word.capitalize())
            field.setPlaceholderText(hint)
            field.setToolTip("Such as 2019, 2019-06-01 or now. The end itself is not included.")
            field.textChanged.connect(lambda _: on_edit())
            row.addWidget(plain_label(word))
            row.addWidget(field, 1)

    def value(self) -> IntervalSet:
        return read_interval(self.start.text(), self.end.text())


class WhenFields(QWidget):
    def __init__(
        self, instant: Time, interval: Interval, words: tuple[str, str], on_edit: Callable[[], None]
    ) -> None:
        """`words` name the two ways."""
        super().__init__()
        self.way, self.instant = QComboBox(), QLineEdit(format_time(instant))
        self.interval = IntervalFields(interval, on_edit)
        self.way.addItems(words)
        self.way.setAccessibleName("Kind of time")
        self.instant.setAccessibleName("Time")
        self.instant.setToolTip(
            "Such as 2019-06-01 or now. It holds until the next recorded change."
        )
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for stretch, widget in enumerate((self.way, self.instant, self.interval)):
            row.addWidget(widget, bool(stretch))
        self.setFocusProxy(self.way)
        self.interval.hide()
        self.way.currentIndexChanged.connect(self._show)
        for signal in (self.way.currentIndexChanged, self.instant.textChanged):
            signal.connect(lambda _: on_edit())

    def _show(self, way: int) -> None:
        self.instant.setVisible(not way)
        self.interval.setVisible(bool(way))

    def value(self) -> IntervalSet | Instant:
        return (
            self.interval.value() if self.way.currentIndex() else read_instant(self.instant.text())
        )
