"""The graph at the playhead. Drag to pan, scroll to zoom, click to select."""

from collections.abc import Callable
from typing import Any

import pyqtgraph
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QToolTip

from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.canvas.page import Page, fitted_viewport
from studio.ui.canvas.viewport import Viewport
from studio.ui.text import tooltip

_CLICK_REACH = 6
_SMALLEST_VIEW, _LARGEST_VIEW = 0.2, 20_000


class _PageItem(pyqtgraph.GraphicsWidget):  # type: ignore[misc]
    """One item draws everything. An item for each entity would make every frame slow."""

    def __init__(self, view: Any, draw: Callable[[QPainter], None]) -> None:
        super().__init__(view)
        self._view, self._draw = view, draw

    def boundingRect(self) -> QRectF:
        return QRectF(self._view.rect())

    def paint(self, painter: QPainter, *_: object) -> None:
        self._draw(painter)


class Canvas(pyqtgraph.GraphicsView):  # type: ignore[misc]
    def __init__(self, session: Session, appearance: Appearance) -> None:
        self._fitted = False  # pyqtgraph resizes the widget while it builds it
        super().__init__()
        self._session, self._appearance = session, appearance
        self.setAccessibleName("Canvas")
        self.setMinimumSize(240, 160)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.view = pyqtgraph.ViewBox(lockAspect=True, invertY=True, enableMenu=False)
        self.view.disableAutoRange()
        self.setCentralItem(self.view)
        self._item = _PageItem(self.view, self._draw)

        self.scene().sigMouseClicked.connect(self._click)
        self.view.sigRangeChanged.connect(self._refresh)
        self.view.sigRangeChangedManually.connect(self._keep_view)
        session.answered.connect(self._show_answer)
        session.frame_changed.connect(self._refresh)
        session.selection.changed.connect(self._refresh)
        session.activity_changed.connect(self._refresh)
        appearance.changed.connect(self._recolour)
        self._recolour()

    def page(self) -> Page | None:
        if (frame := self._session.frame) is None:
            return None
        selected = self._session.selection.within(frame.scene.graph)
        return Page(frame, self._viewport(), self._appearance.theme, self.font(), selected)

    def fit(self) -> None:
        """Shows everything, and goes on doing so until the user pans or zooms."""
        self._fitted = True
        if frame := self._session.frame:
            viewport = fitted_viewport(frame, self._viewport().size, self.font())
            corner, size = viewport.to_scene(0j), viewport.size / viewport.scale
            self.view.setRange(QRectF(corner.real, corner.imag, size.real, size.imag), padding=0)

    def zoom(self, factor: float) -> None:
        self.view.scaleBy((1 / factor, 1 / factor))
        self._keep_view()

    def position_of(self, entity: int) -> QPoint:
        assert self._session.frame
        point = self._viewport().to_page(self._session.frame.scene.curves.anchors[[entity]])[0]
        return QPointF(point.real, point.imag).toPoint()

    def _viewport(self) -> Viewport:
        shown, page = self.view.viewRect(), self.view.rect()
        size = complex(max(page.width(), 1), max(page.height(), 1))
        scale = size.real / shown.width()
        return Viewport(size, scale, -complex(shown.left(), shown.top()) * scale)

    def _entity_at(self, position: QPointF) -> int | None:
        frame, viewport = self._session.frame, self._viewport()
        point = viewport.to_scene(complex(position.x(), position.y()))
        reaches = (viewport.node_radius + _CLICK_REACH / 2, _CLICK_REACH)
        return frame.pick(point, *(reach / viewport.scale for reach in reaches)) if frame else None

    def _click(self, event: Any) -> None:
        frame, selection = self._session.frame, self._session.selection
        if frame is None or event.button() is not Qt.MouseButton.LeftButton:
            return
        entity = self._entity_at(event.scenePos())
        if entity is None and event.double():
            self.fit()
        clicked = [] if entity is None else [int(frame.scene.graph.numbers[entity])]
        if event.modifiers() & (
            Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
        ):
            both = (*selection.numbers, *clicked)
            clicked = [number for number in both if both.count(number) == 1]
        selection.select(clicked)

    def _keep_view(self) -> None:
        self._fitted = False
        width = self.view.viewRect().width()
        if (allowed := min(max(width, _SMALLEST_VIEW), _LARGEST_VIEW)) != width:
            self.view.scaleBy((allowed / width, allowed / width))

    def _show_answer(self) -> None:
        answer = self._session.answer
        if answer is None:
            return
        # While the pinned axis moves, the picture holds still unless it has outgrown the page.
        if not answer.follows_on or (self._fitted and not self._viewport().holds(answer.scene)):
            self.fit()

    def _recolour(self) -> None:
        self.setBackground(self._appearance.theme.base)

    def _refresh(self) -> None:
        self.viewport().update()

    def _draw(self, painter: QPainter) -> None:
        if page := self.page():
            page.paint(painter)
        if hint := self.hint():
            painter.setFont(self.font())
            painter.setPen(QColor(self._appearance.theme.muted))
            flags = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
            painter.drawText(self.view.rect().adjusted(30, 0, -30, 0), flags, hint)

    def hint(self) -> str:
        """Why the canvas is empty, and what to do about it."""
        session = self._session
        if session.answer and session.frame:
            if len(session.frame.nodes) or len(session.frame.links):
                return ""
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
            return "No graph is open. Press Run to try again."
        if not session.graph.overview.entities:
            return "This workspace is empty.\nUse File > Import, or choose from the Examples menu."
        return "Write a query and press Run."

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._fitted:
            self.fit()

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return bool(super().viewportEvent(event))
        frame, entity = self._session.frame, self._entity_at(QPointF(event.pos()))
        text = ""
        if frame and entity is not None:
            titles = frame.scene.graph.type_titles(int(frame.versions[entity]))
            text = tooltip("\n".join(dict.fromkeys([frame.label(entity), *titles])))
        QToolTip.showText(event.globalPos(), text, self)
        return True
