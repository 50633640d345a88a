"""`core::math`."""

import operator

from compiler.sqltext.fragments import sql
from compiler.sqltext.operands import Form, Operand
from compiler.stdlib.core import arithmetic
from compiler.stdlib.core.arithmetic import PRECISION, exact
from compiler.stdlib.function import Constants, always, function
from compiler.stdlib.module import module
from compiler.types.kinds import INTEGER, NUMBER, Generic, union
from compiler.values.numbers import EXACT

_T, _U = Generic("T", NUMBER), Generic("U", NUMBER)
_BOTH, _EITHER = {"left": _T, "right": _U}, union(_T, _U)
_INTEGERS = {"left": INTEGER, "right": INTEGER}
_ROUNDED = f"to {PRECISION} significant digits"


def _unless_divisor_is_known(constants: Constants) -> bool:
    return not constants.get(1)


def _modulo_sql(dividend: Operand, divisor: Operand) -> Operand:
    by = divisor.number()
    return Operand(sql("mod(mod({}, {}) + {}, {})", dividend.number(), by, by, by), Form.NUMBER)


MULTIPLY = function(
    "mul *", _BOTH, _EITHER, "The product.", exact(operator.mul, EXACT.multiply), "({} * {})"
)
DIVIDE = function(
    "div /",
    {"left": NUMBER, "right": NUMBER},
    NUMBER,
    f"The quotient: exact if it ends, and otherwise {_ROUNDED}.",
    arithmetic.divide,
    may_fail=_unless_divisor_is_known,
)

MODULE = module(
    "math",
    function("add +", _BOTH, _EITHER, "The sum.", exact(operator.add, EXACT.add), "({} + {})"),
    function(
        "sub -", _BOTH, _EITHER, "The difference.", exact(operator.sub, EXACT.subtract), "({} - {})"
    ),
    MULTIPLY,
    function("negate", {"value": _T}, _T, "What `-x` calls.", arithmetic.negate, "(- {})"),
    DIVIDE,
    function(
        "rem %",
        _INTEGERS,
        INTEGER,
        "The remainder, with the sign of the first.",
        arithmetic.remainder,
        "mod({}, {})",
        _unless_divisor_is_known,
    ),
    function(
        "mod",
        _INTEGERS,
        INTEGER,
        "The remainder, with the sign of the second.",
        arithmetic.modulo,
        _modulo_sql,
        _unless_divisor_is_known,
    ),
    function(
        "pow ** ↑",
        {"base": NUMBER, "exponent": NUMBER},
        NUMBER,
        f"The power: exact for integers and an exponent from 0, and otherwise {_ROUNDED}.",
        arithmetic.power,
        may_fail=always,
    ),
    function(
        "root",
        {"value": NUMBER, "degree": NUMBER},
        NUMBER,
        f"The root, {_ROUNDED}.",
        arithmetic.root,
        may_fail=always,
    ),
    function(
        "sqrt √",
        {"value": NUMBER},
        NUMBER,
        "The square root.",
        lambda run, value: arithmetic.root(run, value, 2),
        may_fail=always,
    ),
    function(
        "cbrt ∛",
        {"value": NUMBER},
        NUMBER,
        "The cube root.",
        lambda run, value: arithmetic.root(run, value, 3),
    ),
)
