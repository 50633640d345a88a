"""`graph::temporal`. A `Timestamp` counts milliseconds since 1970."""

from compiler.stdlib.kernel import T
from compiler.stdlib.module import module, newtype
from compiler.stdlib.run import EvaluationError
from compiler.temporal.axes import Axes, AxesRequest, Period
from compiler.temporal.instants import BEGINNING, EARLIEST, LATEST, Instant, TimeError
from compiler.types.kinds import INTEGER, NULL, Definition, Generic, StructType, union
from compiler.values.kinds import StructValue, Wrapped

_MILLISECOND = 1000
_S, _E = Generic("S"), Generic("E")

TIMESTAMP = newtype("Timestamp", INTEGER)
DECISION_TIME, TRANSACTION_TIME = newtype("DecisionTime", T, T), newtype("TransactionTime", T, T)
_INTERVAL = newtype("Interval", StructType({"start": _S, "end": _E}), _S, _E)
_UNBOUNDED = newtype("UnboundedTemporalBound", NULL)
_INCLUSIVE = newtype("InclusiveTemporalBound", TIMESTAMP.of())
_EXCLUSIVE = newtype("ExclusiveTemporalBound", TIMESTAMP.of())
_BOUND = Definition("TemporalBound", (), union(_UNBOUNDED.of(), _INCLUSIVE.of(), _EXCLUSIVE.of()))
_FINITE = Definition("FiniteTemporalBound", (), union(_INCLUSIVE.of(), _EXCLUSIVE.of()))
_OPEN = Definition("OpenTemporalBound", (), union(_EXCLUSIVE.of(), _UNBOUNDED.of()))
LEFT_CLOSED = Definition("LeftClosedTemporalInterval", (), _INTERVAL.of(_INCLUSIVE.of(), _OPEN()))
_RIGHT_BOUNDED = Definition("RightBoundedTemporalInterval", (), _INTERVAL.of(_BOUND(), _FINITE()))
_PINNED_TRANSACTION, _PINNED_DECISION = (
    newtype(
        f"Pinned{pinned.tag.name}TemporalAxes",
        StructType({"pinned": pinned.of(TIMESTAMP.of()), "variable": other.of(_RIGHT_BOUNDED())}),
    )
    for pinned, other in ((TRANSACTION_TIME, DECISION_TIME), (DECISION_TIME, TRANSACTION_TIME))
)
CURRENT_AXES = newtype("CurrentTemporalAxes", NULL)
"""The axes that the query is run with, so that it follows the time bar."""
AXES = Definition(
    "QueryTemporalAxes",
    (),
    union(CURRENT_AXES.of(), _PINNED_TRANSACTION.of(), _PINNED_DECISION.of()),
)

MODULE = module(
    "temporal",
    *(TIMESTAMP, DECISION_TIME, TRANSACTION_TIME, _INTERVAL, _UNBOUNDED, _INCLUSIVE, _EXCLUSIVE),
    *(_BOUND, _FINITE, _OPEN, LEFT_CLOSED, _RIGHT_BOUNDED),
    *(_PINNED_TRANSACTION, _PINNED_DECISION, CURRENT_AXES, AXES),
)


def timestamp(instant: Instant | None) -> Wrapped:
    """An unbounded start is the start of the year 1."""
    return TIMESTAMP((EARLIEST if instant is None else instant) // _MILLISECOND)


def left_closed(start: Instant | None, end: Instant | None) -> Wrapped:
    last = _UNBOUNDED() if end is None else _EXCLUSIVE(timestamp(end))
    return _INTERVAL(StructValue({"start": _INCLUSIVE(timestamp(start)), "end": last}))


def explicit_axes(value: Wrapped, now: Instant) -> Axes | None:
    """None for the axes that the query is run with."""
    if value.tag is CURRENT_AXES.tag:
        return None
    pinned = _instant(value.value.fields["pinned"].value)
    bounds = value.value.fields["variable"].value.value.fields
    start, end = bounds["start"], bounds["end"]
    period = Period(
        BEGINNING if start.value is None else _instant(start.value) + (start.tag is _EXCLUSIVE.tag),
        _instant(end.value) + (end.tag is _INCLUSIVE.tag),
    )
    is_decision = value.tag is _PINNED_DECISION.tag
    try:
        return (
            AxesRequest(pinned, period) if is_decision else AxesRequest(period, pinned)
        ).resolve(now)
    except TimeError as error:
        raise EvaluationError("evaluate::empty-interval", str(error)) from None


def _instant(stamp: Wrapped) -> Instant:
    return int(min(max(stamp.value * _MILLISECOND, EARLIEST), LATEST - 1))
