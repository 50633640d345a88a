"""`graph::head` starts a stream, `graph::body` transforms one, and `graph::tail` reads one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NoReturn

from compiler.stdlib.function import Function, Implementation, always, function, overload, quick
from compiler.stdlib.graph.temporal import AXES, CURRENT_AXES
from compiler.stdlib.kernel import T, U
from compiler.stdlib.module import module
from compiler.stdlib.run import Element, Run, Stream
from compiler.types.kinds import (
    BOOLEAN,
    INTEGER,
    UNKNOWN,
    ClosureType,
    Definition,
    EntityType,
    GraphType,
    KindType,
    ListType,
    Type,
    optional,
)
from compiler.values.kinds import Unprintable, Value

GRAPH = Definition("Graph", (T,), GraphType(T), is_built_in=True)
KIND = Definition("Kind", (T,), KindType(T), is_built_in=True)
EVERY_ENTITY = GraphType(EntityType(UNKNOWN))
"""The checker puts the ontology's own types in its place."""
_STREAM = {"stream": GraphType(T)}


@dataclass(frozen=True, slots=True)
class Kind(Unprintable):
    """An entity type as a value."""

    name: str
    urls: frozenset[str]

    def __str__(self) -> str:
        return self.name


def _planned(*_: object) -> NoReturn:
    raise AssertionError("the planner makes a query of every head")


HAS_KIND = Implementation(quick(lambda entity, kind: not kind.urls.isdisjoint(entity.type_urls)))

ENTITIES = Function(
    ("entities",),
    "The entities of a type, or all of them. Given axes, it has each version that lies in those.",
    (
        overload({"type": KindType(T)}, GraphType(T), _planned),
        overload({"axes": AXES()}, EVERY_ENTITY, _planned),
        overload({"type": KindType(T), "axes": AXES()}, GraphType(T), _planned),
        overload({}, EVERY_ENTITY, _planned),
    ),
)


def _filter(run: Run, element: Element, test: Value) -> Iterator[Element]:
    if run.call(test, element.value):
        yield element


def _map(run: Run, element: Element, given: Value) -> Iterator[Element]:
    yield Element(element.bindings, run.call(given, element.value))


def _filter_map(run: Run, element: Element, given: Value) -> Iterator[Element]:
    return (each for each in _map(run, element, given) if each.value is not None)


def _flat_map(run: Run, element: Element, given: Value) -> Iterator[Element]:
    stream = run.call(given, element.value)
    assert isinstance(stream, Stream)
    for inner in run.elements(stream):
        yield Element(element.bindings + inner.bindings, inner.value)


def _body(name: str, label: str, gives: Type, element: Type, summary: str, stage: Any) -> Function:
    def evaluate(run: Run, stream: Stream, given: Value) -> Stream:
        run.spend(len(stream.stages))
        return stream.then(lambda later, each: stage(later, each, given))

    parameters = {**_STREAM, label: ClosureType([T], gives)}
    return function(name, parameters, GraphType(element), summary, evaluate)


FILTER = _body("filter", "test", BOOLEAN, T, "The elements that pass the test.", _filter)
MAP = _body("map", "function", U, U, "What the function gives for each element.", _map)
COLLECT = function(
    "collect",
    _STREAM,
    ListType(T),
    "Its elements as a list.",
    lambda run, stream: [element.value for element in run.elements(stream)],
    may_fail=always,
)
EXISTS = function(
    "exists",
    _STREAM,
    BOOLEAN,
    "Whether it has an element.",
    lambda run, stream: any(True for _ in run.elements(stream)),
    may_fail=always,
)

MODULES = (
    module("head", ENTITIES),
    module(
        "body",
        FILTER,
        MAP,
        _body(
            "filter_map",
            "function",
            optional(U),
            U,
            "Like `map`, but leaves out null.",
            _filter_map,
        ),
        _body(
            "flat_map",
            "function",
            GraphType(U),
            U,
            "The elements of the stream that the function gives for each.",
            _flat_map,
        ),
    ),
    module(
        "tail",
        COLLECT,
        EXISTS,
        function(
            "first",
            _STREAM,
            optional(T),
            "Its first element, in the order in which the entities were stored.",
            lambda run, stream: next((element.value for element in run.elements(stream)), None),
            may_fail=always,
        ),
        function(
            "count",
            _STREAM,
            INTEGER,
            "How many elements it has.",
            lambda run, stream: sum(1 for _ in run.elements(stream)),
            may_fail=always,
        ),
    ),
    module(
        "tmp",
        function(
            "decision_time_now",
            {},
            AXES(),
            "The axes that the query is run with. Both are now, unless they have been moved.",
            quick(CURRENT_AXES),
        ),
    ),
)
