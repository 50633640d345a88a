"""What has no place on a card or among the columns. It is mostly code."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu

from compiler.assist.sketch import clauses
from compiler.assist.sketch.model import Place, Standing
from studio.model import sketch_words
from studio.model.builder import Drawing
from studio.ui.actions import pop_up
from studio.ui.builder.card import condition_look
from studio.ui.builder.chips import ChipLook, ChipRow, make_chip, messages
from studio.ui.builder.choices import Choices
from studio.ui.builder.returned import plain_limit
from studio.ui.text import plain_label

_MOST_CHIPS = 12


class _Item(NamedTuple):
    look: ChipLook
    place: Place | None
    removal: tuple[Callable[..., object], tuple[object, ...]] | None = None


class Loose(ChipRow):
    def __init__(self, choices: Callable[[], Choices | None]) -> None:
        super().__init__()
        self._choices, self._items = choices, list[_Item]()

    def show_drawing(self, drawing: Drawing | None) -> None:
        old, self._items = self._items, list(_items(drawing)) if drawing else []
        if [each.look for each in old] != (looks := [each.look for each in self._items]):
            chips = [
                make_chip(look, partial(self._offer, at), 32)
                for at, look in enumerate(looks[:_MOST_CHIPS])
            ]
            more = (
                [plain_label("and more in the text", "muted")] if len(looks) > _MOST_CHIPS else []
            )
            self.fill([plain_label("Also", "muted"), *chips, *more] if chips else [])

    def _offer(self, position: int, point: QPoint) -> None:
        def fill(choices: Choices, menu: QMenu) -> None:
            _, place, removal = self._items[position]
            choices.add_reveal(menu, place)
            if removal:
                choices.add(menu, "Remove", removal[0], *removal[1])

        if choices := self._choices():
            pop_up(self, point, partial(fill, choices))


def _items(drawing: Drawing) -> Iterator[_Item]:
    sketch = drawing.sketch

    def code(text: str, place: Place | None) -> ChipLook:
        return ChipLook(text[:1000], True, messages(drawing.problems_at(place)))

    for each in sketch.around:
        yield _Item(code(sketch_words.value(sketch, each), each.place), each.place)
    for position, (part, condition) in enumerate(sketch.conditions()):
        if drawing.owner_of(position) is None:
            look = condition_look(drawing, position, with_owner=True)
            prefix = f"{part.standing.value}: " * (part.standing is not Standing.REQUIRED)
            yield _Item(
                look._replace(text=prefix + look.text),
                condition.place,
                (clauses.set_condition, (position, None)),
            )
    on_columns = [clauses.sort_key_of(sketch, at) for at in range(len(sketch.columns))]
    for position, key in enumerate(sketch.order):
        if key not in on_columns:
            text = f"order by {sketch_words.value(sketch, key.value)}{' desc' * key.is_descending}"
            yield _Item(code(text, key.place), key.place, (clauses.remove_sort_key, (position,)))
    if sketch.limit and plain_limit(drawing) is None:
        look = code(f"limit {sketch_words.value(sketch, sketch.limit)}", sketch.limit_place)
        yield _Item(look, sketch.limit_place, (clauses.set_limit, (None,)))
