"""`std::list`."""

import operator
from collections.abc import Callable
from functools import partial, reduce

from compiler.stdlib.core import arithmetic
from compiler.stdlib.core.comparison import is_equal
from compiler.stdlib.function import Function, always, function, linear, quick
from compiler.stdlib.kernel import T, U
from compiler.stdlib.module import module
from compiler.stdlib.ordering import SORTABLE, SortKey, sort_key
from compiler.stdlib.run import Run
from compiler.types.kinds import (
    BOOLEAN,
    INTEGER,
    NUMBER,
    ClosureType,
    Generic,
    ListType,
    TupleType,
    Type,
    optional,
    union,
)
from compiler.values.equality import key_of
from compiler.values.kinds import Number, Value
from compiler.values.numbers import EXACT

_ORDERED, _NUMERIC = Generic("T", SORTABLE()), Generic("T", NUMBER)
_LIST = {"list": ListType(T)}
_add = arithmetic.exact(operator.add, EXACT.add)


def _sort_key(run: Run, value: Value) -> SortKey:
    run.measure(value)
    run.spend(2)
    return sort_key(value)


def _extreme(choose: Callable[..., Value]) -> Callable[[Run, list[Value]], Value]:
    def evaluate(run: Run, items: list[Value]) -> Value:
        run.spend(len(items))
        present = (item for item in items if item is not None)
        return choose(present, key=partial(_sort_key, run), default=None)

    return evaluate


def _range(run: Run, start: int, end: int) -> list[int]:
    run.spend(max(end - start, 0) * (1 + start.bit_length() // 64))
    return list(range(start, end))


def _flatten(run: Run, lists: list[list[Value]]) -> list[Value]:
    run.spend(len(lists) + sum(map(len, lists)))
    return [item for items in lists for item in items]


def _distinct(run: Run, items: list[Value]) -> list[Value]:
    run.measure(items)
    firsts: dict[object, Value] = {}
    for item in items:
        firsts.setdefault(key_of(item), item)
    return list(firsts.values())


def _sum(run: Run, numbers: list[Number]) -> Number:
    run.spend(len(numbers))
    total: Number = 0
    for number in numbers:
        total = _add(run, total, number)
    return total


def _with_test(name: str, result: Type, summary: str, evaluate: Callable[..., Value]) -> Function:
    """`evaluate` is given the list and a Python function."""
    return _with_function(name, "test", BOOLEAN, result, summary, evaluate)


def _with_function(
    name: str, label: str, gives: Type, result: Type, summary: str, evaluate: Callable[..., Value]
) -> Function:
    return function(
        name,
        {**_LIST, label: ClosureType([T], gives)},
        result,
        summary,
        lambda run, items, given: evaluate(items, partial(run.call, given)),
        may_fail=always,
    )


LENGTH = function("length", _LIST, INTEGER, "How many elements.", quick(len))
CONTAINS = function(
    "contains",
    {**_LIST, "value": U},
    BOOLEAN,
    "Whether an element equals the value.",
    lambda run, items, value: any(is_equal(run, item, value) for item in items),
)
FILTER = _with_test(
    "filter",
    ListType(T),
    "The elements that pass the test.",
    lambda items, test: [item for item in items if test(item)],
)
MAP = _with_function(
    "map",
    "function",
    U,
    ListType(U),
    "What the function gives for each element.",
    lambda items, given: [given(item) for item in items],
)

MODULE = module(
    "list",
    SORTABLE,
    LENGTH,
    function("is_empty", _LIST, BOOLEAN, "Whether it has no element.", quick(operator.not_)),
    CONTAINS,
    function(
        "first",
        _LIST,
        optional(T),
        "Null if it is empty.",
        quick(lambda items: items[0] if items else None),
    ),
    function(
        "last",
        _LIST,
        optional(T),
        "Null if it is empty.",
        quick(lambda items: items[-1] if items else None),
    ),
    function(
        "range",
        {"start": INTEGER, "end": INTEGER},
        ListType(INTEGER),
        "From `start` to just before `end`.",
        _range,
    ),
    function(
        "append",
        {**_LIST, "value": U},
        ListType(union(T, U)),
        "With one more element at its end.",
        linear(lambda items, value: [*items, value]),
    ),
    function(
        "concat",
        {"left": ListType(T), "right": ListType(U)},
        ListType(union(T, U)),
        "One after the other.",
        linear(operator.add),
    ),
    function(
        "flatten", {"lists": ListType(ListType(T))}, ListType(T), "All in one list.", _flatten
    ),
    function(
        "slice",
        {**_LIST, "start": INTEGER, "end": INTEGER},
        ListType(T),
        "From `start` to just before `end`. A negative position counts from the end.",
        linear(lambda items, start, end: items[start:end]),
    ),
    function(
        "reverse",
        _LIST,
        ListType(T),
        "From the last to the first.",
        linear(lambda items: items[::-1]),
    ),
    function("distinct", _LIST, ListType(T), "The first of each set of equal elements.", _distinct),
    function(
        "present",
        {"list": ListType(optional(T))},
        ListType(T),
        "The elements that are not null.",
        linear(lambda items: [item for item in items if item is not None]),
    ),
    function(
        "zip",
        {"left": ListType(T), "right": ListType(U)},
        ListType(TupleType(T, U)),
        "Pairs, as far as the shorter goes.",
        linear(lambda left, right: list(zip(left, right, strict=False))),
    ),
    MAP,
    FILTER,
    _with_test(
        "any", BOOLEAN, "Whether some element passes.", lambda items, test: any(map(test, items))
    ),
    _with_test(
        "all", BOOLEAN, "Whether every element passes.", lambda items, test: all(map(test, items))
    ),
    _with_test(
        "find",
        optional(T),
        "The first element that passes.",
        lambda items, test: next(filter(test, items), None),
    ),
    function(
        "fold",
        {**_LIST, "start": U, "step": ClosureType([U, T], U)},
        U,
        "Begins with `start`, and takes in one element after another.",
        lambda run, items, start, step: reduce(partial(run.call, step), items, start),
        may_fail=always,
    ),
    function(
        "sort",
        {"list": ListType(_ORDERED)},
        ListType(_ORDERED),
        "In ascending order, with null last.",
        lambda run, items: sorted(items, key=partial(_sort_key, run)),
    ),
    function(
        "sort_by",
        {**_LIST, "key": ClosureType([T], SORTABLE())},
        ListType(T),
        "In the order of their keys. Equal ones stay in their order.",
        lambda run, items, key: sorted(items, key=lambda item: _sort_key(run, run.call(key, item))),
        may_fail=always,
    ),
    function(
        "min",
        {"list": ListType(_ORDERED)},
        optional(_ORDERED),
        "The least that is not null.",
        _extreme(min),
    ),
    function(
        "max",
        {"list": ListType(_ORDERED)},
        optional(_ORDERED),
        "The greatest that is not null.",
        _extreme(max),
    ),
    function(
        "sum", {"list": ListType(_NUMERIC)}, union(_NUMERIC, INTEGER), "0 if it is empty.", _sum
    ),
    function(
        "mean",
        {"list": ListType(NUMBER)},
        optional(NUMBER),
        "Null if it is empty.",
        lambda run, items: arithmetic.divide(run, _sum(run, items), len(items)) if items else None,
    ),
)
