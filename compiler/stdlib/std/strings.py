"""`std::string`. Lengths and positions count code points.

Letter case and white space follow Unicode in the machine. PostgreSQL's follow its locale, so those
functions have no SQL.
"""

import re

from compiler.stdlib.function import function, linear, quick, steps_for, text_steps
from compiler.stdlib.kernel import T
from compiler.stdlib.module import module
from compiler.stdlib.run import Run
from compiler.types.kinds import BOOLEAN, INTEGER, NUMBER, STRING, ListType, optional
from compiler.values.display import display
from compiler.values.kinds import Number, Value
from compiler.values.numbers import digit_count, parse_number

_TEXT, _SEARCH = {"text": STRING}, {"text": STRING, "part": STRING}
_NUMERAL = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")


def _replace(run: Run, text: str, old: str, new: str) -> str:
    if not old:
        return text
    run.spend(text_steps(len(text) + text.count(old) * len(new)))
    return text.replace(old, new)


def _split(run: Run, text: str, separator: str) -> list[str]:
    run.spend(text_steps(len(text)) + text.count(separator))
    return text.split(separator) if separator else list(text)


def _join(run: Run, parts: list[str], separator: str) -> str:
    run.spend(len(parts) + steps_for(parts) + text_steps(len(parts) * len(separator)))
    return separator.join(parts)


def _repeat(run: Run, text: str, times: int) -> str:
    run.spend(text_steps(len(text) * max(times, 0)))
    return text * max(times, 0) if text else ""


def _from(run: Run, value: Value) -> str:
    run.measure(value)
    return display(value)


def _to_number(run: Run, text: str) -> Number | None:
    run.spend(len(text))
    number = parse_number(text.strip()) if _NUMERAL.fullmatch(text.strip()) else None
    run.spend(0 if number is None else digit_count(number))
    return number


LENGTH = function(
    "length", _TEXT, INTEGER, "How many code points.", quick(len), "char_length({})::numeric"
)
CONTAINS = function(
    "contains",
    _SEARCH,
    BOOLEAN,
    "Whether it has the part anywhere.",
    linear(str.__contains__),
    "(strpos({}, {}) > 0)",
)

MODULE = module(
    "string",
    LENGTH,
    CONTAINS,
    function(
        "starts_with",
        _SEARCH,
        BOOLEAN,
        "Whether it begins with the part.",
        linear(str.startswith),
        "starts_with({}, {})",
    ),
    function(
        "ends_with",
        _SEARCH,
        BOOLEAN,
        "Whether it ends with the part.",
        linear(str.endswith),
        "starts_with(reverse({}), reverse({}))",
    ),
    function(
        "find",
        _SEARCH,
        optional(INTEGER),
        "Where the part first stands, from 0.",
        linear(lambda text, part: text.index(part) if part in text else None),
    ),
    function(
        "concat",
        {"left": STRING, "right": STRING},
        STRING,
        "One after the other.",
        linear(str.__add__),
        "({} || {})",
    ),
    function("lower", _TEXT, STRING, "In lower case.", linear(str.lower)),
    function("upper", _TEXT, STRING, "In upper case.", linear(str.upper)),
    function("trim", _TEXT, STRING, "Without white space at its ends.", linear(str.strip)),
    function(
        "slice",
        {"text": STRING, "start": INTEGER, "end": INTEGER},
        STRING,
        "From `start` to just before `end`. A negative position counts from the end.",
        linear(lambda text, start, end: text[start:end]),
    ),
    function(
        "replace",
        {"text": STRING, "old": STRING, "new": STRING},
        STRING,
        "With `new` in place of each `old`.",
        _replace,
    ),
    function(
        "split",
        {"text": STRING, "separator": STRING},
        ListType(STRING),
        "The pieces between separators. With an empty one, each code point.",
        _split,
    ),
    function(
        "join",
        {"parts": ListType(STRING), "separator": STRING},
        STRING,
        "The parts, with the separator between them.",
        _join,
    ),
    function(
        "repeat", {"text": STRING, "times": INTEGER}, STRING, "That many times over.", _repeat
    ),
    function("from", {"value": T}, STRING, "Any value, as a table shows it.", _from),
    function("to_number", _TEXT, optional(NUMBER), "The number that it spells.", _to_number),
)
