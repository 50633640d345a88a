"""`graph::tail`, and `graph::tmp`."""

from compiler.stdlib.function import Implementation, always, function, quick
from compiler.stdlib.graph import aggregates
from compiler.stdlib.graph.temporal import AXES, CURRENT_AXES
from compiler.stdlib.kernel import T
from compiler.stdlib.module import module
from compiler.stdlib.run import Run
from compiler.types.kinds import BOOLEAN, GraphType, ListType, optional
from compiler.values.kinds import Value

_STREAM = {"stream": GraphType(T)}


def _first(run: Run, stream: Value) -> Value:
    return next(iter(run.elements(stream)), None)


COLLECT = function(
    "collect",
    _STREAM,
    ListType(T),
    "Its elements as a list.",
    lambda run, stream: list(run.elements(stream)),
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
FIRST = function(
    "first",
    _STREAM,
    optional(T),
    "Its first element. Unless it is sorted, that is the one that was stored first.",
    _first,
    may_fail=always,
)
ONLY = Implementation(_first, may_fail=always)
"""Of a stream that has one element at every instant."""
READERS = (COLLECT.implementation, EXISTS.implementation, FIRST.implementation, ONLY)

MODULE = module("tail", COLLECT, EXISTS, FIRST, *aggregates.OF_STREAMS.values())
TEMPORARY = module(
    "tmp",
    function(
        "decision_time_now",
        {},
        AXES(),
        "The axes that the query is run with. Both are now, unless they have been moved.",
        quick(CURRENT_AXES),
    ),
)
