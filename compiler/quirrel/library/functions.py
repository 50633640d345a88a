"""What the functions that work event by event have in common."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from math import isfinite
from typing import Any, Final, NamedTuple

from compiler.stdlib.function import Function, Implementation, quick, steps_for
from compiler.stdlib.library import MODULES
from compiler.stdlib.module import Universe
from compiler.stdlib.run import EvaluationError, Run
from compiler.types import kinds
from compiler.types.kinds import ListType, Type
from compiler.types.records import ANY_STRUCT
from compiler.values.kinds import StructValue, Unprintable, Value

UNDEFINED: Final = Unprintable()
IS_DEFINED = Implementation(quick(lambda value: value is not UNDEFINED))
ANY_LIST = ListType(kinds.UNKNOWN)
TYPE_TESTS: dict[str, Type] = {
    "std::type::isNumber": kinds.NUMBER,
    "std::type::isBoolean": kinds.BOOLEAN,
    "std::type::isNull": kinds.NULL,
    "std::type::isString": kinds.STRING,
    "std::type::isObject": ANY_STRUCT,
    "std::type::isArray": ANY_LIST,
}


class Pointwise(NamedTuple):
    parameters: Sequence[Type]
    result: Type
    implementation: Implementation
    is_partial: bool = False


def shared(path: str, parameters: Sequence[Type], result: Type) -> Pointwise:
    """HashQL's own function, with its SQL."""
    module, _, name = path.rpartition("::")
    function = MODULES[module].items[Universe.VALUE, name]
    assert isinstance(function, Function)
    return Pointwise(parameters, result, function.implementation)


def partial_function(
    parameters: Sequence[Type], result: Type, compute: Callable[..., Any], *, with_run: bool = False
) -> Pointwise:
    def evaluate(run: Run, *arguments: Value) -> Value:
        run.spend(steps_for(arguments))
        try:
            found = compute(run, *arguments) if with_run else compute(*arguments)
        except (ArithmeticError, ValueError, LookupError, re.error):
            return UNDEFINED
        except EvaluationError as error:
            if error.code not in ("evaluate::division-by-zero", "evaluate::undefined"):
                raise
            return UNDEFINED
        if isinstance(found, float):
            return Decimal(repr(found)) if isfinite(found) else UNDEFINED
        value: Value = found
        return value

    return Pointwise(parameters, result, Implementation(evaluate), is_partial=True)


def whole(number: int | Decimal) -> int:
    """It raises for a fraction, and for a number too large to count anything."""
    if not -(10**18) < number < 10**18 or number != int(number):
        raise ValueError(number)
    return int(number)


def as_event(value: Any) -> Value:
    """Stored or read JSON, with its objects as structs."""
    if isinstance(value, dict):
        members = value.by_name() if hasattr(value, "by_name") else value
        return StructValue({name: as_event(each) for name, each in members.items()})
    plain: Value = [as_event(each) for each in value] if isinstance(value, list) else value
    return plain
