"""`std::option`: the types of `core::option`, and ways to take them apart."""

from compiler.stdlib.core.wrappers import NONE, OPTION, OR_ELSE, SOME
from compiler.stdlib.function import always, function, quick
from compiler.stdlib.kernel import T, U
from compiler.stdlib.module import module
from compiler.types.kinds import BOOLEAN, ClosureType, optional, union
from compiler.values.kinds import Wrapped

_OPTION = {"option": OPTION(T)}


def is_some(option: Wrapped) -> bool:
    return option.tag is SOME.tag


MODULE = module(
    "option",
    NONE,
    SOME,
    OPTION,
    OR_ELSE,
    function("is_some", _OPTION, BOOLEAN, "Whether it holds a value.", quick(is_some)),
    function(
        "is_none",
        _OPTION,
        BOOLEAN,
        "Whether it holds none.",
        quick(lambda option: not is_some(option)),
    ),
    function(
        "unwrap_or",
        {**_OPTION, "fallback": U},
        union(T, U),
        "Its value, or else the fallback.",
        quick(lambda option, fallback: option.value if is_some(option) else fallback),
    ),
    function(
        "map",
        {**_OPTION, "function": ClosureType([T], U)},
        OPTION(U),
        "What the function gives for its value, if it has one.",
        lambda run, option, given: (
            SOME(run.call(given, option.value)) if is_some(option) else option
        ),
        may_fail=always,
    ),
    function(
        "and_then",
        {**_OPTION, "function": ClosureType([T], OPTION(U))},
        OPTION(U),
        "The same, for a function that gives an option itself.",
        lambda run, option, given: run.call(given, option.value) if is_some(option) else option,
        may_fail=always,
    ),
    function(
        "from_nullable",
        {"value": optional(T)},
        OPTION(T),
        "`None` for null, and `Some` for anything else.",
        quick(lambda value: NONE() if value is None else SOME(value)),
    ),
    function(
        "to_nullable",
        _OPTION,
        optional(T),
        "Its value, or null.",
        quick(lambda option: option.value),
    ),
)
