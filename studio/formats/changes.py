"""The log and its changes as results, so that they are shown and exported as any rows are."""

from collections.abc import Sequence

from compiler.diagnostics.wording import counted
from compiler.temporal.axes import Axes
from compiler.temporal.instants import Instant, format_instant, format_timestamp
from compiler.types.kinds import UNKNOWN, StructType
from compiler.values.kinds import StructValue, Value
from compiler.vm.pieces import THROUGHOUT, Row
from studio.engine.result import Result
from studio.store.log import Effect, Entry


def _result(columns: str, lines: Sequence[Sequence[Value]]) -> Result:
    names = columns.split()
    values = (StructValue(dict(zip(names, line, strict=True))) for line in lines)
    row_type = StructType(dict.fromkeys(names, UNKNOWN))
    return Result(Axes(0, 0, 0), row_type, [Row(value, THROUGHOUT) for value in values])


def changes_as_result(effect: Effect) -> Result:
    return _result(
        "change id type from to before after",
        [
            (
                *(str(each.kind), each.id, each.type),
                *(format_instant(bound) or None for bound in each.during),
                *(StructValue(each.before), StructValue(each.after)),
            )
            for each in effect.changes
        ],
    )


def log_as_result(entries: Sequence[Entry]) -> Result:
    def stamp(time: Instant | None) -> str | None:
        return None if time is None else format_timestamp(time)

    return _result(
        "time author reason undoes description",
        [(stamp(e.time), e.author, e.reason, stamp(e.undoes), e.description) for e in entries],
    )


def summary(effect: Effect) -> str:
    """Such as `2 entities and 1 type`."""
    parts = [counted(effect.entities, "entity", "entities")] * bool(effect.entities)
    return (
        " and ".join(parts + [counted(len(effect.types), "type")] * bool(effect.types)) or "nothing"
    )
