"""The columns of the result, how they are grouped and sorted, and how many rows there are."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, QTimer
from PySide6.QtWidgets import QCheckBox, QMenu, QSpinBox

from compiler.assist.sketch import clauses
from compiler.assist.sketch.model import Aggregate, Code, Literal, Reading, Value
from studio.model import sketch_words
from studio.model.builder import Drawing
from studio.ui.actions import add_remark, pop_up
from studio.ui.appearance import Appearance
from studio.ui.builder.chips import ChipLook, ChipRow, make_chip, messages
from studio.ui.builder.choices import Choices
from studio.ui.text import caption, plain_label

_SORTINGS = {None: "Not Sorted", False: "Sort Upwards", True: "Sort Downwards"}
_MOST_ROWS = 1_000_000_000
_SPINNING_MILLISECONDS = 300


def plain_limit(drawing: Drawing) -> int | None:
    """0 for none, and None for one that only the text can say."""
    match drawing.sketch.limit:
        case None:
            return 0
        case Literal(int(limit)) if 0 < limit <= _MOST_ROWS:
            return limit
    return None


class Returned(ChipRow):
    def __init__(self, choices: Callable[[], Choices | None], appearance: Appearance) -> None:
        super().__init__()
        self._choices, self._looks = choices, list[ChipLook]()
        self._label = plain_label("Return", "muted")
        self.add = appearance.icon_button("plus", "Add a column", self._offer_columns)
        self.distinct = QCheckBox("Distinct")
        self.distinct.setToolTip("One row for equal values")
        self.limit = QSpinBox(maximum=_MOST_ROWS)
        self.limit.setSpecialValueText("No limit")
        self.limit.setKeyboardTracking(False)
        self.limit.setToolTip("Type how many rows to keep, or 0 for all")
        self.limit.setAccessibleName("Limit")
        self.limit.setPrefix("First ")
        self._spinning = QTimer(self, singleShot=True, interval=_SPINNING_MILLISECONDS)
        self.limit.valueChanged.connect(lambda: self._spinning.start())
        self._spinning.timeout.connect(
            lambda: self._apply(clauses.set_limit, self.limit.value() or None)
        )
        self.distinct.clicked.connect(partial(self._apply, clauses.set_distinct))
        self.fill([self._label, self.add, self.distinct, self.limit])

    def show_drawing(self, drawing: Drawing) -> None:
        sketch, limit = drawing.sketch, plain_limit(drawing)
        self.distinct.setChecked(sketch.is_distinct)
        self.limit.setEnabled(limit is not None)
        if not self._spinning.isActive():
            with QSignalBlocker(self.limit):
                self.limit.setValue(limit or 0)
        looks = [_look(drawing, position) for position in range(len(sketch.columns))]
        if looks != self._looks:
            self._looks = looks
            chips = [make_chip(look, partial(self._offer, at), 36) for at, look in enumerate(looks)]
            self.fill([self._label, *chips, self.add, self.distinct, self.limit])

    def _apply(self, change: Callable[..., object], argument: object) -> None:
        if choices := self._choices():
            choices.apply(change, argument)

    def _offer_columns(self) -> None:
        if choices := self._choices():
            pop_up(
                self,
                self.add.mapToGlobal(self.add.rect().bottomLeft()),
                partial(_fill_new, choices),
            )

    def _offer(self, position: int, point: QPoint) -> None:
        if choices := self._choices():
            pop_up(self, point, partial(_fill_column, choices, position))


def _look(drawing: Drawing, position: int) -> ChipLook:
    sketch, column = drawing.sketch, drawing.sketch.columns[position]
    is_grouped = any(isinstance(each.value, Aggregate) for each in sketch.columns)
    text = "per " * (is_grouped and isinstance(column.value, Reading)) + sketch_words.value(
        sketch, column.value
    )
    if key := clauses.sort_key_of(sketch, position):
        rank = f"{sketch.order.index(key) + 1}" * (len(sketch.order) > 1)
        text = f"{'↓' if key.is_descending else '↑'}{rank} {text}"
    problems = drawing.problems_at(column.place, key.place if key else None)
    return ChipLook(text, isinstance(column.value, Code), messages(problems))


def _fill_new(choices: Choices, menu: QMenu) -> None:
    counting = choices.add(menu, "Count of Rows", clauses.add_column, Aggregate("count"))
    counting.setToolTip("For each value of the other columns")
    menu.addSeparator()
    for key in filter(choices.sketch.is_returnable, choices.sketch.elements):
        choices.fill_columns(menu.addMenu(caption(sketch_words.title(choices.sketch, key))), key)


def _fill_column(choices: Choices, position: int, menu: QMenu) -> None:
    sketch, column = choices.sketch, choices.sketch.columns[position]
    subject = column.value.subject if isinstance(column.value, Aggregate) else column.value
    chosen = choices.drawing.property_of(subject) if isinstance(subject, Reading) else None
    if isinstance(subject, Reading):
        values: dict[str, Value] = {
            "Each Value": subject,
            "Count": Aggregate("count", subject),
            "Count of Different Values": Aggregate("count", subject, is_distinct=True),
        }
        for function in chosen.aggregates if chosen else ():
            values[sketch_words.AGGREGATES[function].capitalize()] = Aggregate(function, subject)
        for text, value in values.items():
            choices.add(
                menu, text, clauses.set_value, position, value, checked=value == column.value
            )
        menu.addSeparator()
    if isinstance(column.value, Reading) and not (chosen and chosen.is_sortable):
        add_remark(menu, "It has no order to sort by")
    else:
        key = clauses.sort_key_of(sketch, position)
        for sorting, text in _SORTINGS.items():
            is_own = sorting == (key.is_descending if key else None)
            choices.add(menu, text, clauses.set_sorting, position, sorting, checked=is_own)
    menu.addSeparator()
    choices.add_reveal(menu, column.place)
    choices.add(menu, "Remove", clauses.remove_column, position)
