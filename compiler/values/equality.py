"""HashQL's `==`. Unlike Python's it keeps `true` apart from 1, and a list from a tuple."""

from decimal import Decimal

from compiler.values.kinds import Key, StructValue, Unprintable, Value, Wrapped
from compiler.values.numbers import to_decimal


def equal(left: Value, right: Value) -> bool:
    if type(left) is type(right) and isinstance(left, str | int):
        return left == right
    return _identity(left) == _identity(right)


def key_of(value: Value) -> str | Key:
    """What stands for `value` in a dict or a set."""
    return value if isinstance(value, str) else Key(value, _identity(value))


def _identity(value: Value) -> object:
    """Hashable, and equal in Python for values that are equal in HashQL."""
    match value:
        case bool():
            return (bool, value)
        case int() | Decimal():
            return to_decimal(value)
        case list() | tuple():
            return (type(value), *map(_identity, value))
        case StructValue(fields):
            return (
                StructValue,
                frozenset(zip(fields, map(_identity, fields.values()), strict=True)),
            )
        case dict():
            return (dict, frozenset(zip(value, map(_identity, value.values()), strict=True)))
        case Wrapped(tag, inner):
            return (tag, _identity(inner))
        case Unprintable():
            return object()  # equal to nothing, so that inlining a function changes no answer
    return value
