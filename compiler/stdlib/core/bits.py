"""`core::bits`. An integer is read as two's complement of unlimited width."""

import operator
from collections.abc import Callable

from compiler.stdlib.core.arithmetic import check_digits, undefined
from compiler.stdlib.function import always, function
from compiler.stdlib.module import module
from compiler.stdlib.run import Run
from compiler.types.kinds import INTEGER
from compiler.values.numbers import MAX_DIGITS, digit_count

_BOTH = {"left": INTEGER, "right": INTEGER}
_SHIFT = {"value": INTEGER, "places": INTEGER}


def _bitwise(compute: Callable[..., int]) -> Callable[..., int]:
    def evaluate(run: Run, *numbers: int) -> int:
        run.spend(sum(map(digit_count, numbers)) // 500)
        return compute(*numbers)

    return evaluate


def _places(places: int) -> int:
    if places < 0:
        raise undefined("a shift needs a number of places from 0")
    return min(places, 4 * MAX_DIGITS)


def _shift_left(run: Run, value: int, places: int) -> int:
    shifted = value << _places(places)
    run.spend(digit_count(shifted) // 500)
    check_digits(digit_count(shifted))
    return shifted


AND = function("and &", _BOTH, INTEGER, "The bits set in both.", _bitwise(operator.and_))
OR = function("or |", _BOTH, INTEGER, "The bits set in either.", _bitwise(operator.or_))

MODULE = module(
    "bits",
    AND,
    OR,
    function("xor ^", _BOTH, INTEGER, "The bits set in just one.", _bitwise(operator.xor)),
    function("not ~", {"value": INTEGER}, INTEGER, "Every bit turned.", _bitwise(operator.invert)),
    function("shl <<", _SHIFT, INTEGER, "Shifts to the left.", _shift_left, may_fail=always),
    function(
        "shr >>",
        _SHIFT,
        INTEGER,
        "Shifts to the right, rounding down.",
        _bitwise(lambda value, places: value >> _places(places)),
        may_fail=always,
    ),
)
