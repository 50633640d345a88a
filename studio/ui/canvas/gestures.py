"""What the mouse does on the canvas."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from studio.model.scene.looks import Kind
from studio.model.session import Session
from studio.ui.text import tooltip

if TYPE_CHECKING:
    from studio.ui.canvas.canvas import Canvas

_REACH = 6
_ZOOM_PER_NOTCH = 1.25
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


def _point(position: QPointF) -> complex:
    return complex(position.x(), position.y())


class Gestures(QObject):
    def __init__(self, canvas: "Canvas", session: Session) -> None:
        super().__init__(canvas)
        self._canvas, self._session = canvas, session
        self.hovered: int | None = None
        self.box: QRectF | None = None
        self._pressed: QPointF | None = None
        self._drag: Callable[[QPointF], None] | None = None
        canvas.installEventFilter(self)

    def forget(self) -> None:
        """Positions in the last answer mean nothing in the next."""
        self.hovered = self.box = self._pressed = self._drag = None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        match event.type(), event:
            case QEvent.Type.MouseButtonPress, QMouseEvent() as mouse:
                self._press(mouse)
            case QEvent.Type.MouseButtonDblClick, QMouseEvent() as mouse:
                self._double_click(mouse)
            case QEvent.Type.MouseMove, QMouseEvent() as mouse:
                self._move(mouse)
            case QEvent.Type.MouseButtonRelease, QMouseEvent() as mouse:
                self._release(mouse)
            case QEvent.Type.Wheel, QWheelEvent() as wheel:
                factor = _ZOOM_PER_NOTCH ** (wheel.angleDelta().y() / 120)
                self._canvas.look_at(self._canvas.viewport.zoomed(factor, _point(wheel.position())))
            case QEvent.Type.ToolTip, QHelpEvent() as help_:
                text = self.describe(QPointF(help_.pos()))
                QToolTip.showText(help_.globalPos(), text and tooltip(text), self._canvas)
            case QEvent.Type.Leave, _:
                self._hover(None)
                return False
            case _:
                return False
        return True

    def describe(self, position: QPointF) -> str:
        frame = self._session.frame
        if frame and (kind := self._kind_at(position)):
            return f"Click to {'show' if kind in frame.hidden else 'hide'} {kind.title}"
        if not frame or (entity := self._entity_at(position)) is None:
            return ""
        kind, types = frame.kind(entity), frame.scene.graph.type_titles(int(frame.versions[entity]))
        return "\n".join(
            dict.fromkeys([frame.label(entity), *types, *([kind.title] if kind else [])])
        )

    def _kind_at(self, position: QPointF) -> Kind | None:
        page = self._canvas.page()
        return page.legend.kind_at(position) if page else None

    def _entity_at(self, position: QPointF) -> int | None:
        frame, viewport = self._session.frame, self._canvas.viewport
        if frame is None or self._kind_at(position):
            return None
        reaches = ((viewport.node_radius + _REACH / 2) / viewport.scale, _REACH / viewport.scale)
        return frame.pick(viewport.to_scene(_point(position)), *reaches)

    def _number_at(self, position: QPointF) -> int | None:
        frame, entity = self._session.frame, self._entity_at(position)
        return int(frame.scene.graph.numbers[entity]) if frame and entity is not None else None

    def _hover(self, entity: int | None) -> None:
        if entity != self.hovered:
            self.hovered = entity
            self._canvas.update()

    def _press(self, event: QMouseEvent) -> None:
        selection = self._session.selection
        if event.button() is not Qt.MouseButton.RightButton:
            self._pressed = event.position()
        elif (number := self._number_at(event.position())) and number not in selection.numbers:
            selection.select([number])  # for the menu that opens

    def _double_click(self, event: QMouseEvent) -> None:
        if self._kind_at(event.position()):
            self._press(event)
        elif number := self._number_at(event.position()):
            self._session.asking.expand([number])
        else:
            self._canvas.fit()

    def _move(self, event: QMouseEvent) -> None:
        position = event.position()
        if self._pressed is None:
            self._hover(self._entity_at(position))
            is_live = self.hovered is not None or self._kind_at(position)
            shape = Qt.CursorShape.PointingHandCursor if is_live else Qt.CursorShape.ArrowCursor
            self._canvas.setCursor(shape)
            return
        if not self._drag and (position - self._pressed).manhattanLength() >= (
            QApplication.startDragDistance() / 2
        ):
            self._drag = self._begin_drag(self._pressed, event)
        if self._drag:
            self._drag(position)

    def _begin_drag(self, start: QPointF, event: QMouseEvent) -> Callable[[QPointF], None]:
        canvas, frame, viewport = self._canvas, self._session.frame, self._canvas.viewport

        def draw_box(position: QPointF) -> None:
            self.box = QRectF(start, position).normalized()
            canvas.update()

        if event.modifiers() & _ADDING:
            return draw_box
        entity = self._entity_at(start) if event.buttons() & Qt.MouseButton.LeftButton else None
        if not frame or entity is None or not frame.scene.is_placed[entity]:
            return lambda position: canvas.look_at(viewport.panned(_point(position - start)))
        selected = self._session.selection.within(frame.scene.graph)
        moving = (
            selected[frame.scene.is_placed[selected]] if entity in selected else np.array([entity])
        )
        points = frame.scene.curves.anchors[moving]
        canvas.look_at(viewport)  # the view must not fit itself under the mouse
        return lambda position: self._session.stage.pin(
            moving, points + _point(position - start) / viewport.scale
        )

    def _release(self, event: QMouseEvent) -> None:
        frame, selection, box = self._session.frame, self._session.selection, self.box
        is_click = self._pressed is not None and not self._drag
        self._pressed = self._drag = self.box = None
        if frame and box:
            corners = map(_point, (box.topLeft(), box.bottomRight()))
            inside = frame.inside(*map(self._canvas.viewport.to_scene, corners))
            is_adding = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            kept = selection.numbers if is_adding else ()
            selection.select([*kept, *frame.scene.graph.numbers[inside].tolist()])
        elif is_click and event.button() is Qt.MouseButton.LeftButton:
            self._click(event)
        self._canvas.update()

    def _click(self, event: QMouseEvent) -> None:
        number, selection = self._number_at(event.position()), self._session.selection
        if kind := self._kind_at(event.position()):
            self._session.stage.toggle(kind)
        elif not event.modifiers() & _ADDING:
            selection.select([number] if number else [])
        elif number:
            selection.toggle(number)
