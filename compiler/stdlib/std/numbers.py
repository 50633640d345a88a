"""`std::number`."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import LiteralString

from compiler.stdlib.core import arithmetic
from compiler.stdlib.core.comparison import rank
from compiler.stdlib.function import Function, function, quick
from compiler.stdlib.module import module
from compiler.stdlib.run import Run
from compiler.types.kinds import INTEGER, NUMBER, Generic, union
from compiler.values.kinds import Number
from compiler.values.numbers import EXACT, MAX_DIGITS, digit_count, to_decimal, to_integer

_T, _U = Generic("T", NUMBER), Generic("U", NUMBER)
_BOTH = {"left": _T, "right": _U}


def _rounding(name: str, summary: str, mode: str, template: LiteralString) -> Function:
    def evaluate(run: Run, value: Number) -> int:
        arithmetic.pay(run, digit_count(value))
        return to_integer(value, mode)

    return function(name, {"value": NUMBER}, INTEGER, summary, evaluate, template)


def _round_to(run: Run, value: Number, places: int) -> Number:
    arithmetic.pay(run, digit_count(value))
    number = to_decimal(value)
    if places >= digit_count(number):
        return number
    unit = EXACT.scaleb(Decimal(1), -max(places, -2 * MAX_DIGITS))
    return number.quantize(unit, ROUND_HALF_UP, EXACT).normalize(EXACT)


MODULE = module(
    "number",
    function(
        "abs",
        {"value": _T},
        _T,
        "Without its sign.",
        lambda run, value: arithmetic.negate(run, value) if value < 0 else value,
        "abs({})",
    ),
    _rounding("floor", "Rounded down.", ROUND_FLOOR, "floor({})"),
    _rounding("ceil", "Rounded up.", ROUND_CEILING, "ceil({})"),
    _rounding("round", "The nearest integer. A half goes away from 0.", ROUND_HALF_UP, "round({})"),
    function(
        "round_to",
        {"value": NUMBER, "places": INTEGER},
        NUMBER,
        "Rounded to that many places after the point.",
        _round_to,
    ),
    function(
        "min",
        _BOTH,
        union(_T, _U),
        "The lesser.",
        quick(lambda *both: min(both, key=rank)),
        "least({}, {})",
    ),
    function(
        "max",
        _BOTH,
        union(_T, _U),
        "The greater.",
        quick(lambda *both: max(both, key=rank)),
        "greatest({}, {})",
    ),
)
