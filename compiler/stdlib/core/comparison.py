"""`core::cmp`."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any, LiteralString

from compiler.sqltext.fragments import sql
from compiler.sqltext.operands import Form, Operand
from compiler.stdlib.function import Function, function, overload
from compiler.stdlib.kernel import T, U
from compiler.stdlib.module import module
from compiler.stdlib.run import Run
from compiler.stdlib.std.dates import DATE, DURATION, instant_of
from compiler.types.kinds import BOOLEAN, NUMBER, STRING, optional
from compiler.values.equality import equal
from compiler.values.kinds import Value, Wrapped
from compiler.values.numbers import to_decimal


def is_equal(run: Run, left: Value, right: Value) -> bool:
    run.measure(left)
    run.measure(right)
    return equal(left, right)


def _equal_sql(left: Operand, right: Operand) -> Operand:
    # PostgreSQL can hash `=` on jsonb for a join, which it cannot do for IS NOT DISTINCT FROM.
    native = left.form is right.form and not (left.nullable or right.nullable)
    sides = (left.fragment, right.fragment) if native else (left.json(), right.json())
    return Operand(sql("({} = {})", *sides), Form.BOOLEAN)


def _unequal_sql(left: Operand, right: Operand) -> Operand:
    return Operand(sql("(NOT {})", _equal_sql(left, right).fragment), Form.BOOLEAN)


EQUAL = function(
    "eq ==",
    {"left": T, "right": U},
    BOOLEAN,
    "True for equal values. Entities compare by identity; a function or a stream equals nothing.",
    is_equal,
    _equal_sql,
)
UNEQUAL = function(
    "ne !=",
    {"left": T, "right": U},
    BOOLEAN,
    "The opposite of `==`.",
    lambda run, left, right: not is_equal(run, left, right),
    _unequal_sql,
)


def rank(value: Any) -> Any:
    """What orders a number, a string, a date or a duration among its kind."""
    if isinstance(value, Wrapped):
        return instant_of(value) if value.tag is DATE.tag else rank(value.value)
    return to_decimal(value) if isinstance(value, int) else value


def _ordering(
    name: str, symbol: LiteralString, words: str, compare: Callable[[Any, Any], bool]
) -> Function:
    def evaluate(run: Run, left: Value, right: Value) -> bool:
        if left is None or right is None:
            return False
        run.measure(left)
        run.measure(right)
        is_plain = type(left) is type(right) is not Wrapped
        return compare(left, right) if is_plain else compare(rank(left), rank(right))

    def compared(template: LiteralString, form: Form, *sides: Operand) -> Operand:
        test = sql(template, *(side.as_form(form) for side in sides))
        may_be_null = any(side.nullable or side.form is not form for side in sides)
        return Operand(sql("({} IS TRUE)", test) if may_be_null else test, Form.BOOLEAN)

    numbers = partial(compared, "({} " + symbol + " {})", Form.NUMBER)
    # In UTF-8, the order of bytes is the order of code points.
    strings = partial(compared, "({} " + symbol + ' {} COLLATE "C")', Form.TEXT)
    kinds = ((NUMBER, numbers), (STRING, strings), (DATE.of(), None), (DURATION.of(), None))
    overloads = tuple(
        overload({"left": optional(kind), "right": optional(kind)}, BOOLEAN, evaluate, to_sql)
        for kind, to_sql in kinds
    )
    summary = f"True when the first is {words} the second. False when either is null."
    return Function((name, symbol), summary, overloads)


LESS = _ordering("lt", "<", "less than", operator.lt)
GREATER = _ordering("gt", ">", "greater than", operator.gt)
ORDERINGS = (
    LESS,
    _ordering("lte", "<=", "at most", operator.le),
    GREATER,
    _ordering("gte", ">=", "at least", operator.ge),
)

MODULE = module("cmp", EQUAL, UNEQUAL, *ORDERINGS)
