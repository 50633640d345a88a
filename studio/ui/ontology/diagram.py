"""The types as boxes. A link type stands between its ends."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPen,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsItem, QGraphicsScene, QGraphicsSimpleTextItem, QGraphicsView

from compiler.diagnostics.wording import printable, shortened
from studio.model.catalogue import Entry, catalogue, in_columns
from studio.model.opening import open_type
from studio.model.session import Session
from studio.ui.appearance import Appearance
from studio.ui.arrows import curve_between, head_of
from studio.ui.text import tooltip

_ACROSS, _DOWN, _PADDING = 44, 22, 8
_MOST_PROPERTIES = 8
_SMALLEST_FIT = 0.75
_KEY = """\
Solid arrows run from a source, through a link, to its target.
Dashed ones point to a parent. Double-click a type to query it."""


class Diagram(QGraphicsView):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        self._scene = QGraphicsScene(self)
        self.boxes: dict[str, QGraphicsItem] = {}
        self._frames: dict[str, QRectF] = {}
        self._is_watched, self._is_fitted = False, True
        self.setScene(self._scene)
        self.setAccessibleName("Diagram of the types")
        self.setAccessibleDescription("Plus and minus zoom. The Ontology panel lists the same.")
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        session.graph_changed.connect(self._draw)
        session.census.changed.connect(self._draw)
        appearance.changed.connect(self._draw)

    def set_watched(self, is_watched: bool) -> None:
        self._is_watched = is_watched
        self._session.census.watch(self, is_watched)
        self._draw()

    def _draw(self) -> None:
        if not self._is_watched:
            return
        entries = catalogue(ontology) if (ontology := self._session.ontology()) else {}
        self._scene.clear()
        self.boxes, top = {base: self._box(entry) for base, entry in entries.items()}, 0.0
        for columns in in_columns(entries):
            top += (
                self._place([[self.boxes[base] for base in each] for each in columns], top) + _DOWN
            )
        self._frames = {base: box.sceneBoundingRect() for base, box in self.boxes.items()}
        for entry in entries.values():
            for source in entry.sources:
                self._arrow(source, entry.base, -5 * (source in entry.targets))
            for target in entry.targets:
                self._arrow(entry.base, target, 5 * (target in entry.sources))
            for parent in set(entry.parents) - {entry.base}:
                self._arrow(entry.base, parent, 0, is_hollow=True)
        self._text(
            _KEY if entries else "There are no types yet.", self._appearance.theme.muted
        ).setPos(0, top)
        self._scene.setSceneRect(self._scene.itemsBoundingRect().adjusted(-10, -10, 10, 10))
        self._fit()

    def _text(self, text: str, colour: str, is_bold: bool = False) -> QGraphicsSimpleTextItem:
        font = QFont(self.font())
        font.setBold(is_bold)
        item = self._scene.addSimpleText(text, font)
        item.setBrush(QColor(colour))
        return item

    def _box(self, entry: Entry) -> QGraphicsItem:
        theme, counts = self._appearance.theme, self._session.census.counts
        lines = [shortened(f"{each.name}: {each.value}", 30) for each in entry.properties]
        if len(lines) > _MOST_PROPERTIES:
            lines[_MOST_PROPERTIES - 1 :] = [f"and {len(lines) - _MOST_PROPERTIES + 1} more"]
        count = [] if counts is None else [f"{counts.get(entry.base, 0):,} at this moment"]
        facts = " · ".join([f"v{', '.join(map(str, entry.versions))}", *count])
        texts = [
            self._text(printable(shortened(entry.name, 30)), theme.text, is_bold=True),
            self._text(facts, theme.muted),
            *(self._text(printable(line), theme.text) for line in lines),
        ]
        line = self.fontMetrics().height()
        width = max(each.boundingRect().width() for each in texts) + 2 * _PADDING
        outline, radius = QPainterPath(), 13 if entry.is_link else 5
        outline.addRoundedRect(QRectF(0, 0, width, line * len(texts) + _PADDING), radius, radius)
        box = self._scene.addPath(
            outline,
            QPen(QColor(theme.border), 2),
            QColor(theme.base if entry.is_link else theme.raised),
        )
        box.setToolTip(tooltip("\n".join(filter(None, [entry.about, entry.base]))))
        for row, text in enumerate(texts):
            text.setParentItem(box)
            text.setPos(_PADDING, _PADDING / 2 + row * line)
        return box

    def _place(self, columns: list[list[QGraphicsItem]], top: float) -> float:
        """It gives the height that they take."""
        heights = [sum(box.boundingRect().height() + _DOWN for box in each) for each in columns]
        left = 0.0
        for column, height in zip(columns, heights, strict=True):
            y, width = (
                top + (max(heights) - height) / 2,
                max(box.boundingRect().width() for box in column),
            )
            for box in column:
                box.setPos(left + (width - box.boundingRect().width()) / 2, y)
                y += box.boundingRect().height() + _DOWN
            left += width + _ACROSS
        return max(heights) - _DOWN

    def _arrow(self, start: str, end: str, shift: float, is_hollow: bool = False) -> None:
        theme = self._appearance.theme
        boxes = self._frames
        path = curve_between(boxes[start], boxes[end], boxes.values(), shift)
        pen = QPen(QColor(theme.accent if is_hollow else theme.muted), 1.4)
        self._scene.addPolygon(head_of(path), pen, QColor(theme.base) if is_hollow else pen.color())
        pen.setStyle(Qt.PenStyle.DashLine if is_hollow else Qt.PenStyle.SolidLine)
        self._scene.addPath(path, pen).setZValue(-1)

    def _fit(self) -> None:
        whole = self._scene.sceneRect()
        if self._is_fitted and not whole.isEmpty():
            room = self.maximumViewportSize()
            scale = min((room.width() - 2) / whole.width(), (room.height() - 2) / whole.height(), 1)
            self._set_scale(max(scale, _SMALLEST_FIT))

    def _set_scale(self, scale: float) -> None:
        factor = min(max(scale, 0.1), 3) / self.transform().m11()
        self.scale(factor, factor)

    def _zoom(self, factor: float) -> None:
        self._is_fitted = False
        self._set_scale(self.transform().m11() * factor)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(1.0015 ** event.angleDelta().y())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() in ("+", "=", "-"):
            self._zoom(0.8 if event.text() == "-" else 1.25)
        else:
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.mapToScene(event.position().toPoint())
        for base, frame in self._frames.items():
            if frame.contains(point):
                open_type(self._session, base)
                return
