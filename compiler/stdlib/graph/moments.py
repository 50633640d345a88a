"""`graph::time`: the only functions that look past the instant."""

from compiler.diagnostics.wording import printable
from compiler.stdlib.function import Function, Implementation, always, function, overload, planned
from compiler.stdlib.kernel import T
from compiler.stdlib.module import module
from compiler.stdlib.run import EvaluationError, Run
from compiler.stdlib.std.dates import DATE, instant_of
from compiler.temporal.axes import parse_time, resolve_time
from compiler.temporal.instants import Instant, TimeError
from compiler.types.kinds import BOOLEAN, STRING, union
from compiler.values.kinds import Wrapped

_TIME = union(STRING, DATE.of())


def _instant(run: Run, time: str | Wrapped) -> Instant:
    if isinstance(time, Wrapped):
        return instant_of(time)
    try:
        return resolve_time(parse_time(time), run.now)
    except TimeError as error:
        raise EvaluationError("evaluate::invalid-date", printable(str(error))) from None


INSTANT = Implementation(_instant, may_fail=always)

AT = Function(
    ("at",),
    "The value as it is at another time, on either axis or on both.",
    tuple(
        overload({**dict.fromkeys(axes, _TIME), "value": T}, T, planned)
        for axes in (["decision"], ["transaction"], ["decision", "transaction"])
    ),
)
EVER = function(
    "ever",
    {"value": BOOLEAN},
    BOOLEAN,
    "Whether it holds at some instant of the interval.",
    planned,
)
ALWAYS = function(
    "always", {"value": BOOLEAN}, BOOLEAN, "Whether it holds at every instant of it.", planned
)
MOMENTS = (AT, EVER, ALWAYS)
MODULE = module("time", *MOMENTS)
