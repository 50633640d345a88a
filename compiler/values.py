"""Run-time values, and their exact JSON form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from typing import TypeAlias

import msgspec

Scalar: TypeAlias = bool | int | Decimal | str | None
Json: TypeAlias = "Scalar | Sequence[Json] | Mapping[str, Json]"
Value: TypeAlias = "Scalar | Entity | StructValue | tuple[Value, ...] | list[Value] | Json"

MAX_DIGITS = 1000
"""The most digits, or the largest exponent, of a number in a query or a file."""

EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
"""Arithmetic that never rounds, like PostgreSQL's `numeric`."""


@dataclass(frozen=True, slots=True)
class Entity:
    """An entity as it is at one moment. Two are equal when they are the same entity."""

    id: str
    types: tuple[str, ...] = field(compare=False)
    properties: Mapping[str, Json] = field(compare=False)
    label: str = field(compare=False)
    source: str | None = field(compare=False)
    target: str | None = field(compare=False)


@dataclass(frozen=True, slots=True)
class StructValue:
    fields: Mapping[str, Value]


def parse_number(text: str) -> int | Decimal | None:
    """The exact value of a numeral, or None when it is past `MAX_DIGITS`."""
    exponent = text.lower().partition("e")[2]
    if len(text) > MAX_DIGITS or abs(int(exponent or 0)) > MAX_DIGITS:
        return None
    return int(text) if text.lstrip("+-").isdigit() else Decimal(text)


def equal(left: Value, right: Value) -> bool:
    """HashQL's `==`. Unlike Python's, it keeps `true` apart from 1."""
    match left, right:
        case (bool(), _) | (_, bool()):
            return left is right
        case StructValue(ours), StructValue(theirs):
            return _equal_members(ours, theirs)
        case dict() as ours, dict() as theirs:
            return _equal_members(ours, theirs)
        case (list() | tuple()) as first, (list() | tuple()) as second:
            same_shape = type(first) is type(second) and len(first) == len(second)
            return same_shape and all(map(equal, first, second))
    return left == right


def _equal_members(left: Mapping[str, Value], right: Mapping[str, Value]) -> bool:
    return left.keys() == right.keys() and all(equal(left[key], right[key]) for key in left)


def to_json(value: Value) -> Json:
    """Structs become objects, tuples arrays, and an entity an object with its content."""
    match value:
        case bool() | str() | None:
            return value
        case int() | Decimal():
            return _plain_number(value)
        case StructValue(fields):
            return {name: to_json(member) for name, member in fields.items()}
        case Entity():
            ends = {} if value.source is None else {"source": value.source, "target": value.target}
            properties = to_json(value.properties)
            return {"id": value.id, "types": list(value.types), **ends, "properties": properties}
        case Mapping():
            return {name: to_json(member) for name, member in value.items()}
    return [to_json(member) for member in value]


def _plain_number(number: int | Decimal) -> int | Decimal:
    """One spelling for each number: 1.50 is 1.5, and 1e3 is 1000."""
    if isinstance(number, int) and number.bit_length() < 64:
        return number
    # Python refuses to print a very long `int`, but prints any `Decimal`.
    return Decimal(format(EXACT.plus(number).normalize(EXACT), "f"))


_ENCODER = msgspec.json.Encoder(decimal_format="number")
_DECODER = msgspec.json.Decoder(float_hook=Decimal)


def dump_json(data: object) -> str:
    return _ENCODER.encode(data).decode()


def load_json(text: str | bytes | memoryview) -> Json:
    """Reads JSON with no loss: a fraction is a `Decimal`. Raises `ValueError` on bad text."""
    try:
        data: Json = _DECODER.decode(text)
    except (msgspec.DecodeError, ArithmeticError, RecursionError) as error:
        raise ValueError(str(error)) from error
    return data


def display(value: Value) -> str:
    """A short text for a table cell: an entity shows as its label, and a string bare."""
    return value if isinstance(value, str) else _display_nested(value)


def _display_nested(value: Value) -> str:
    match value:
        case Entity():
            return value.label
        case StructValue(fields):
            members = (f"{name}: {_display_nested(member)}" for name, member in fields.items())
            return f"({', '.join(members)})"
        case tuple():
            return f"({', '.join(map(_display_nested, value))})"
        case list():
            return f"[{', '.join(map(_display_nested, value))}]"
    return dump_json(to_json(value))
