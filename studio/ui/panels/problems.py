"""The query's diagnostics. Choosing one jumps to its place."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import sentence
from studio.model.document import place_of, span_in_query
from studio.model.tabs import Tabs
from studio.ui.appearance import Appearance
from studio.ui.editor.marks import MOST_PROBLEMS
from studio.ui.text import tooltip

_SPAN = Qt.ItemDataRole.UserRole


class Problems(QListWidget):
    chosen = Signal(Span)

    def __init__(self, tabs: Tabs, appearance: Appearance) -> None:
        super().__init__()
        self.setAccessibleName("Problems")
        self.setWordWrap(True)
        self.setSpacing(3)
        self._tabs, self._appearance = tabs, appearance
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        tabs.checked.connect(self._show)
        appearance.changed.connect(self._show)

    def _show(self) -> None:
        self.clear()
        compilation, theme = self._tabs.current.compilation, self._appearance.theme
        if compilation is None or not compilation.source.text.strip():
            self._remark("Mistakes are listed here as you type.")
            return
        for diagnostic in compilation.diagnostics[:MOST_PROBLEMS]:
            place = place_of(diagnostic.span, compilation.source)
            labels = [
                f"{label.text} ({place_of(label.span, compilation.source)})"
                for label in diagnostic.labels
            ]
            extras = [
                sentence(text) for text in (*labels, diagnostic.note, diagnostic.help) if text
            ]
            title = f"{diagnostic.severity.capitalize()} at {place}: {diagnostic.message}"
            item = QListWidgetItem("\n".join([title, *extras]), self)
            item.setForeground(QColor(theme.of_severity(diagnostic.severity)))
            item.setData(_SPAN, span_in_query(diagnostic, compilation.source))
        if not compilation.diagnostics:
            self._remark("No problems.").setToolTip(
                tooltip(f"The query's type is {compilation.type}")
            )

    def _remark(self, text: str) -> QListWidgetItem:
        item = QListWidgetItem(text, self)
        item.setForeground(QColor(self._appearance.theme.muted))
        return item

    def _choose(self, item: QListWidgetItem) -> None:
        if span := item.data(_SPAN):
            self.chosen.emit(span)
