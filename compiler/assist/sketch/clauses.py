"""Changes to the conditions, the columns and the order of a sketch."""

from collections.abc import Sequence
from dataclasses import replace

from compiler.assist.sketch.model import (
    Aggregate,
    Code,
    Column,
    Comparison,
    Field,
    Literal,
    Reading,
    Sketch,
    SortKey,
    Value,
    uses,
)
from compiler.assist.sketch.tidying import name_of, plain_word, unused


def add_condition(sketch: Sketch, comparison: Comparison) -> None:
    sketch.home(comparison.subject.key).conditions.append(comparison)


def set_condition(sketch: Sketch, position: int, comparison: Comparison | None) -> None:
    """None removes it."""
    part, old = sketch.conditions()[position]
    place = next(number for number, each in enumerate(part.conditions) if each is old)
    part.conditions[place : place + 1] = (
        [replace(comparison, place=old.place)] if comparison else []
    )


def add_column(sketch: Sketch, value: Value) -> None:
    """A lone entity, which is what a new pattern returns, gives way to a count or its property."""
    match sketch.columns:
        case [Column(Reading(key, ()), None)] if uses(value) <= {key}:
            remove_column(sketch, 0)
    columns = sketch.columns
    is_tuple = len(columns) > 1 and not columns[0].label
    columns.append(Column(value))
    if len(columns) > 1 and not is_tuple:
        for column in columns:
            column.label = column.label or _label(sketch, column.value)
    _keep_order_possible(sketch)


def set_columns(sketch: Sketch, values: Sequence[Value]) -> None:
    sketch.columns, sketch.order = [], []
    for value in values:
        sketch.columns.append(Column(value, _label(sketch, value)))


def remove_column(sketch: Sketch, position: int) -> None:
    set_sorting(sketch, position, None)
    del sketch.columns[position]
    _keep_order_possible(sketch)


def set_value(sketch: Sketch, position: int, value: Value) -> None:
    """A label that the picture has made follows the value. One of the user's own stays."""
    column, key = sketch.columns[position], sort_key_of(sketch, position)
    if column.label:
        label, column.label = column.label, None
        is_made = label in _labels(sketch, column.value)
        column.label = _label(sketch, value) if is_made and label not in _in_code(sketch) else label
    column.value = value
    if key:
        key.value = _as_key(column)
    _keep_order_possible(sketch)


def sort_key_of(sketch: Sketch, position: int) -> SortKey | None:
    column = sketch.columns[position]
    return next((key for key in sketch.order if _is_by(key, column)), None)


def set_sorting(sketch: Sketch, position: int, is_descending: bool | None) -> None:
    """None for no sorting. A column that was not sorted by comes after those that are."""
    column = sketch.columns[position]
    if is_descending is None:
        sketch.order = [key for key in sketch.order if not _is_by(key, column)]
    elif key := sort_key_of(sketch, position):
        key.is_descending = is_descending
    else:
        sketch.order.append(SortKey(_as_key(column), is_descending))


def remove_sort_key(sketch: Sketch, position: int) -> None:
    del sketch.order[position]


def set_distinct(sketch: Sketch, is_distinct: bool) -> None:
    sketch.is_distinct = is_distinct
    _keep_order_possible(sketch)


def set_limit(sketch: Sketch, limit: int | None) -> None:
    sketch.limit = None if limit is None else Literal(limit)


def _is_by(key: SortKey, column: Column) -> bool:
    if isinstance(key.value, Code) and isinstance(column.value, Code):
        return key.value.text == column.value.text
    return key.value in (column.value, Field(str(column.label)))


def _as_key(column: Column) -> Value | Field:
    return Field(column.label) if column.label else column.value


def _keep_order_possible(sketch: Sketch) -> None:
    """Groups can be sorted only by what they have."""
    values = [column.value for column in sketch.columns]
    if sketch.is_distinct or any(isinstance(value, Aggregate) for value in values):
        sketch.order = [
            key
            for key in sketch.order
            if not isinstance(key.value, Reading) or {key.value, Reading(key.value.key)} & {*values}
        ]


def _in_code(sketch: Sketch) -> str:
    return " ".join(key.value.text for key in sketch.order if isinstance(key.value, Code))


def _labels(sketch: Sketch, value: Value) -> list[str]:
    """The short one, and one that tells more."""
    match value:
        case Reading(key, path):
            owner = name_of(sketch, key)
            return [plain_word(path[-1]), f"{owner}_{plain_word(path[-1])}"] if path else [owner]
        case Aggregate(function, subject):
            return (
                [f"{function}_{each}" for each in _labels(sketch, subject)]
                if subject
                else [function]
            )
    return ["value"]


def _label(sketch: Sketch, value: Value) -> str:
    taken, labels = [column.label or "" for column in sketch.columns], _labels(sketch, value)
    return next((label for label in labels if label not in taken), unused(labels[-1], taken))
