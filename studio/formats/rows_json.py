"""Rows as the JSON that programs read."""

from compiler.temporal.instants import format_timestamp, is_finite
from compiler.temporal.intervals import IntervalSet
from compiler.values.json import to_json
from compiler.values.kinds import Json
from studio.engine.result import Result


def rows_as_json(result: Result) -> list[dict[str, Json]]:
    if result.axes.variable is None:
        return [{"value": to_json(row.value)} for row in result.rows]
    return [
        {"value": to_json(row.value), "during": during_as_json(row.during)} for row in result.rows
    ]


def during_as_json(during: IntervalSet) -> Json:
    return [
        [format_timestamp(bound) if is_finite(bound) else None for bound in piece]
        for piece in during
    ]
