"""`core::option`."""

from compiler.sqltext.fragments import sql
from compiler.sqltext.operands import Form, Operand
from compiler.stdlib.function import Function, overload
from compiler.types.kinds import NULL, Generic, Union
from compiler.types.signatures import Signature

_PRESENT, _FALLBACK = Generic("T"), Generic("U")


def _or_else_sql(value: Operand, fallback: Operand) -> Operand:
    if value.form is fallback.form is not Form.JSON:
        either = sql("coalesce({}, {})", value.fragment, fallback.fragment)
        return Operand(either, value.form, fallback.nullable)
    return Operand(
        sql("coalesce(nullif({}, 'null'), {})", value.json(), fallback.json()), Form.JSON
    )


OR_ELSE = Function(
    ("core", "option"),
    "or_else",
    "??",
    "The first value, or the second if the first is null.",
    (
        overload(
            Signature(
                (Union(frozenset({_PRESENT, NULL})), _FALLBACK),
                Union(frozenset({_PRESENT, _FALLBACK})),
            ),
            lambda value, fallback: fallback if value is None else value,
            _or_else_sql,
        ),
    ),
)
FUNCTIONS = (OR_ELSE,)
