"""Quirrel's functions. One that has no result for its arguments gives `UNDEFINED`."""

from compiler.quirrel.library import mathematics, reductions, strings, times
from compiler.quirrel.library.functions import TYPE_TESTS, Pointwise

POINTWISE: dict[str, Pointwise] = {
    f"std::{module}::{name}": function
    for module, functions in (
        ("math", mathematics.FUNCTIONS),
        ("string", strings.FUNCTIONS),
        ("time", times.FUNCTIONS),
    )
    for name, function in functions.items()
}
OF_SETS = ("load", "distinct", "flatten")
NAMES = (*POINTWISE, *TYPE_TESTS, *reductions.REDUCTIONS, *reductions.RANKS, *OF_SETS)
