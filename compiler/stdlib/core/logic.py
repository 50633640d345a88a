"""`core::bool`. Logic is two-valued: no operand here is ever null."""

import operator

from compiler.stdlib.function import function, quick
from compiler.stdlib.module import module
from compiler.types.kinds import BOOLEAN

_BOTH = {"left": BOOLEAN, "right": BOOLEAN}

AND = function(
    "and &&",
    _BOTH,
    BOOLEAN,
    "True when both are. The second is evaluated only if the first is true.",
    quick(operator.and_),
    "({} AND {})",
)
OR = function(
    "or ||",
    _BOTH,
    BOOLEAN,
    "True when either is. The second is evaluated only if the first is false.",
    quick(operator.or_),
    "({} OR {})",
)
NOT = function(
    "not !", {"value": BOOLEAN}, BOOLEAN, "The opposite.", quick(operator.not_), "(NOT {})"
)

MODULE = module("bool", AND, OR, NOT)
