"""A scale of one axis, with a handle to drag along it."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from compiler.temporal.axes import Axis
from studio.model.time_scale import TimeScale
from studio.model.timeline import Timeline
from studio.ui.appearance import Appearance

_MARGIN = 18
_GROOVE_Y = 15


class Track(QWidget):
    released = Signal()

    def __init__(self, timeline: Timeline, appearance: Appearance, has_playhead: bool) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._timeline, self._appearance, self._has_playhead = timeline, appearance, has_playhead
        self._held: TimeScale | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumSize(160, _GROOVE_Y + 10 + self.fontMetrics().height())
        timeline.changed.connect(self._refresh)

    @property
    def axis(self) -> Axis:
        return self._timeline.variable if self._has_playhead else self._timeline.variable.other

    @property
    def scale(self) -> TimeScale:
        """It holds still under the mouse during a drag."""
        return self._held or TimeScale(self._timeline.extent(self.axis), self.width() - 2 * _MARGIN)

    def x_of(self, instant: int) -> float:
        return _MARGIN + self.scale.pixel(instant)

    def instant_at(self, x: float) -> int:
        return self.scale.instant(x - _MARGIN)

    def hold(self, x: float) -> None:
        """Begins a drag."""
        self._held = self.scale
        if self._has_playhead:
            self._timeline.set_playing(False)
        self.drag_to(x)

    def drag_to(self, x: float) -> None:
        if self._held:
            self._timeline.drag(self.axis, self.instant_at(x))

    def release(self) -> None:
        self._held = None
        self.update()
        self.released.emit()

    def _refresh(self) -> None:
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton:
            self.hold(event.position().x())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.drag_to(event.position().x())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.release()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        scale, timeline, key = self.scale, self._timeline, Qt.Key(event.key())
        here = scale.pixel(timeline.instant(self.axis))
        pixels = {
            Qt.Key.Key_Left: here - 4,
            Qt.Key.Key_Right: here + 4,
            Qt.Key.Key_PageUp: here - 80,
            Qt.Key.Key_PageDown: here + 80,
            Qt.Key.Key_Home: 0,
            Qt.Key.Key_End: scale.pixels,
        }
        if key in pixels:
            timeline.drag(self.axis, scale.instant(pixels[key]))
        elif key is Qt.Key.Key_Space and self._has_playhead:
            timeline.set_playing(not timeline.playing)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, scale = self._appearance.theme, self.scale
        colour = QColor(theme.accent if self._has_playhead else theme.muted)
        with QPainter(self) as painter:
            if self._has_playhead:
                self._paint_changes(painter, scale, colour)
            for instant, label in scale.ticks():
                x = round(_MARGIN + scale.pixel(instant))
                painter.setPen(QColor(theme.muted))
                painter.drawLine(x, _GROOVE_Y + 3, x, _GROOVE_Y + 7)
                box = QRectF(x - 40, _GROOVE_Y + 8, 80, self.height())
                painter.drawText(box, Qt.AlignmentFlag.AlignHCenter, label)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            handle = QPointF(self.x_of(self._timeline.instant(self.axis)), _GROOVE_Y)
            painter.setPen(QPen(QColor(theme.border), 4, c=Qt.PenCapStyle.RoundCap))
            painter.drawLine(_MARGIN, _GROOVE_Y, _MARGIN + scale.pixels, _GROOVE_Y)
            if self.hasFocus():
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.selection))
                painter.drawEllipse(handle, 11, 11)
            painter.setPen(QPen(colour, 2))
            painter.setBrush(colour if self._has_playhead else QColor(theme.base))
            painter.drawEllipse(handle, 6, 6)

    def _paint_changes(self, painter: QPainter, scale: TimeScale, colour: QColor) -> None:
        changes, (start, end) = self._timeline.changes, scale.extent
        inside = changes[(changes >= start) & (changes <= end)]
        columns = _MARGIN + np.unique(np.round((inside - start) / scale.per_pixel))
        painter.setPen(colour)
        painter.drawLines([QLineF(x, _GROOVE_Y - 10, x, _GROOVE_Y - 4) for x in columns.tolist()])
