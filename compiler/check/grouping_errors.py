"""What can be wrong with the aggregates of a `match`."""

from compiler.check.errors import quoted
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.wording import shortened
from compiler.resolve import hir
from compiler.types.kinds import Type


def misplaced_aggregate(call: hir.Apply) -> Diagnostic:
    return Diagnostic(
        "type-check::misplaced-aggregate",
        call.span,
        f"there is no group of rows here for `{call.function}` to work on",
        help=f"give it a stream, as in `{call.function}(match … return …)`;"
        " to test a group, return it and `filter` the stream",
        note="it works on a group in `return` and `order by`, but not inside another aggregate,"
        " a `let`, a function, `at`, `ever` or `always`",
    )


def aggregate_of_field(call: hir.Node, name: str) -> Diagnostic:
    return Diagnostic(
        "type-check::misplaced-aggregate",
        call.span,
        f"`{name}` is a field of the result, so it has one value for the whole group",
        help="name a variable of the pattern here",
    )


def incomparable_key(key: hir.Node, type_: Type) -> Diagnostic:
    return Diagnostic(
        "type-check::incomparable-key",
        key.span,
        f"rows cannot be grouped by {quoted(type_)}",
        help="make a list of a stream with `collect`",
        note="a stream or a function equals nothing",
    )


def key_not_returned(part: hir.Node) -> Diagnostic:
    return Diagnostic(
        "type-check::key-not-returned",
        part.span,
        f"`{shortened(part.span.text)}` may differ among the rows that are made one",
        help="sort by something that is returned, or by an aggregate such as `min(…)`",
    )
