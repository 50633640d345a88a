"""The parts of a sketch as the builder words them."""

from compiler.assist.sketch.model import (
    Aggregate,
    Code,
    Comparison,
    Field,
    Input,
    Key,
    Literal,
    Operand,
    Operator,
    Reading,
    Sketch,
    Value,
)
from compiler.format.spelling import literal

OPERATORS = {
    Operator.EQUAL: "is",
    Operator.UNEQUAL: "is not",
    Operator.LESS: "is less than",
    Operator.AT_MOST: "is at most",
    Operator.GREATER: "is more than",
    Operator.AT_LEAST: "is at least",
    Operator.CONTAINS: "contains",
    Operator.STARTS_WITH: "starts with",
    Operator.ENDS_WITH: "ends with",
    Operator.PRESENT: "is known",
    Operator.ABSENT: "is unknown",
}
FOR_DATES = {
    **OPERATORS,
    Operator.LESS: "is before",
    Operator.AT_MOST: "is on or before",
    Operator.GREATER: "is after",
    Operator.AT_LEAST: "is on or after",
}
AGGREGATES = {"count": "count", "sum": "sum", "mean": "mean", "min": "least", "max": "greatest"}
_SIGNS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}


def title(sketch: Sketch, key: Key) -> str:
    element = sketch.elements[key]
    return element.name or element.kind or "unnamed"


def kind(sketch: Sketch, key: Key) -> str:
    """As it is written, or else as it follows from the links."""
    written = (each.type for each in sketch.home(key).mentions if each.key == key and each.type)
    return next(written, None) or sketch.elements[key].kind or "Any type"


def condition(sketch: Sketch, item: Comparison | Code, *, with_owner: bool) -> str:
    if isinstance(item, Code):
        return value(sketch, item)
    subject = value(sketch, item.subject) if with_owner else ".".join(item.subject.path)
    operator = _SIGNS.get(item.operator.value) or OPERATORS[item.operator]
    return " ".join([subject, operator, *([value(sketch, item.operand)] if item.operand else [])])


def value(sketch: Sketch, item: Value | Field | Operand) -> str:
    match item:
        case Code(text):
            return " ".join(text.split())
        case Literal():
            return literal(item.value)
        case Input(name):
            return f"input {name}"
        case Field(label):
            return label
        case Reading(key, path):
            return ".".join([title(sketch, key), *path])
        case Aggregate(function, subject, is_distinct):
            of = f" of {'different ' * is_distinct}{value(sketch, subject)}" if subject else ""
            return AGGREGATES[function] + of
