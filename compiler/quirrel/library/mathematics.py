"""`std::math`. What HashQL has is exact, and the rest has the precision of a double."""

import math
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN
from typing import Any

from compiler.quirrel.library.functions import Pointwise, partial_function, shared, whole
from compiler.stdlib.core import arithmetic
from compiler.types.kinds import NUMBER
from compiler.values.numbers import to_integer

_ONE, _TWO = (NUMBER,), (NUMBER, NUMBER)
_ROUND_TO = shared("std::number::round_to", _TWO, NUMBER).implementation.evaluate
_SAME_NAME = "exp expm1 log log10 log1p sin cos tan asin acos atan sinh cosh tanh ulp"


def _in_floats(parameters: tuple[Any, ...], compute: Callable[..., float]) -> Pointwise:
    return partial_function(parameters, NUMBER, lambda *given: compute(*map(float, given)))


def _exact(parameters: tuple[Any, ...], compute: Callable[..., Any]) -> Pointwise:
    return partial_function(parameters, NUMBER, compute, with_run=True)


POWER = _exact(_TWO, arithmetic.power)
FUNCTIONS: dict[str, Pointwise] = {
    **{name: shared(f"std::number::{name}", _ONE, NUMBER) for name in ("abs", "ceil", "floor")},
    **{name: _in_floats(_ONE, getattr(math, name)) for name in _SAME_NAME.split()},
    "round": shared("std::number::round", _ONE, NUMBER),
    "rint": partial_function(_ONE, NUMBER, lambda x: to_integer(x, ROUND_HALF_EVEN)),
    "signum": partial_function(_ONE, NUMBER, lambda x: (x > 0) - (x < 0)),
    "sqrt": _exact(_ONE, lambda run, x: arithmetic.root(run, x, 2)),
    "cbrt": _exact(_ONE, lambda run, x: arithmetic.root(run, x, 3)),
    "toDegrees": _in_floats(_ONE, math.degrees),
    "toRadians": _in_floats(_ONE, math.radians),
    "getExponent": _in_floats(_ONE, lambda x: math.frexp(x)[1] - 1 if x else -1023),
    "pow": POWER,
    "minOf": partial_function(_TWO, NUMBER, min),
    "maxOf": partial_function(_TWO, NUMBER, max),
    "hypot": _in_floats(_TWO, math.hypot),
    "atan2": _in_floats(_TWO, math.atan2),
    "copySign": _in_floats(_TWO, math.copysign),
    "roundTo": _exact(_TWO, lambda run, x, places: _ROUND_TO(run, x, whole(places))),
    "IEEEremainder": _in_floats(_TWO, math.remainder),
}
