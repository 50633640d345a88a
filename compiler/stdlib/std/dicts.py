"""`std::dict`. A dict has no order that `==` can see, but lists its entries as they were added."""

from collections.abc import Iterable
from typing import TypeAlias

from compiler.stdlib.function import always, function, linear, quick
from compiler.stdlib.kernel import K, T, U, V
from compiler.stdlib.module import module
from compiler.stdlib.run import Run
from compiler.types.kinds import BOOLEAN, INTEGER, ClosureType, DictType, ListType, TupleType, union
from compiler.values.equality import key_of
from compiler.values.kinds import Key, Value, plain_key

_Dict: TypeAlias = dict[str | Key, Value]
_DICT, _ENTRIES = {"dict": DictType(K, V)}, ListType(TupleType(K, V))


def _key(run: Run, value: Value) -> str | Key:
    run.measure(value)
    return key_of(value)


def _from_entries(run: Run, entries: Iterable[tuple[Value, Value]]) -> _Dict:
    return {_key(run, key): value for key, value in entries}


def _insert(run: Run, entries: _Dict, key: Value, value: Value) -> _Dict:
    run.spend(len(entries))
    return {**entries, _key(run, key): value}


def _remove(run: Run, entries: _Dict, key: Value) -> _Dict:
    run.spend(len(entries))
    unwanted = _key(run, key)
    return {each: value for each, value in entries.items() if each != unwanted}


def _group_by(run: Run, items: list[Value], key: Value) -> _Dict:
    groups: dict[str | Key, list[Value]] = {}
    for item in items:
        groups.setdefault(_key(run, run.call(key, item)), []).append(item)
    return {**groups}


LENGTH = function("length", _DICT, INTEGER, "How many entries.", quick(len))
FROM_ENTRIES = function(
    "from_entries",
    {"entries": _ENTRIES},
    DictType(K, V),
    "Of two entries with one key, the later counts.",
    _from_entries,
)

MODULE = module(
    "dict",
    LENGTH,
    function(
        "has",
        {**_DICT, "key": K},
        BOOLEAN,
        "Whether it has the key.",
        lambda run, entries, key: _key(run, key) in entries,
    ),
    function(
        "keys", _DICT, ListType(K), "Its keys.", linear(lambda entries: [*map(plain_key, entries)])
    ),
    function(
        "values", _DICT, ListType(V), "Its values.", linear(lambda entries: [*entries.values()])
    ),
    function(
        "entries",
        _DICT,
        _ENTRIES,
        "Each key with its value.",
        linear(lambda entries: [(plain_key(key), value) for key, value in entries.items()]),
    ),
    FROM_ENTRIES,
    function(
        "insert",
        {**_DICT, "key": K, "value": U},
        DictType(K, union(V, U)),
        "With that value for the key.",
        _insert,
    ),
    function("remove", {**_DICT, "key": K}, DictType(K, V), "Without the key.", _remove),
    function(
        "merge",
        {"left": DictType(K, V), "right": DictType(K, U)},
        DictType(K, union(V, U)),
        "The entries of both. Where they share a key, the second counts.",
        linear(lambda left, right: {**left, **right}),
    ),
    function(
        "map_values",
        {**_DICT, "function": ClosureType([V], U)},
        DictType(K, U),
        "The same keys, with what the function gives for each value.",
        lambda run, entries, given: {key: run.call(given, each) for key, each in entries.items()},
        may_fail=always,
    ),
    function(
        "group_by",
        {"list": ListType(T), "key": ClosureType([T], K)},
        DictType(K, ListType(T)),
        "The elements of a list, under their keys.",
        _group_by,
        may_fail=always,
    ),
)
