"""`graph::body`."""

from compiler.stdlib.function import Function, function, planned
from compiler.stdlib.kernel import T, U
from compiler.stdlib.module import module
from compiler.stdlib.ordering import SORTABLE
from compiler.types.kinds import BOOLEAN, INTEGER, ClosureType, GraphType, Type, optional


def _body(name: str, element: Type, summary: str, **others: Type) -> Function:
    return function(name, {"stream": GraphType(T), **others}, GraphType(element), summary, planned)


def _to(result: Type) -> Type:
    return ClosureType([T], result)


FILTER = _body("filter", T, "The elements that pass the test.", test=_to(BOOLEAN))
MAP = _body("map", U, "What the function gives for each element.", function=_to(U))
FILTER_MAP = _body("filter_map", U, "Like `map`, but leaves out null.", function=_to(optional(U)))
FLAT_MAP = _body(
    "flat_map",
    U,
    "The elements of the stream that the function gives for each.",
    function=_to(GraphType(U)),
)
OR_NULL = _body("or_null", optional(T), "Its elements, or one null while it has none.")
DISTINCT = _body("distinct", T, "One of each set of equal elements, in ascending order.")
ORDER_BY = _body(
    "order_by",
    T,
    "In the order of their keys, with null last. Equal ones stay in their order.",
    key=_to(SORTABLE()),
)
ORDER_BY_DESCENDING = _body(
    "order_by_descending", T, "The same, from the greatest key.", key=_to(SORTABLE())
)
LIMIT = _body("limit", T, "The first so many, at each instant.", count=INTEGER)

MODULE = module(
    "body",
    *(FILTER, MAP, FILTER_MAP, FLAT_MAP, OR_NULL, DISTINCT, ORDER_BY, ORDER_BY_DESCENDING, LIMIT),
)
