"""The types of `core`: `option`, `result`, `json`, `url` and `uuid`."""

from compiler.sqltext.fragments import sql
from compiler.sqltext.operands import Form, Operand, either
from compiler.stdlib.function import function, quick
from compiler.stdlib.kernel import T, U
from compiler.stdlib.module import module, newtype
from compiler.types.kinds import (
    INTEGER,
    NULL,
    STRING,
    Definition,
    Generic,
    ListType,
    optional,
    union,
)

_E = Generic("E")

NONE, SOME = newtype("None", NULL), newtype("Some", T, T)
OPTION = Definition("Option", (T,), union(SOME.of(T), NONE.of()))
OK, ERR = newtype("Ok", T, T), newtype("Err", _E, _E)
RESULT = Definition("Result", (T, _E), union(OK.of(T), ERR.of(_E)))
URL, UUID = newtype("Url", STRING), newtype("Uuid", STRING)
_SEGMENT = Definition("JsonPathSegment", (), union(STRING, INTEGER))
JSON_PATH = Definition("JsonPath", (), ListType(_SEGMENT()))


def _or_else_sql(value: Operand, fallback: Operand) -> Operand:
    first, second, form = either(value, fallback)
    if form is Form.JSON:
        return Operand(sql("coalesce(nullif({}, 'null'), {})", first, second), form)
    return Operand(sql("coalesce({}, {})", first, second), form, fallback.nullable)


OR_ELSE = function(
    "or_else ??",
    {"value": optional(T), "fallback": U},
    union(T, U),
    "The first, unless it is null. Only then is the second evaluated.",
    quick(lambda value, fallback: fallback if value is None else value),
    _or_else_sql,
)

OPTION_MODULE = module("option", NONE, SOME, OPTION, OR_ELSE)
MODULES = (
    OPTION_MODULE,
    module("result", OK, ERR, RESULT),
    module("json", _SEGMENT, JSON_PATH),
    module("url", URL),
    module("uuid", UUID),
)
