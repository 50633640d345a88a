"""What the window remembers between starts."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtWidgets import QMainWindow

from compiler.diagnostics.source import Syntax
from studio.locations import data_folder
from studio.model.document import Document
from studio.ui.time_bar.chart_row import ChartRow


class Settings:
    def __init__(self) -> None:
        self._file = QSettings(str(data_folder() / "window.ini"), QSettings.Format.IniFormat)

    @property
    def theme(self) -> str:
        return self._text("theme")

    def restore_panels(self, window: QMainWindow) -> None:
        for key, restore in (("geometry", window.restoreGeometry), ("panels", window.restoreState)):
            if isinstance(state := self._file.value(key), QByteArray):
                restore(state)

    def restore_chart(self, chart: ChartRow) -> None:
        height = self._text("chart/height")
        chart.reset(self._text("chart/wanted") != "no", int(height) if height.isdecimal() else 0)

    def restore_draft(self, document: Document) -> None:
        """Brings back a query that was not saved."""
        if text := self._text("draft/text"):
            path = self._text("draft/path")
            syntax = next((each for each in Syntax if each == self._text("draft/syntax")), None)
            baseline = self._text("draft/baseline")
            document.replace(text, Path(path) if path else None, baseline, syntax)

    def save(self, window: QMainWindow, theme: str, document: Document, chart: ChartRow) -> None:
        values = {
            "theme": theme,
            "geometry": window.saveGeometry(),
            "panels": window.saveState(),
            "chart/wanted": "yes" if chart.toggle.isChecked() else "no",
            "chart/height": str(chart.height),
            "draft/text": document.text if document.modified else "",
            "draft/baseline": document.baseline if document.modified else "",
            "draft/syntax": str(document.syntax),
            "draft/path": str(document.path or ""),
        }
        for key, value in values.items():
            self._file.setValue(key, value)
        self._file.sync()

    def _text(self, key: str) -> str:
        return str(self._file.value(key, ""))
