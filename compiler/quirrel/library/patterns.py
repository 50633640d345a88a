"""The functions of `std::string` that take a regular expression, in bounded time and space."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import regex

from compiler.quirrel.library.functions import UNDEFINED, Pointwise, partial_function
from compiler.stdlib.run import EvaluationError
from compiler.types.kinds import BOOLEAN, STRING, ListType, Type

_SECONDS_FOR_A_MATCH = 1
_MOST_PARTS = 100_000
_PART = regex.compile(r"\{(\d{1,18})[\d,]*\}|\[\^?\]?(?:\\.|[^]\\])*+\]|\\?.", regex.DOTALL)


def _unrolled_size(pattern: str) -> int:
    """The library makes a copy of a part for each time that it has to match."""
    groups = [[0]]
    for part in _PART.finditer(pattern):
        if part[1] or part[0] == "+":
            groups[-1][-1] = min(groups[-1][-1] * (int(part[1] or 1) + 1), _MOST_PARTS)
        elif part[0] == "(":
            groups.append([0])
        else:
            size = sum(groups.pop()) if part[0] == ")" and groups[1:] else 1
            groups[-1].append(size)
    return sum(map(sum, groups))


@lru_cache(64)
def _compiled(pattern: str) -> Any:
    if _unrolled_size(pattern) >= _MOST_PARTS:
        raise EvaluationError("evaluate::too-much-work", "this regular expression is too large")
    return regex.compile(pattern)


def _with_pattern(result: Type, method: str, finish: Callable[[Any, Any], Any]) -> Pointwise:
    def compute(text: str, pattern: str) -> Any:
        try:
            compiled = _compiled(pattern)
            return finish(getattr(compiled, method)(text, timeout=_SECONDS_FOR_A_MATCH), compiled)
        except regex.error:
            return UNDEFINED
        except TimeoutError:
            message = "this regular expression takes too long on one of the strings"
            raise EvaluationError("evaluate::too-much-work", message) from None

    return partial_function((STRING, STRING), result, compute)


FUNCTIONS = {
    "matches": _with_pattern(BOOLEAN, "fullmatch", lambda found, _: bool(found)),
    "regexMatch": _with_pattern(
        ListType(STRING),
        "fullmatch",
        lambda found, _: [found[0], *found.groups("")] if found else UNDEFINED,
    ),
    "splitRegex": _with_pattern(
        ListType(STRING), "split", lambda parts, pattern: parts[:: pattern.groups + 1]
    ),
}
