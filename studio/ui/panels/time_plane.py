"""Both axes at once: decision time across, transaction time up, and a crosshair at the moment."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from compiler.diagnostics.wording import printable
from compiler.temporal.axes import Axis
from compiler.temporal.instants import Instant
from compiler.values.json import dump_json, to_json
from studio.engine.beliefs import Revisions
from studio.model.layout.points import Points
from studio.model.plane import explain_belief
from studio.model.scene.looks import Shape
from studio.model.session import Session
from studio.model.time_scale import TimeScale
from studio.ui.appearance import Appearance
from studio.ui.canvas.painter import paint_shapes
from studio.ui.text import tooltip
from studio.ui.time_bar.track import ZOOM_PER_NOTCH

_REACH = 6
_HELP = "Drag to move both axes. A dot is a change, and a diamond a correction."
_Align = Qt.AlignmentFlag


class _Plot(NamedTuple):
    box: QRectF
    across: TimeScale
    up: TimeScale

    def point(self, decision: Instant, transaction: Instant) -> QPointF:
        x, y = self.across.pixel(decision), self.up.pixel(transaction)
        return QPointF(self.box.left() + x, self.box.bottom() - y)

    def moment(self, point: QPointF) -> tuple[Instant, Instant]:
        x, y = point.x() - self.box.left(), self.box.bottom() - point.y()
        return self.across.instant(x), self.up.instant(y)

    def points(self, revisions: Revisions) -> Points:
        x = (revisions.decision - self.across.extent.start) / self.across.per_pixel
        y = (revisions.transaction - self.up.extent.start) / self.up.per_pixel
        return self.box.left() + x + 1j * (self.box.bottom() - y)


class TimePlane(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._timeline, self._plane, self._appearance = session.timeline, session.plane, appearance
        self._held: _Plot | None = None
        self._backdrop: tuple[_Plot, QPixmap] | None = None
        self.setAccessibleName("Time plane")
        self.setMinimumSize(180, 140)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._timeline.changed.connect(self._refresh)
        self._plane.changed.connect(self._redraw)
        appearance.changed.connect(self._redraw)

    def sizeHint(self) -> QSize:
        return QSize(280, 240)

    @property
    def plot(self) -> _Plot:
        """It holds still under the mouse during a drag."""
        line = self.fontMetrics().height()
        box = QRectF(self.rect().adjusted(2 * line + 8, line + 12, -12, -2 * line - 8))
        across, up = map(self._timeline.view, Axis)
        scales = TimeScale(across, round(box.width())), TimeScale(up, round(box.height()))
        return self._held or _Plot(box, *scales)

    def describe(self, point: QPointF) -> str:
        plot, revisions = self.plot, self._plane.revisions
        if revisions and len(revisions.entities):
            distances = np.abs(plot.points(revisions) - complex(point.x(), point.y()))
            is_near = distances.min() <= _REACH
            return self._plane.explain_revision(int(distances.argmin())) if is_near else ""
        is_inside = plot.box.contains(point)
        return explain_belief(self._plane.beliefs, *plot.moment(point)) if is_inside else ""

    def _refresh(self) -> None:
        self.update()

    def _redraw(self) -> None:
        self._backdrop = None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton:
            self._held = self.plot
            self._timeline.set_playing(False)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held:
            for axis, instant in zip(Axis, self._held.moment(event.position()), strict=True):
                self._timeline.drag(axis, instant)
        else:
            text = self.describe(event.position()) or _HELP
            QToolTip.showText(event.globalPosition().toPoint(), tooltip(text), self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        for axis, instant in zip(Axis, self.plot.moment(event.position()), strict=True):
            self._timeline.zoom(axis, ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), instant)

    def paintEvent(self, event: QPaintEvent) -> None:
        plot, theme = self.plot, self._appearance.theme
        if not self._backdrop or self._backdrop[0] != plot:
            self._backdrop = plot, self._draw_backdrop(plot)
        box, centre = plot.box, plot.point(*map(self._timeline.instant, Axis))
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop[1])
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.text), 1))
            painter.drawLine(QLineF(box.left(), centre.y(), box.right(), centre.y()))
            painter.drawLine(QLineF(centre.x(), box.top(), centre.x(), box.bottom()))
            painter.setPen(QPen(QColor(theme.base), 1.5))
            painter.setBrush(QColor(theme.text))
            painter.drawEllipse(centre, 5, 5)

    def _draw_backdrop(self, plot: _Plot) -> QPixmap:
        pixmap = QPixmap(self.size() * self.devicePixelRatioF())
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        pixmap.fill(QColor(self._appearance.theme.base))
        with QPainter(pixmap) as painter:
            painter.setFont(self.font())
            self._draw_axes(painter, plot)
            painter.setClipRect(plot.box.adjusted(-3, -3, 3, 3))
            self._draw_beliefs(painter, plot)
            if revisions := self._plane.revisions:
                self._draw_revisions(painter, plot.points(revisions), revisions)
        return pixmap

    def _draw_axes(self, painter: QPainter, plot: _Plot) -> None:
        theme, box, metrics = self._appearance.theme, plot.box, self.fontMetrics()
        line, title = metrics.height(), printable(self._plane.title)
        painter.setPen(QColor(theme.text))
        elided = metrics.elidedText(title, Qt.TextElideMode.ElideRight, self.width() - 16)
        painter.drawText(QRectF(8, 4, self.width(), line), 0, elided)
        painter.fillRect(box, QColor(theme.window))
        belief = "when it was believed"
        belief = belief if metrics.horizontalAdvance(belief) <= box.height() else "believed"
        sides = (
            (plot.across, "when it was true", 0, box.height(), (4, 4 + line)),
            (plot.up, belief, -90, box.width(), (-line - 3, -2 * line - 3)),
        )
        for scale, name, angle, depth, (ticks_y, name_y) in sides:
            painter.save()
            painter.translate(box.bottomLeft())
            painter.rotate(angle)
            widest = max(
                (metrics.horizontalAdvance(text) for _, text in scale.ticks(36)), default=0
            )
            for instant, label in scale.ticks(max(36, widest + 4)):
                x = round(scale.pixel(instant))
                painter.setPen(QColor(theme.border))
                painter.drawLine(QLineF(x, 0, x, depth if angle else -depth))
                painter.setPen(QColor(theme.muted))
                if x + metrics.horizontalAdvance(label) / 2 <= scale.pixels + 10:
                    painter.drawText(QRectF(x - 40, ticks_y, 80, line), _Align.AlignCenter, label)
            painter.setPen(QColor(theme.muted))
            room = QRectF(-30, name_y, scale.pixels + 60, line)
            painter.drawText(room, _Align.AlignCenter, name)
            painter.restore()

    def _draw_beliefs(self, painter: QPainter, plot: _Plot) -> None:
        """Versions that say the same have one colour."""
        theme, contents = self._appearance.theme, dict[str, int]()
        for belief in reversed(self._plane.beliefs):
            content = dump_json([belief.types, to_json(belief.properties)])
            place = contents.setdefault(content, len(contents))
            corners = map(plot.point, belief.decision, belief.transaction)
            colour = QColor(theme.series[place % len(theme.series)])
            painter.setPen(colour)
            colour.setAlpha(110)
            painter.setBrush(colour)
            painter.drawRect(QRectF(*corners).normalized())

    def _draw_revisions(self, painter: QPainter, points: Points, revisions: Revisions) -> None:
        theme = self._appearance.theme
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for corrects, colour in ((False, theme.changes[0]), (True, theme.changes[1])):
            own = np.unique(np.round(points[revisions.corrects == corrects] / 2) * 2)
            shape = Shape.DIAMOND if corrects and len(own) < 1_000 else Shape.DISC
            paint_shapes(painter, own, 2.5 if len(points) < 300 else 1.5, QColor(colour), shape)
