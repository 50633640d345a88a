"""Quirrel's functions. One that has no result for its arguments gives `UNDEFINED`."""

from collections.abc import Sequence

from compiler.quirrel.library import mathematics, reductions, strings, times
from compiler.quirrel.library.functions import ANY_LIST, TYPE_TESTS, Pointwise
from compiler.types.kinds import BOOLEAN, NUMBER, STRING, UNKNOWN, Type

POINTWISE: dict[str, Pointwise] = {
    f"std::{module}::{name}": function
    for module, functions in (
        ("math", mathematics.FUNCTIONS),
        ("string", strings.FUNCTIONS),
        ("time", times.FUNCTIONS),
    )
    for name, function in functions.items()
}
OF_SETS = {"load": STRING, "distinct": UNKNOWN, "flatten": ANY_LIST}
NAMES = (*POINTWISE, *TYPE_TESTS, *reductions.REDUCTIONS, *reductions.RANKS, *OF_SETS)


def parameters_of(path: str) -> Sequence[Type]:
    if described := POINTWISE.get(path) or reductions.REDUCTIONS.get(path):
        return described.parameters
    return (NUMBER,) if path in reductions.RANKS else (OF_SETS.get(path, UNKNOWN),)


def signature(name: str, path: str) -> str:
    described = POINTWISE.get(path) or reductions.REDUCTIONS.get(path)
    other = BOOLEAN if path in TYPE_TESTS else NUMBER if path in reductions.RANKS else UNKNOWN
    parameters = ", ".join(map(str, parameters_of(path)))
    return f"{name}({parameters}) -> {described.result if described else other}"
