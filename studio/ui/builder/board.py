"""The cards on their grid, the arrows between them, and the one that is being drawn."""

from itertools import pairwise

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from compiler.assist.sketch.grid import place_on_grid
from compiler.assist.sketch.model import Connection, Key, Standing
from studio.model.builder import Drawing
from studio.ui.appearance import Appearance, restyle
from studio.ui.arrows import curve_between, head_of
from studio.ui.builder.card import Card, CardLook, card_looks


class Board(QWidget):
    """Its points are on the screen."""

    card_made = Signal(Card)
    link_drawn = Signal(int, object, QPoint)
    """From a key, to a key or to None."""
    entity_wanted = Signal(QPoint)

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self._drawing: Drawing | None = None
        self._shown: tuple[list[CardLook], list[Connection]] = ([], [])
        self._pull: tuple[Key, QPoint] | None = None
        self.cards: dict[Key, Card] = {}
        self.hint = ""
        self.is_target = False
        """Whether a type is being dragged over it."""
        self.setAccessibleName("Pattern")
        self.setAccessibleDescription("Return adds an entity.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(12, 10, 12, 10)
        self._grid.setHorizontalSpacing(26)
        self._grid.setVerticalSpacing(18)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignCenter)

    def show_drawing(self, drawing: Drawing | None) -> None:
        self._drawing = drawing
        shown = (card_looks(drawing), drawing.sketch.connections()) if drawing else ([], [])
        if shown != self._shown:
            self._shown = shown
            self._rebuild(place_on_grid(drawing.sketch) if drawing else {})
        self.update()

    def card_at(self, point: QPoint) -> Key | None:
        here = self.mapFromGlobal(point)
        return next(
            (key for key, card in self.cards.items() if card.geometry().contains(here)), None
        )

    def _rebuild(self, cells: dict[Key, tuple[int, int]]) -> None:
        focus = self.window().focusWidget()
        focused = next(
            (k for k, c in self.cards.items() if focus and (c is focus or c.isAncestorOf(focus))),
            None,
        )
        for card in self.cards.values():
            self._grid.removeWidget(card)
            card.hide()
            card.deleteLater()
        self.cards, self._pull = {look.key: Card(look) for look in self._shown[0]}, None
        stops: list[QWidget] = [self]
        for key, card in self.cards.items():
            self._grid.addWidget(card, *cells[key], Qt.AlignmentFlag.AlignCenter)
            card.show()
            card.pulled.connect(self._follow_pull)
            card.released.connect(self._end_pull)
            self.card_made.emit(card)
            stops += [card, *card.findChildren(QPushButton)]
        for earlier, later in pairwise(stops):
            self.setTabOrder(earlier, later)
        if focused is not None:
            self.cards.get(focused, self).setFocus()

    def _follow_pull(self, key: Key, point: QPoint) -> None:
        if self._pull is None and self._drawing:
            for other, card in self.cards.items():
                restyle(card, "fits", bool(self._drawing.offers.hops_between(key, other)))
        self._pull = key, self.mapFromGlobal(point)
        self.update()

    def _end_pull(self, key: Key, point: QPoint) -> None:
        self._pull = None
        for card in self.cards.values():
            restyle(card, "fits", False)
        self.update()
        if self.visibleRegion().boundingRect().contains(self.mapFromGlobal(point)):
            self.link_drawn.emit(key, self.card_at(point), point)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.entity_wanted.emit(event.globalPosition().toPoint())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.entity_wanted.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.entity_wanted.emit(self.mapToGlobal(self.visibleRegion().boundingRect().center()))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._appearance.theme
        boxes = {key: QRectF(card.geometry()) for key, card in self.cards.items()}
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.selection if self.is_target else theme.base))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(theme.muted))
            flags = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
            painter.drawText(self.rect().adjusted(20, 0, -20, 0), flags, self.hint)
            for link, source, target, _ in self._shown[1]:
                standing, shift = self.cards[link].look.standing, 5 * (source == target)
                pen = QPen(
                    QColor(theme.error if standing is Standing.FORBIDDEN else theme.muted), 1.5
                )
                pen.setStyle(
                    Qt.PenStyle.SolidLine if standing is Standing.REQUIRED else Qt.PenStyle.DashLine
                )
                painter.strokePath(
                    curve_between(boxes[source], boxes[link], boxes.values(), -shift), pen
                )
                _paint_arrow(
                    painter, curve_between(boxes[link], boxes[target], boxes.values(), shift), pen
                )
            if self._pull:
                line = QPainterPath(boxes[self._pull[0]].center())
                line.lineTo(QPointF(self._pull[1]))
                _paint_arrow(painter, line, QPen(QColor(theme.accent), 2))


def _paint_arrow(painter: QPainter, path: QPainterPath, pen: QPen) -> None:
    painter.strokePath(path, pen)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(pen.color())
    painter.drawPolygon(head_of(path))
