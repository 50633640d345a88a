"""One order of all values, so that sorting and grouping give the same rows each time."""

from decimal import Decimal
from typing import Any, TypeAlias

from compiler.stdlib.core.comparison import rank
from compiler.stdlib.std.dates import DATE, DURATION
from compiler.types.kinds import BOOLEAN, NULL, NUMBER, STRING, Definition, union
from compiler.values.kinds import Entity, StructValue, Value, Wrapped, plain_key

SORTABLE = Definition(
    "Sortable", (), union(NUMBER, STRING, DATE.of(), DURATION.of(), BOOLEAN, NULL)
)
SortKey: TypeAlias = tuple[Any, ...]
_LAST: SortKey = (11,)
_SMALL = 1 << 64


def sort_key(value: Value) -> SortKey:
    """Numbers, strings, dates, durations, Booleans, the rest, and null last.

    Equal values have equal keys, but for two versions of one entity.
    """
    match value:
        case str():
            return 1, value
        case bool():
            return 4, value
        case int() | Decimal():
            return 0, value if -_SMALL < value < _SMALL else rank(value)
        case None:
            return _LAST
        case Entity():
            return 5, value.number, value.content
        case Wrapped(tag) if tag in (DATE.tag, DURATION.tag):
            return 2 + (tag is DURATION.tag), rank(value)
        case Wrapped(tag, inner):
            return 6, tag.name, sort_key(inner)
        case list() | tuple():
            return 7, isinstance(value, list), *map(sort_key, value)
        case StructValue(fields):
            return 8, *((name, sort_key(fields[name])) for name in sorted(fields))
        case dict():
            return 9, *sorted((sort_key(plain_key(k)), sort_key(v)) for k, v in value.items())
    return 10, str(value)
