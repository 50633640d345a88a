"""The graph at the playhead, and which part of it is in view."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from studio.model.scene.figure import Figure
from studio.model.scene.viewport import Viewport
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.canvas.crowd import Crowd
from studio.ui.canvas.gestures import Gestures
from studio.ui.canvas.page import Page
from studio.ui.canvas.painter import paint_dots, paint_links, paint_shapes

_MOST_HIGHLIGHTED = 300
_READABLE_SCALE = 45
_PANNING = {Qt.Key.Key_Left: 1, Qt.Key.Key_Right: -1, Qt.Key.Key_Up: 1j, Qt.Key.Key_Down: -1j}


class Canvas(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        self.viewport, self._fitted = Viewport(1 + 1j, 1, 0j), True
        self.crowd = Crowd(self, self._refresh)
        self.gestures = Gestures(self, session)
        self.setAccessibleName("Canvas")
        self.setAccessibleDescription(
            "The arrow keys pan. A row of the results selects its entities."
        )
        self.setMinimumSize(240, 160)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        session.answered.connect(self._show_answer)
        session.stage.changed.connect(self._refresh)
        session.stage.rearranged.connect(self._keep_fitted)
        session.selection.changed.connect(self._refresh)
        session.activity_changed.connect(self._refresh_hint)
        session.tabs.checked.connect(self._refresh_hint)
        appearance.changed.connect(self._refresh)

    def page(self) -> Page | None:
        frame, answer = self._session.frame, self._session.answer
        if frame is None or answer is None:
            return None
        selected = self._session.selection.within(frame.scene.graph)
        figure = Figure(frame, self.viewport, self._appearance.theme, selected)
        return Page(figure, self.font(), answer.shortfall)

    def fit(self) -> None:
        """Shows everything, and goes on doing so until the user pans or zooms."""
        if page := self.page():
            self.look_at(page.fitted().figure.viewport)
        self._fitted = True

    def look_at(self, viewport: Viewport) -> None:
        self.viewport, self._fitted = viewport, False
        self.update()

    def zoom(self, factor: float) -> None:
        self.look_at(self.viewport.zoomed(factor, self.viewport.size / 2))

    def reveal(self, entity: int) -> None:
        assert self._session.frame
        point = complex(self._session.frame.scene.curves.anchors[entity])
        self.look_at(self.viewport.centred(point, max(self.viewport.scale, _READABLE_SCALE)))

    def position_of(self, entity: int) -> QPoint:
        assert self._session.frame
        point = self.viewport.to_page(self._session.frame.scene.curves.anchors[[entity]])[0]
        return QPointF(point.real, point.imag).toPoint()

    def _show_answer(self) -> None:
        self.gestures.forget()
        if (answer := self._session.answer) and not answer.follows_on:
            self.crowd.forget()
            self.fit()
        # While the pinned axis moves, the picture holds still unless it has outgrown the page.
        elif answer and not self.viewport.holds(answer.scene):
            self._keep_fitted()

    def _keep_fitted(self) -> None:
        if self._fitted:
            self.fit()

    def _refresh(self) -> None:
        self.update()

    def _refresh_hint(self) -> None:
        if self._session.answer is None:
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _PANNING.get(Qt.Key(event.key())):
            self.look_at(self.viewport.panned(step * 60))
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = self.viewport.resized(complex(self.width(), self.height()))
        self._keep_fitted()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._appearance.theme
        with QPainter(self) as painter:
            if page := self.page():
                page.paint(painter, self.crowd.paint)
                self._paint_handling(painter, page.figure)
            else:
                painter.fillRect(self.rect(), QColor(theme.base))
            if hint := self.hint():
                painter.setPen(QColor(theme.muted))
                flags = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
                painter.drawText(self.rect().adjusted(30, 0, -30, 0), flags, hint)

    def _paint_handling(self, painter: QPainter, figure: Figure) -> None:
        """Pins, what the mouse is over, and the box being drawn. None of it is exported."""
        frame, theme, hovered = figure.frame, figure.theme, self.gestures.hovered
        if hovered is not None and hovered < len(frame.present) and frame.present[hovered]:
            own, graph = np.array([hovered]), frame.scene.graph
            links = own if graph.is_link[hovered] else frame.links_of(hovered)[:_MOST_HIGHLIGHTED]
            paint_links(painter, figure, links, QColor(theme.text), 1.5)
            if not graph.is_link[hovered]:
                paint_dots(painter, figure.halo(own, theme.text, 2))
                paint_dots(painter, figure.dots_of(own))
        pins = self._session.stage.pinned(frame.scene.graph)
        centres = figure.centres(pins[figure.on_page[pins]][:_MOST_HIGHLIGHTED])
        paint_shapes(painter, centres, figure.viewport.node_radius * 0.3, QColor(theme.text))
        if box := self.gestures.box:
            tint = QColor(theme.accent)
            painter.setPen(QPen(tint, 1))
            tint.setAlpha(35)
            painter.setBrush(tint)
            painter.drawRect(QRectF(box))

    def hint(self) -> str:
        """Why the canvas is empty, and what to do about it."""
        session = self._session
        if session.answer and session.frame:
            if session.frame.present.any():
                return ""
            if session.frame.found.any():
                return "All of it is hidden.\nClick in the legend to show it again."
            if len(session.frame.scene.graph):
                return "Nothing matches at this moment.\nDrag the playhead to a mark on its scale."
            if session.answer.result.lacks_members:
                return "This result sums up too many entities to draw. Its rows are under Results."
            if session.answer.result.rows:
                return "This result has no entities to draw. Its rows are under Results."
            return "Nothing matches anywhere in the interval."
        if activity := session.activity:
            return activity.text
        if session.graph is None:
            return "No graph is open.\nPress Run to try again, or choose File > Open Graph."
        if not session.graph.overview.entities:
            return "This workspace is empty.\nUse File > Import, or choose from the Examples menu."
        if (
            (checked := session.document.compilation)
            and checked.errors
            and checked.source.text.strip()
        ):
            return "The query has a mistake.\nThe Problems panel says where."
        return "Write a query and press Run,\nor drag a type from the Ontology panel."
