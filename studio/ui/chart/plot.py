"""The series, on the scale of the track below, with the playhead across them."""

from PySide6.QtCore import QEvent, QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QHideEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from compiler.temporal.instants import Instant
from studio.model.timeline import Timeline
from studio.ui.appearance import Appearance
from studio.ui.chart.drawing import Drawing
from studio.ui.chart.pens import series_pen
from studio.ui.chart.readout import readout
from studio.ui.time_bar.track import Track

_NO_CHART = "Nothing to draw as the axes now stand"


class Plot(QWidget):
    """It has the track's parent, and leaves all about time to the track."""

    def __init__(self, timeline: Timeline, track: Track, appearance: Appearance) -> None:
        super().__init__()
        self._timeline, self._track, self._appearance = timeline, track, appearance
        self._drawing: Drawing | None = None
        self._hovered: Instant | None = None
        self.setAccessibleName("Chart")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setFocusProxy(track)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        timeline.changed.connect(self._refresh)
        timeline.chart.changed.connect(self._refresh)
        track.released.connect(self._refresh)

    def x_of(self, instant: Instant) -> float:
        return self._track_x + self._track.x_of(instant)

    def drawing(self) -> Drawing | None:
        """None also for the moment after a swap, when the chart is still of the other axis."""
        view, scale = self._timeline.chart, self._track.scale
        if not (view.chart and view.measure and view.chart.axis is self._track.axis):
            self._drawing = None
            return None
        wanted = Drawing(
            view.chart,
            view.measure,
            tuple(sorted(view.looks.items(), key=lambda pair: pair[1])),
            scale,
            self.x_of(scale.extent.start),
            self.size(),
            self.devicePixelRatioF(),
            self._appearance.theme,
            self.font(),
        )
        if wanted != self._drawing:
            self._drawing = wanted
        return self._drawing

    @property
    def _track_x(self) -> int:
        return self._track.x() - self.x()

    def _refresh(self) -> None:
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton and self._is_on_scale(event):
            self._hover(None)
            self._track.hold(event.position().x() - self._track_x)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = event.position().x() - self._track_x
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._track.drag_to(x)
        elif self.drawing() and self._is_on_scale(event):
            self._hover(instant := self._track.instant_at(x))
            text = readout(self._timeline.chart, instant, self._appearance.theme)
            QToolTip.showText(event.globalPosition().toPoint(), text, self)
        else:
            self._hover(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._track.release()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._track.turn_wheel(event.position().x() - self._track_x, event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._track.release()  # a hidden widget is not told when the button comes up

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def _is_on_scale(self, event: QMouseEvent) -> bool:
        """The playhead can be taken at either end, but the labels are not to be clicked."""
        return event.position().x() >= self.x_of(self._track.scale.extent.start) - 4

    def _hover(self, instant: Instant | None) -> None:
        if instant is None and self._hovered is not None:
            QToolTip.hideText()
        self._hovered = instant
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._appearance.theme
        with QPainter(self) as painter:
            if not (drawing := self.drawing()):
                if not self._timeline.chart.chart:
                    painter.setPen(QColor(theme.muted))
                    painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, _NO_CHART)
                return
            painter.drawPixmap(0, 0, drawing.pixmap)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._hovered is not None:
                self._paint_rule(painter, drawing, self._hovered, QPen(QColor(theme.muted), 1))
            playhead = self._timeline.instant(self._track.axis)
            self._paint_rule(painter, drawing, playhead, QPen(QColor(theme.text), 1.5))

    def _paint_rule(self, painter: QPainter, drawing: Drawing, instant: Instant, pen: QPen) -> None:
        x = self.x_of(instant)
        painter.setPen(pen)
        painter.drawLine(QLineF(x, 0, x, self.height()))
        painter.setPen(QColor(drawing.theme.base))
        for group, look in reversed(drawing.looks):
            if (y := drawing.y_at(group, instant)) is not None:
                painter.setBrush(series_pen(look, drawing.theme, 1).color())
                painter.drawEllipse(QPointF(x, y), 4, 4)
