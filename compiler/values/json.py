"""The exact JSON form of values."""

import json
from collections.abc import Mapping
from decimal import Decimal

import msgspec

from compiler.values.kinds import (
    Entity,
    Json,
    Key,
    Properties,
    StructValue,
    Unprintable,
    Value,
    Wrapped,
)
from compiler.values.numbers import parse_number, plain_number

_ENCODER = msgspec.json.Encoder(decimal_format="number")
_DECODER = msgspec.json.Decoder(float_hook=Decimal)


def to_json(value: Value) -> Json:
    """Structs become objects, tuples arrays, and a newtype what it wraps.

    A tagged value is an object of one member, or the tag's name if it holds null.
    A dict is an object if all its keys are strings, and otherwise an array of pairs.
    """
    match value:
        case bool() | str() | None:
            return value
        case int() | Decimal():
            return plain_number(value)
        case StructValue(fields):
            return {name: to_json(member) for name, member in fields.items()}
        case Entity():
            ends = {} if value.source is None else {"source": value.source, "target": value.target}
            properties = to_json(value.properties)
            return {"id": value.id, "types": [*value.type_titles], **ends, "properties": properties}
        case Wrapped(tag, inner) if tag.is_structural:
            return tag.name if inner is None else {tag.name: to_json(inner)}
        case Wrapped(value=inner) | Key(value=inner):
            return to_json(inner)
        case Unprintable():
            return str(value)
        case Properties():
            return to_json(value.by_name())
        case Mapping() if all(isinstance(key, str) for key in value):
            return {str(key): to_json(member) for key, member in value.items()}
        case Mapping():
            return [[to_json(key), to_json(member)] for key, member in value.items()]
    return [to_json(member) for member in value]


def dump_json(data: object) -> str:
    return _ENCODER.encode(data).decode()


def read_json(text: str) -> Json:
    """Like `load_json`, but slower, and for a number as long as one in a query may be."""

    def number(numeral: str) -> Json:
        if numeral.strip("-").isalpha() or (value := parse_number(numeral)) is None:
            raise ValueError(f"`{numeral[:20]}` is not a number that HashQL can hold")
        return value

    try:
        data: Json = json.loads(text, parse_int=number, parse_float=number, parse_constant=number)
    except RecursionError:
        raise ValueError("it is nested too deep") from None
    except json.JSONDecodeError as error:
        cause = error.msg.lower().removesuffix(" at")
        raise ValueError(f"{cause} at character {error.pos + 1}") from None
    return data


def load_json(text: str | bytes | memoryview) -> Json:
    """Reads JSON with no loss: a fraction is a `Decimal`. Raises `ValueError` on bad text."""
    try:
        data: Json = _DECODER.decode(text)
    except (msgspec.DecodeError, ArithmeticError, RecursionError) as error:
        raise ValueError(str(error)) from error
    return data
