"""The chart's row of the time bar: whether it is there, and how high."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from studio.model.timeline import Timeline
from studio.ui.appearance import Appearance
from studio.ui.chart.caption import Caption
from studio.ui.chart.legend import Legend
from studio.ui.chart.plot import Plot
from studio.ui.time_bar.track import Track

_LOWEST = 60
_SHARE_OF_WINDOW = 0.15
_LARGEST_SHARE = 0.6
_UNLIMITED = 2**24 - 1


class ChartRow(QObject):
    """With a chart, the bar can be resized as any panel can. Without one its height is fixed."""

    def __init__(
        self, bar: QWidget, timeline: Timeline, track: Track, appearance: Appearance
    ) -> None:
        super().__init__(bar)
        self._bar, self._view = bar, timeline.chart
        self._bare_height = self._height = 0
        self._is_open = False
        self.legend = Legend(timeline, appearance)
        self.plot = Plot(timeline, track, appearance)
        self.caption = Caption(timeline.chart)
        self.toggle = QAction("C&hart", self, checkable=True, checked=True)
        self.toggle.setShortcut("Ctrl+Shift+C")
        self.toggle.setIconVisibleInMenu(False)
        self.toggle.setToolTip("Show or hide the chart. Drag the panel's edge to resize it.")
        appearance.set_icon(self.toggle, "chart-line")
        self.button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.setAutoRaise(True)
        # The row is as high with the button as without it.
        self.button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self.button.setDefaultAction(self.toggle)
        self.toggle.toggled.connect(lambda wanted: self._view.set_wanted(wanted))
        self._view.changed.connect(self._show)
        for widget in (self.legend, self.plot, self.caption):
            widget.hide()

    @property
    def height(self) -> int:
        """As the user left it, or 0 if it has not been open."""
        return self._bar.height() - self._bare_height if self._is_open else self._height

    def fit_bar(self, bare_height: int) -> None:
        self._bare_height = bare_height
        self._show()
        self._resize()

    def reset(self, wanted: bool = True, height: int = 0) -> None:
        self._view.set_wanted(wanted)
        self._height = height
        self._resize()

    def _show(self) -> None:
        view = self._view
        self.toggle.setChecked(view.is_wanted)
        self.toggle.setEnabled(view.is_offered)
        self.button.setVisible(view.is_offered)
        if (is_open := view.is_offered and view.is_wanted) != self._is_open:
            self._height, self._is_open = self.height, is_open
            for widget in (self.legend, self.plot, self.caption):
                widget.setVisible(is_open)
            self._resize()

    def _resize(self) -> None:
        if not self._is_open:
            self._force_height(self._bare_height)
            return
        room = [self._bar, *self._holders()][-1].height()  # the main window's, if floating too
        wanted = min(self._height or round(room * _SHARE_OF_WINDOW), round(room * _LARGEST_SHARE))
        self._height = max(wanted, _LOWEST)
        self._force_height(self._bare_height + self._height)
        self._bar.setMinimumHeight(self._bare_height + _LOWEST)
        self._bar.setMaximumHeight(_UNLIMITED)

    def _force_height(self, height: int) -> None:
        """A panel, docked or floating, takes a height from its content only if that is fixed."""
        self._bar.setFixedHeight(height)
        for holder in self._holders():
            if layout := holder.layout():
                layout.activate()

    def _holders(self) -> Iterator[QWidget]:
        holder = self._bar
        while parent := holder.parentWidget():
            yield (holder := parent)
