"""`core::cmp`."""

import operator
from collections.abc import Callable
from typing import Any, LiteralString

from compiler.sqltext.fragments import sql
from compiler.sqltext.operands import Form, Operand
from compiler.stdlib.function import Function, overload
from compiler.types.kinds import BOOLEAN, NUMBER, STRING, Generic
from compiler.types.lattice import optional
from compiler.types.signatures import Signature
from compiler.values import Value, equal

_MODULE = ("core", "cmp")
_ANY_TWO = Signature((Generic("T"), Generic("U")), BOOLEAN)


def _equal_sql(left: Operand, right: Operand) -> Operand:
    # PostgreSQL can hash `=` on jsonb for a join, which it cannot do for IS NOT DISTINCT FROM.
    native = left.form is right.form and not (left.nullable or right.nullable)
    sides = (left.fragment, right.fragment) if native else (left.json(), right.json())
    return Operand(sql("({} = {})", *sides), Form.BOOLEAN)


def _unequal_sql(left: Operand, right: Operand) -> Operand:
    return Operand(sql("(NOT {})", _equal_sql(left, right).fragment), Form.BOOLEAN)


EQUAL = Function(
    _MODULE,
    "eq",
    "==",
    "True for equal values. `null == null`, and entities compare by identity.",
    (overload(_ANY_TWO, equal, _equal_sql),),
)
UNEQUAL = Function(
    _MODULE,
    "ne",
    "!=",
    "The opposite of `==`.",
    (overload(_ANY_TWO, lambda left, right: not equal(left, right), _unequal_sql),),
)


def _ordering(
    name: str, symbol: LiteralString, words: str, compare: Callable[[Any, Any], bool]
) -> Function:
    def evaluate(left: Value, right: Value) -> bool:
        return left is not None and right is not None and compare(left, right)

    def numbers(left: Operand, right: Operand) -> Operand:
        template = "(({} " + symbol + " {}) IS TRUE)"
        return Operand(sql(template, left.number(), right.number()), Form.BOOLEAN)

    def strings(left: Operand, right: Operand) -> Operand:
        # In UTF-8, the order of bytes is the order of code points.
        template = "(({} " + symbol + ' {} COLLATE "C") IS TRUE)'
        return Operand(sql(template, left.text(), right.text()), Form.BOOLEAN)

    overloads = tuple(
        overload(Signature((optional(kind), optional(kind)), BOOLEAN), evaluate, to_sql)
        for kind, to_sql in ((NUMBER, numbers), (STRING, strings))
    )
    summary = f"True when the first is {words} the second. False when either is null."
    return Function(_MODULE, name, symbol, summary, overloads)


ORDERINGS = (
    _ordering("lt", "<", "less than", operator.lt),
    _ordering("lte", "<=", "at most", operator.le),
    _ordering("gt", ">", "greater than", operator.gt),
    _ordering("gte", ">=", "at least", operator.ge),
)
FUNCTIONS = (EQUAL, UNEQUAL, *ORDERINGS)
