"""An entity or a link of the pattern, with its conditions."""

from collections import defaultdict
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QFrame, QVBoxLayout

from compiler.assist.sketch.model import Code, Key, Standing
from compiler.diagnostics.wording import printable, shortened
from studio.model import sketch_words
from studio.model.builder import Drawing
from studio.ui.builder.chips import ChipLook, make_chip, messages
from studio.ui.text import plain_label, tooltip

_LONGEST_CHIP, _PROBLEM_WIDTH = 30, 190


class CardLook(NamedTuple):
    key: Key
    name: str | None
    kind: str
    is_link: bool
    standing: Standing
    repeat: str
    conditions: tuple[tuple[int, ChipLook], ...]
    """Each with its position in the sketch."""
    problems: tuple[str, ...]


def condition_look(drawing: Drawing, position: int, with_owner: bool) -> ChipLook:
    _, condition = drawing.sketch.conditions()[position]
    text = sketch_words.condition(drawing.sketch, condition, with_owner=with_owner)
    return ChipLook(
        text, isinstance(condition, Code), messages(drawing.problems_at(condition.place))
    )


def card_looks(drawing: Drawing) -> list[CardLook]:
    sketch, conditions = drawing.sketch, defaultdict[Key | None, list[tuple[int, ChipLook]]](list)
    for position in range(len(sketch.conditions())):
        conditions[drawing.owner_of(position)].append(
            (position, condition_look(drawing, position, False))
        )
    repeats = {each.link: each.repeat for each in sketch.connections()}
    mentions = [each for part in sketch.all_parts() for each in part.mentions]
    return [
        CardLook(
            key,
            element.name,
            sketch_words.kind(sketch, key),
            key in repeats,
            sketch.home(key).standing,
            repeats.get(key, ""),
            tuple(conditions[key]),
            messages(drawing.problems_at(*(each.place for each in mentions if each.key == key))),
        )
        for key, element in sketch.elements.items()
    ]


class Card(QFrame):
    """Its points are on the screen."""

    chosen = Signal(int, QPoint)
    pulled = Signal(int, QPoint)
    released = Signal(int, QPoint)
    removal_wanted = Signal(int)
    condition_chosen = Signal(int, QPoint)

    def __init__(self, look: CardLook) -> None:
        super().__init__()
        self.look = look
        self._pressed_at: QPoint | None = None
        self._is_pulling = False
        self.setObjectName("card")
        self.setProperty("shape", "link" if look.is_link else "entity")
        self.setProperty("standing", look.standing.value)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        standing = "" if look.standing is Standing.REQUIRED else look.standing.value
        details = " · ".join(
            filter(None, [look.name, standing, look.repeat and f"repeats {look.repeat}"])
        )
        self.setAccessibleName(" ".join(filter(None, [look.kind, "link" * look.is_link, details])))
        self.setAccessibleDescription("Return opens its menu, and Delete removes it.")
        self.title = plain_label(printable(shortened(look.kind, 28)))
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        rows = QVBoxLayout(self)
        rows.setContentsMargins(8, 3, 8, 5)
        rows.setSpacing(2)
        rows.addWidget(self.title)
        if details:
            rows.addWidget(plain_label(printable(shortened(details, 36)), "muted"))
        for position, chip in look.conditions:
            rows.addWidget(
                make_chip(chip, partial(self.condition_chosen.emit, position), _LONGEST_CHIP)
            )
        for problem in [*look.problems, *(each for _, c in look.conditions for each in c.problems)][
            :2
        ]:
            label = plain_label(shortened(problem, 120), "error")
            label.setWordWrap(True)
            label.setToolTip(tooltip(problem))
            label.setFixedWidth(_PROBLEM_WIDTH)
            rows.addWidget(label)
            label.setFixedHeight(label.heightForWidth(_PROBLEM_WIDTH))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_left = event.button() is Qt.MouseButton.LeftButton
        self._pressed_at, self._is_pulling = event.position().toPoint() if is_left else None, False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None:
            distance = (event.position().toPoint() - self._pressed_at).manhattanLength()
            self._is_pulling |= distance > QApplication.startDragDistance()
            if self._is_pulling:
                self.pulled.emit(self.look.key, self.mapToGlobal(event.position().toPoint()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None:
            self._pressed_at, signal = None, self.released if self._is_pulling else self.chosen
            signal.emit(self.look.key, self.mapToGlobal(event.position().toPoint()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.chosen.emit(self.look.key, event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.chosen.emit(self.look.key, self.mapToGlobal(self.rect().bottomLeft()))
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.removal_wanted.emit(self.look.key)
        else:
            super().keyPressEvent(event)
