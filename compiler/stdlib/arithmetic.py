"""`core::math`. Results are exact."""

import operator
from collections.abc import Callable
from decimal import Decimal, localcontext
from typing import LiteralString

from compiler.sqltext.fragments import sql
from compiler.sqltext.operands import Form, Operand
from compiler.stdlib.function import Function, overload
from compiler.types.kinds import NUMBER, Generic, Union
from compiler.types.signatures import Signature
from compiler.values import EXACT

_GENERICS = (Generic("T", NUMBER), Generic("U", NUMBER))


def _operation(
    name: str,
    symbol: str | None,
    summary: str,
    compute: Callable[..., int | Decimal],
    template: LiteralString,
) -> Function:
    def evaluate(*numbers: int | Decimal) -> int | Decimal:
        with localcontext(EXACT):
            return compute(*numbers)

    def to_sql(*operands: Operand) -> Operand:
        return Operand(sql(template, *(operand.number() for operand in operands)), Form.NUMBER)

    parameters = _GENERICS[: template.count("{}")]
    signature = Signature(parameters, Union(frozenset(parameters)))
    return Function(
        ("core", "math"), name, symbol, summary, (overload(signature, evaluate, to_sql),)
    )


FUNCTIONS = (
    _operation("add", "+", "The sum.", operator.add, "({} + {})"),
    _operation("sub", "-", "The difference.", operator.sub, "({} - {})"),
    _operation("mul", "*", "The product.", operator.mul, "({} * {})"),
    _operation("negate", None, "The number with its sign turned.", operator.neg, "(- {})"),
)
