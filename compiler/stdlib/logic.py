"""`core::bool`. Logic is two-valued: no operand here is ever null."""

import operator
from collections.abc import Callable
from typing import LiteralString

from compiler.sqltext.fragments import sql
from compiler.sqltext.operands import Form, Operand
from compiler.stdlib.function import Function, overload
from compiler.types.kinds import BOOLEAN
from compiler.types.signatures import Signature


def _connective(
    name: str, symbol: str, summary: str, evaluate: Callable[..., bool], template: LiteralString
) -> Function:
    def to_sql(*operands: Operand) -> Operand:
        return Operand(sql(template, *(operand.boolean() for operand in operands)), Form.BOOLEAN)

    signature = Signature((BOOLEAN,) * template.count("{}"), BOOLEAN)
    return Function(
        ("core", "bool"), name, symbol, summary, (overload(signature, evaluate, to_sql),)
    )


FUNCTIONS = (
    _connective("and", "&&", "True when both are.", operator.and_, "({} AND {})"),
    _connective("or", "||", "True when either is.", operator.or_, "({} OR {})"),
    _connective("not", "!", "True when its operand is false.", operator.not_, "(NOT {})"),
)
