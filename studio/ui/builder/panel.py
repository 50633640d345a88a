"""The picture of the query, with a line that says what to do next."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QMenu, QScrollArea, QSizePolicy, QWidget

from compiler.assist.sketch import patterns
from compiler.assist.sketch.model import Key, Place
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import shortened
from studio.model.document import Document, place_of
from studio.model.session import Session
from studio.ui.actions import pop_up
from studio.ui.appearance import Appearance, restyle
from studio.ui.builder.board import Board
from studio.ui.builder.card import Card
from studio.ui.builder.choices import Choices
from studio.ui.builder.loose import Loose
from studio.ui.builder.returned import Returned
from studio.ui.widgets import advice_label, stacked

_ADVICE = "Drag from a box to add a link. Click a box for conditions and columns."


class BuilderPanel(QWidget):
    revealed = Signal(Span)

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._builder = session, session.builder
        self._dropped: tuple[Document, str] | None = None
        """A type that waits for its document to be drawn."""
        self.advice = advice_label()
        self.advice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.board, self.loose = Board(appearance), Loose(self._choices)
        self.returned = Returned(self._choices, appearance)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setWidget(self.board)
        self._scroll.setFocusProxy(self.board)
        self._scroll.setAccessibleName("Builder")
        self.setFocusProxy(self.board)
        stacked(self, self.advice, self._scroll, self.loose, self.returned).setStretch(1, 1)

        self.board.card_made.connect(self._adopt)
        self.board.entity_wanted.connect(lambda point: self._offer(point, Choices.fill_types))
        self.board.link_drawn.connect(
            lambda start, end, point: self._offer(point, Choices.fill_drawn_link, start, end)
        )
        self._builder.changed.connect(self._show)
        session.graph_changed.connect(self._show)
        self._show()

    def hover_type(self, point: QPoint | None) -> None:
        """While a type is dragged. Points are on the screen."""
        is_over = point is not None and self._holds(point)
        if is_over != self.board.is_target:
            self.board.is_target = is_over
            self.board.update()

    def drop_type(self, kind: str, point: QPoint) -> None:
        self.hover_type(None)
        if not self._holds(point):
            return
        if (key := self.board.card_at(point)) is None:
            self.add_type(kind)
        else:
            self._offer(point, Choices.fill_links, key, kind)

    def add_type(self, kind: str) -> None:
        """In a new tab, if this query has no pattern to add it to."""
        drawing = self._builder.drawing
        if drawing and not drawing.sketch.is_open:
            self._session.tabs.add(Document(name="New query"), keeps_current=True)
        self._dropped = self._session.document, kind
        self._add_dropped()

    def _add_dropped(self) -> None:
        if self._dropped and (self._builder.is_in_step or self._builder.obstacle):
            (document, kind), self._dropped = self._dropped, None
            if document is self._session.document and (choices := self._choices()):
                choices.add_type(kind)

    def _holds(self, point: QPoint) -> bool:
        return self.isVisible() and self._scroll.rect().contains(self._scroll.mapFromGlobal(point))

    def _choices(self) -> Choices | None:
        drawing = self._builder.drawing
        if self._builder.obstacle:
            self._session.remarked.emit("Mend the text first, or choose Edit > Undo.")
        if self._builder.obstacle or not drawing:
            return None

        def reveal(place: Place) -> None:
            self.revealed.emit(Span(*place, drawing.source))

        return Choices(self, self._session, drawing, reveal)

    def _offer(self, point: QPoint, fill: Callable[..., None], *arguments: object) -> None:
        def fill_menu(menu: QMenu) -> None:
            fill(choices, menu, *arguments)

        if choices := self._choices():
            pop_up(self, point, fill_menu)

    def _adopt(self, card: Card) -> None:
        def remove(key: Key) -> None:
            if choices := self._choices():
                choices.apply(patterns.remove, key)

        def edit_condition(position: int, point: QPoint) -> None:
            if choices := self._choices():
                choices.edit_condition(position, point)

        card.chosen.connect(lambda key, point: self._offer(point, Choices.fill_card, key))
        card.removal_wanted.connect(remove)
        card.condition_chosen.connect(edit_condition)

    def _show(self) -> None:
        drawing, obstacle = self._builder.drawing, self._builder.obstacle
        has_pattern = bool(drawing and drawing.sketch.parts)
        self.board.hint = "" if has_pattern else self._hint()
        self.board.show_drawing(drawing)
        self.loose.show_drawing(drawing)
        self.returned.setVisible(has_pattern)
        if drawing:
            self.returned.show_drawing(drawing)
        for widget in (self.board, self.loose, self.returned):
            widget.setEnabled(obstacle is None)
        errors = [obstacle] if obstacle else drawing.errors_off_the_cards() if drawing else []
        advice = _ADVICE * has_pattern
        if errors:
            place = place_of(errors[0].span, self._session.document.query.source)
            cause = f"{place}: {errors[0].message}"
            stale = "The text cannot be read, so this is its last picture. " * bool(
                obstacle and has_pattern
            )
            advice = f"{stale}At {shortened(cause, 160)}"
        self.advice.setText(advice)
        self.advice.setVisible(bool(advice))
        restyle(self.advice, "tone", "error" if errors else "muted")
        self._add_dropped()

    def _hint(self) -> str:
        drawing, ontology = self._builder.drawing, self._session.ontology()
        if not ontology:
            return "The picture comes when a graph is open."
        if self._builder.obstacle:
            return "The picture comes when the text can be read."
        if not ontology.all_types:
            return "This graph has no types to draw with. Use File > Import."
        if drawing and not drawing.sketch.is_open:
            return "This query has no pattern to draw.\nDrop a type here to start a new one."
        return "Drag a type here from the Ontology panel,\nor double-click to choose one."
