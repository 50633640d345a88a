"""`count`, `sum`, `min`, `max` and `mean`: of a stream, or in `return` of a group of rows.

Over an interval, values join a group and leave it, so a tally can take one back.
"""

import heapq
import operator
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, LiteralString, Protocol

from compiler.stdlib.core import arithmetic
from compiler.stdlib.function import Function, Implementation, Overload, overload, planned
from compiler.stdlib.kernel import T
from compiler.stdlib.module import module
from compiler.stdlib.ordering import SORTABLE, SortKey, sort_key
from compiler.stdlib.run import Run
from compiler.types.kinds import INTEGER, NUMBER, Generic, GraphType, Type, optional, union
from compiler.values.equality import key_of
from compiler.values.kinds import Number, Value
from compiler.values.numbers import EXACT

_add = arithmetic.exact(operator.add, EXACT.add)


class Tally(Protocol):
    def change(self, run: Run, value: Any, sign: int) -> None:
        """The value, which is not null, joins with a sign of 1 and leaves with -1."""

    def result(self) -> Value: ...


class _Count:
    def __init__(self) -> None:
        self._count = 0

    def change(self, run: Run, value: Value, sign: int) -> None:
        self._count += sign

    def result(self) -> Value:
        return self._count


class _CountDistinct:
    def __init__(self) -> None:
        self._counts = Counter[object]()

    def change(self, run: Run, value: Value, sign: int) -> None:
        run.measure(value)
        key = key_of(value)
        self._counts[key] += sign
        if not self._counts[key]:
            del self._counts[key]

    def result(self) -> Value:
        return len(self._counts)


class _Sum:
    def __init__(self) -> None:
        self._total: Number = 0

    def change(self, run: Run, value: Number, sign: int) -> None:
        self._total = _add(run, self._total, value if sign > 0 else arithmetic.negate(run, value))

    def result(self) -> Value:
        return self._total


class _Values:
    """Equal values are kept together, in the order in which the first of them came."""

    def __init__(self) -> None:
        self._held: dict[object, list[Value]] = {}

    def change(self, run: Run, value: Value, sign: int) -> None:
        run.measure(value)
        equal = self._held.setdefault(key_of(value), [])
        if sign > 0:
            equal.append(value)
        else:
            equal.pop()

    def result(self) -> Value:
        return [value for equal in self._held.values() for value in equal]


class _Descending(tuple[Any, ...]):
    __slots__ = ()
    __lt__ = tuple.__gt__


class _Extreme:
    """A value that has left stays in the heap until it comes to the top."""

    def __init__(self, wrap: Callable[[SortKey], SortKey]) -> None:
        self._wrap = wrap
        self._heap: list[SortKey] = []
        self._present: dict[SortKey, list[Any]] = {}

    def change(self, run: Run, value: Value, sign: int) -> None:
        if (key := sort_key(value)) not in self._present:
            self._present[key] = [0, value]
            heapq.heappush(self._heap, self._wrap(key))
        self._present[key][0] += sign

    def result(self) -> Value:
        while self._heap and not self._present[self._heap[0]][0]:
            del self._present[heapq.heappop(self._heap)]
        return self._present[self._heap[0]][1] if self._heap else None


@dataclass(frozen=True, slots=True, eq=False)
class Aggregate:
    """It leaves out null."""

    name: str
    tally: Callable[[], Tally]
    sql: LiteralString
    """At one instant. It is empty if SQL has none."""
    weight: LiteralString | None = None
    """What one value adds, if the result is a total. SQL can then follow it over time."""


COUNT = Aggregate("count", _Count, "count({})", "({} IS NOT NULL)::integer")
COUNT_DISTINCT = Aggregate("count distinct", _CountDistinct, "count(DISTINCT {})")
SUM = Aggregate("sum", _Sum, "coalesce(sum({}), 0)", "coalesce({}, 0)")
VALUES = Aggregate("values", _Values, "")
MIN = Aggregate("min", lambda: _Extreme(tuple), "min({})")
MAX = Aggregate("max", lambda: _Extreme(_Descending), "max({})")


@dataclass(frozen=True, slots=True)
class Recipe:
    """How a call is computed."""

    parts: tuple[Aggregate, ...]
    of_stream: bool
    finish: Implementation | None = None
    """Makes one result of several parts."""


RECIPES: dict[Overload, Recipe] = {}
_QUOTIENT = Implementation(
    lambda run, total, count: arithmetic.divide(run, total, count) if count else None
)
_NUMERIC, _ORDERED = Generic("T", NUMBER), Generic("T", SORTABLE())
_KINDS: dict[str, tuple[str, Type, Type, tuple[Aggregate, ...]]] = {
    "count": ("How many there are", T, INTEGER, (COUNT,)),
    "sum": ("Their total, or 0", optional(_NUMERIC), union(_NUMERIC, INTEGER), (SUM,)),
    "min": ("The least, or null", _ORDERED, optional(_ORDERED), (MIN,)),
    "max": ("The greatest, or null", _ORDERED, optional(_ORDERED), (MAX,)),
    "mean": ("Their mean, or null", optional(NUMBER), optional(NUMBER), (SUM, COUNT)),
}


def _function(name: str, of_stream: bool) -> Function:
    summary, element, result, parts = _KINDS[name]
    label, given = ("stream", GraphType(element)) if of_stream else ("value", element)
    forms = [({label: given}, parts)]
    if name == "count":
        forms += [({"distinct": given}, (COUNT_DISTINCT,)), *([({}, parts)] * (not of_stream))]
    own = {
        overload(parameters, result, planned): Recipe(
            each, of_stream, _QUOTIENT if name == "mean" else None
        )
        for parameters, each in forms
    }
    RECIPES.update(own)
    counts_null = name == "count" and of_stream
    return Function((name,), f"{summary}.{' Null is left out.' * (not counts_null)}", tuple(own))


OF_STREAMS = {name: _function(name, True) for name in _KINDS}
OF_ROWS = {name: _function(name, False) for name in _KINDS}
MODULE = module("aggregate", *OF_ROWS.values())
