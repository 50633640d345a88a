"""A scale of one axis, with a histogram of changes and a handle to drag along it."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from compiler.temporal.axes import Axis
from studio.engine.spans import Integers
from studio.model.time_scale import TimeScale
from studio.model.timeline import Mode, Timeline
from studio.ui.appearance import Appearance

_MARGIN = 18
_GROOVE_Y = 15
_BAR_WIDTH = 3
_GRIP = 8
ZOOM_PER_NOTCH = 1.6


class Track(QWidget):
    released = Signal()

    def __init__(self, timeline: Timeline, appearance: Appearance, has_playhead: bool) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._timeline, self._appearance, self._has_playhead = timeline, appearance, has_playhead
        self._held: TimeScale | None = None
        self._holds_earlier = False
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
        return self._held or TimeScale(self._timeline.view(self.axis), self.width() - 2 * _MARGIN)

    @property
    def _earlier(self) -> int | None:
        return self._timeline.earlier if self._has_playhead else None

    def x_of(self, instant: int) -> float:
        return _MARGIN + self.scale.pixel(instant)

    def instant_at(self, x: float) -> int:
        return self.scale.instant(x - _MARGIN)

    def histogram(self) -> Integers:
        """The answer's changes for the playhead, and the whole graph's for the pinned axis."""
        scale, timeline = self.scale, self._timeline
        (start, end), bars = scale.extent, max(scale.pixels // _BAR_WIDTH, 1)
        edges = start + np.linspace(0, end - start, bars + 1).astype(np.int64)
        edges[-1] = end + 1
        changes = timeline.changes if self._has_playhead else timeline.stored_changes[self.axis]
        return changes.histogram(edges)

    def hold(self, x: float) -> None:
        """Begins a drag."""
        self._held = self.scale
        if self._has_playhead:
            self._timeline.set_playing(False)
        to_playhead = abs(x - self.x_of(self._timeline.instant(self.axis)))
        self._holds_earlier = self._earlier is not None and (
            abs(x - self.x_of(self._earlier)) < min(_GRIP, to_playhead)
        )
        self.drag_to(x)

    def drag_to(self, x: float) -> None:
        if self._held and self._holds_earlier:
            self._timeline.drag_earlier(self.instant_at(x))
        elif self._held:
            self._timeline.drag(self.axis, self.instant_at(x))

    def release(self) -> None:
        self._held = None
        self.update()
        self.released.emit()

    def turn_wheel(self, x: float, event: QWheelEvent) -> None:
        across, down = (each / 120 for each in (event.angleDelta().x(), event.angleDelta().y()))
        if abs(across) > abs(down) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._timeline.pan(self.axis, -(across or down) / 10)
        elif down:
            handle = self._timeline.instant(self.axis)
            # Near the handle it is the handle that stays, or a deep zoom would soon lose it.
            is_near = abs(x - self.x_of(handle)) < _GRIP and self._is_in_view(handle)
            about = handle if is_near else self.instant_at(x)
            self._timeline.zoom(self.axis, ZOOM_PER_NOTCH**down, about)

    def _is_in_view(self, instant: int) -> bool:
        return self.scale.extent.start <= instant <= self.scale.extent.end

    def _refresh(self) -> None:
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton:
            self.hold(event.position().x())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.drag_to(event.position().x())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.release()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.turn_wheel(event.position().x(), event)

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
        zooms = {Qt.Key.Key_Plus: 2, Qt.Key.Key_Equal: 2, Qt.Key.Key_Minus: 0.5}
        if key in pixels:
            timeline.drag(self.axis, scale.instant(pixels[key]))
        elif key in zooms:
            timeline.zoom(self.axis, zooms[key], timeline.instant(self.axis))
        elif key is Qt.Key.Key_0:
            timeline.unzoom()
        elif key is Qt.Key.Key_Space and self._has_playhead:
            timeline.set_playing(not timeline.playing)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, scale, y = self._appearance.theme, self.scale, _GROOVE_Y
        colour = QColor(theme.accent if self._has_playhead else theme.muted)
        with QPainter(self) as painter:
            self._paint_histogram(painter, scale, colour)
            for instant, label in scale.ticks():
                x = round(_MARGIN + scale.pixel(instant))
                painter.setPen(QColor(theme.muted))
                painter.drawLine(x, y + 3, x, y + 7)
                half = self.fontMetrics().horizontalAdvance(label) / 2
                left = min(max(x - half, 0), self.width() - 2 * half)
                painter.drawText(QRectF(left, y + 8, 80, self.height()), 0, label)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            instant = self._timeline.instant(self.axis)
            handle = QPointF(self.x_of(instant), y)
            painter.setPen(QPen(QColor(theme.border), 4, c=Qt.PenCapStyle.RoundCap))
            painter.drawLine(_MARGIN, y, _MARGIN + scale.pixels, y)
            if self._earlier is not None:
                other = QPointF(self.x_of(self._earlier), y)
                is_window = self._timeline.mode is Mode.WINDOW
                painter.setPen(
                    QPen(colour, 4) if is_window else QPen(colour, 2, Qt.PenStyle.DotLine)
                )
                painter.drawLine(other, handle)
                painter.setPen(QPen(colour, 2))
                painter.setBrush(QColor(theme.base))
                painter.drawRoundedRect(QRectF(other.x() - 4, y - 7, 8, 14), 2, 2)
            if self.hasFocus():
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.selection))
                painter.drawEllipse(handle, 11, 11)
            painter.setOpacity(1 if self._is_in_view(instant) else 0.35)
            painter.setPen(QPen(colour, 2))
            painter.setBrush(colour if self._has_playhead else QColor(theme.base))
            painter.drawEllipse(handle, 6, 6)

    def _paint_histogram(self, painter: QPainter, scale: TimeScale, colour: QColor) -> None:
        """Heights go by the square root, so that one change still shows beside a thousand."""
        counts, floor = self.histogram(), _GROOVE_Y - 3
        bars, pitch = np.flatnonzero(counts), scale.pixels / len(counts)
        heights = np.round(2 + (floor - 2) * np.sqrt(counts[bars] / max(counts.max(), 1)))
        for bar, height in zip(bars.tolist(), heights.astype(int).tolist(), strict=True):
            left, right = (round(_MARGIN + edge * pitch) for edge in (bar, bar + 1))
            painter.fillRect(left, floor - height, right - left + 1, height, colour)
