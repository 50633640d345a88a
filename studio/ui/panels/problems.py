"""The query's diagnostics. Choosing one jumps to its place."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import sentence
from studio.model.document import Document
from studio.ui.appearance import Appearance
from studio.ui.editor.editor import MOST_PROBLEMS
from studio.ui.text import tooltip

_SPAN = Qt.ItemDataRole.UserRole


class Problems(QListWidget):
    chosen = Signal(Span)

    def __init__(self, query: Document, appearance: Appearance) -> None:
        super().__init__()
        self.setAccessibleName("Problems")
        self.setWordWrap(True)
        self.setSpacing(3)
        self._query, self._appearance = query, appearance
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        query.checked.connect(self._show)
        appearance.changed.connect(self._show)

    def _show(self) -> None:
        self.clear()
        compilation, theme = self._query.compilation, self._appearance.theme
        if compilation is None or not compilation.source.text.strip():
            return
        for diagnostic in compilation.diagnostics[:MOST_PROBLEMS]:
            line, column = compilation.source.position(diagnostic.span.start)
            extras = [sentence(text) for text in (diagnostic.note, diagnostic.help) if text]
            title = f"{diagnostic.severity.capitalize()} at {line}:{column}: {diagnostic.message}"
            item = QListWidgetItem("\n".join([title, *extras]), self)
            item.setForeground(QColor(theme.of_severity(diagnostic.severity)))
            item.setData(_SPAN, diagnostic.span)
        if not compilation.diagnostics:
            item = QListWidgetItem("No problems.", self)
            item.setForeground(QColor(theme.muted))
            item.setToolTip(tooltip(f"The query's type is {compilation.type}"))

    def _choose(self, item: QListWidgetItem) -> None:
        if span := item.data(_SPAN):
            self.chosen.emit(span)
