"""How the window looks, kept between starts. The tabs are the `Desk`'s."""

from collections.abc import Callable

from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtWidgets import QMainWindow

from studio.locations import data_folder
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.time_bar.chart_row import ChartRow

_PANELS_VERSION = 2
"""Qt ignores a layout of another version, which would know nothing of a new panel."""
_LOOK_MILLISECONDS = 500


class Settings:
    def __init__(self) -> None:
        self._file = QSettings(str(data_folder() / "window.ini"), QSettings.Format.IniFormat)
        self._saved: dict[str, object] = {}

    @property
    def theme(self) -> str:
        return self._text("theme")

    @property
    def refreshes(self) -> bool:
        return self._text("refreshes") != "no"

    def restore(self, window: QMainWindow, chart: ChartRow) -> None:
        if isinstance(geometry := self._file.value("geometry"), QByteArray):
            window.restoreGeometry(geometry)
        if isinstance(panels := self._file.value("panels"), QByteArray):
            window.restoreState(panels, _PANELS_VERSION)
        height = self._text("chart/height")
        chart.reset(self._text("chart/wanted") != "no", int(height) if height.isdecimal() else 0)

    def keep(
        self, window: QMainWindow, session: Session, chart: ChartRow, appearance: Appearance
    ) -> Callable[[], None]:
        """Saves each change soon. It gives the function that does so at once."""

        def save() -> None:
            values: dict[str, object] = {
                "theme": appearance.name,
                "geometry": window.saveGeometry(),
                "panels": window.saveState(_PANELS_VERSION),
                "chart/wanted": "yes" if chart.toggle.isChecked() else "no",
                "chart/height": str(chart.height),
                "refreshes": "yes" if session.refreshes else "no",
            }
            if window.isVisible() and values != self._saved:
                self._saved = values
                for key, value in values.items():
                    self._file.setValue(key, value)
                self._file.sync()

        # Qt has no signal for a panel that is resized.
        timer = QTimer(window, interval=_LOOK_MILLISECONDS)
        timer.timeout.connect(save)
        timer.start()
        return save

    def _text(self, key: str) -> str:
        return str(self._file.value(key, ""))
