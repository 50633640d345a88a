"""The functions of a whole set. One that has no result gives null."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext
from typing import Any, NamedTuple

from compiler.quirrel.library.times import moment
from compiler.stdlib.core.arithmetic import PRECISION, divide, root
from compiler.stdlib.function import Implementation, quick
from compiler.stdlib.graph.aggregates import COUNT, MAX, MIN, SUM, VALUES, Recipe
from compiler.stdlib.run import Run
from compiler.types.kinds import BOOLEAN, INTEGER, NUMBER, STRING, UNKNOWN, StructType, Type
from compiler.values.kinds import Number, StructValue, Value
from compiler.values.numbers import EXACT


class Reducer(NamedTuple):
    parameters: Sequence[Type]
    """Events of another type are left out. Several are given as a list."""
    result: Type
    recipe: Recipe


def _of_values(compute: Callable[..., Any], if_none: Value = None) -> Recipe:
    def finish(run: Run, values: list[Any]) -> Any:
        run.spend(len(values))
        with localcontext(EXACT):
            return compute(run, values) if values else if_none

    return Recipe((VALUES,), True, Implementation(finish))


def _spread(xs: Sequence[Number], ys: Sequence[Number]) -> Number:
    """The covariance, times the square of the count. It is exact."""
    return len(xs) * sum(x * y for x, y in zip(xs, ys, strict=True)) - sum(xs) * sum(ys)


def _covariance(run: Run, xs: Sequence[Number], ys: Sequence[Number]) -> Number:
    return divide(run, _spread(xs, ys), len(xs) ** 2)


def _correlation(run: Run, xs: Sequence[Number], ys: Sequence[Number]) -> Number | None:
    both = _spread(xs, xs) * _spread(ys, ys)
    return divide(run, _spread(xs, ys), root(run, both, 2)) if both else None


def _regression(run: Run, xs: Sequence[Number], ys: Sequence[Number]) -> Value:
    if not (width := _spread(xs, xs)):
        return None
    rise = _spread(xs, ys)
    intercept = divide(run, sum(ys) * width - sum(xs) * rise, len(xs) * width)
    return StructValue({"slope": divide(run, rise, width), "intercept": intercept})


def _of_pairs(compute: Callable[..., Value]) -> Recipe:
    return _of_values(lambda run, pairs: compute(run, *zip(*pairs, strict=True)))


def _median(run: Run, values: list[Number]) -> Number:
    ordered = sorted(values)
    return divide(run, ordered[len(values) // 2] + ordered[(len(values) - 1) // 2], 2)


def _mode(_: Run, values: list[Number]) -> Number:
    """Of several that tie, the least."""
    return min(Counter(values).items(), key=lambda each: (-each[1], each[0]))[0]


def _geometric_mean(_: Run, values: list[Number]) -> Number | None:
    if min(values) <= 0:
        return 0 if min(values) == 0 else None
    with localcontext(prec=PRECISION + 6) as context:
        mean = context.exp(
            sum((context.ln(Decimal(each)) for each in values), Decimal()) / len(values)
        )
        context.prec = PRECISION
        return context.normalize(mean)


def _extreme_time(pick: Callable[..., Any]) -> Recipe:
    def key(text: str) -> float:
        try:
            return moment(text).timestamp()
        except (ValueError, OverflowError):
            return math.nan

    def compute(_: Run, texts: list[str]) -> Any:
        return pick((each for each in texts if not math.isnan(key(each))), key=key, default=None)

    return _of_values(compute)


_TOTAL = Implementation(quick(lambda total, count: total if count else None))
_MEAN = Implementation(lambda run, total, count: divide(run, total, count) if count else None)
_OF_NUMBERS = {
    "sum": Recipe((SUM, COUNT), True, _TOTAL),
    "mean": Recipe((SUM, COUNT), True, _MEAN),
    "min": Recipe((MIN,), True),
    "max": Recipe((MAX,), True),
    "median": _of_values(_median),
    "mode": _of_values(_mode),
    "sumSq": _of_values(lambda _, values: sum(each * each for each in values)),
    "variance": _of_values(lambda run, values: _covariance(run, values, values)),
    "stdDev": _of_values(lambda run, values: root(run, _covariance(run, values, values), 2)),
    "geometricMean": _of_values(_geometric_mean),
}
COUNTING = Recipe((COUNT,), True)
LISTING = Recipe((VALUES,), True)
_LINE = StructType({"slope": NUMBER, "intercept": NUMBER})
REDUCTIONS = {
    "count": Reducer((UNKNOWN,), INTEGER, COUNTING),
    **{name: Reducer((NUMBER,), NUMBER, recipe) for name, recipe in _OF_NUMBERS.items()},
    "forall": Reducer((BOOLEAN,), BOOLEAN, _of_values(lambda _, values: all(values), True)),
    "exists": Reducer((BOOLEAN,), BOOLEAN, _of_values(lambda _, values: any(values), False)),
    "minTime": Reducer((STRING,), STRING, _extreme_time(min)),
    "maxTime": Reducer((STRING,), STRING, _extreme_time(max)),
    "std::stats::cov": Reducer((NUMBER, NUMBER), NUMBER, _of_pairs(_covariance)),
    "std::stats::corr": Reducer((NUMBER, NUMBER), NUMBER, _of_pairs(_correlation)),
    "std::stats::linReg": Reducer((NUMBER, NUMBER), _LINE, _of_pairs(_regression)),
}
RANKS = {
    "std::stats::rank": _of_values(lambda _, values: sorted(values), []),
    "std::stats::denseRank": _of_values(lambda _, values: sorted(set(values)), []),
}
"""Each gives the list in which a value is looked up."""
PLACE_IN = Implementation(quick(lambda ordered, value: bisect_left(ordered, value) + 1))
