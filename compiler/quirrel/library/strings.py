"""`std::string`. Positions count code points."""

from collections.abc import Callable
from typing import Any

from compiler.quirrel.library import patterns
from compiler.quirrel.library.functions import UNDEFINED, Pointwise, partial_function, shared, whole
from compiler.stdlib.run import Run
from compiler.types.kinds import BOOLEAN, NUMBER, STRING, ListType, Type
from compiler.values.display import display

_ONE, _TWO, _COUNTED = (STRING,), (STRING, STRING), (STRING, NUMBER)
_TO_NUMBER = shared("std::string::to_number", _ONE, NUMBER).implementation.evaluate


def _count(number: Any) -> int:
    if number < 0:
        raise ValueError(number)
    return whole(number)


def _compare(one: str, other: str) -> int:
    return (one > other) - (one < other)


def _parsed(run: Run, text: str) -> Any:
    return UNDEFINED if (number := _TO_NUMBER(run, text)) is None else number


def _distance(run: Run, one: str, other: str) -> int:
    run.spend(len(one) * len(other))
    row = list(range(len(other) + 1))
    for first in one:
        above, row = row, [row[0] + 1]
        for place, second in enumerate(other):
            row.append(min(above[place + 1] + 1, row[-1] + 1, above[place] + (first != second)))
    return row[-1]


_OF_TWO: dict[str, tuple[Type, Callable[[str, str], Any]]] = {
    "equalsIgnoreCase": (BOOLEAN, lambda one, other: one.casefold() == other.casefold()),
    "compare": (NUMBER, _compare),
    "compareIgnoreCase": (NUMBER, lambda one, other: _compare(one.casefold(), other.casefold())),
    "indexOf": (NUMBER, str.find),
    "lastIndexOf": (NUMBER, str.rfind),
    "split": (ListType(STRING), str.split),
}
_CUTS: dict[str, tuple[Type, Callable[[str, Any], Any]]] = {
    "takeLeft": (STRING, lambda text, n: text[: _count(n)]),
    "takeRight": (STRING, lambda text, n: text[max(len(text) - _count(n), 0) :]),
    "dropLeft": (STRING, lambda text, n: text[_count(n) :]),
    "dropRight": (STRING, lambda text, n: text[: max(len(text) - _count(n), 0)]),
    "codePointAt": (NUMBER, lambda text, n: ord(text[_count(n)])),
    "codePointBefore": (NUMBER, lambda text, n: ord(text[_count(n - 1)])),
}
FUNCTIONS: dict[str, Pointwise] = {
    "length": shared("std::string::length", _ONE, NUMBER),
    "trim": shared("std::string::trim", _ONE, STRING),
    "toUpperCase": shared("std::string::upper", _ONE, STRING),
    "toLowerCase": shared("std::string::lower", _ONE, STRING),
    "concat": shared("std::string::concat", _TWO, STRING),
    "startsWith": shared("std::string::starts_with", _TWO, BOOLEAN),
    "endsWith": shared("std::string::ends_with", _TWO, BOOLEAN),
    "equals": shared("core::cmp::eq", _TWO, BOOLEAN),
    "isEmpty": partial_function(_ONE, BOOLEAN, lambda text: not text),
    "intern": partial_function(_ONE, STRING, str),
    "parseNum": partial_function(_ONE, NUMBER, _parsed, with_run=True),
    "numToString": partial_function((NUMBER,), STRING, display),
    "editDistance": partial_function(_TWO, NUMBER, _distance, with_run=True),
    **patterns.FUNCTIONS,
    **{name: partial_function(_TWO, *each) for name, each in _OF_TWO.items()},
    **{name: partial_function(_COUNTED, *each) for name, each in _CUTS.items()},
}
