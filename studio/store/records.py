"""What a file format or an edit hands to the store."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Final, NamedTuple, TypeAlias, TypeVar

import msgspec

from compiler.temporal.instants import Instant
from compiler.temporal.intervals import ALWAYS, Interval
from compiler.values.kinds import Json
from studio.errors import Place

_Key = TypeVar("_Key", bound=Hashable)
_Item = TypeVar("_Item")
ABSENT: Final = msgspec.UNSET
Cell: TypeAlias = "Json | msgspec.UnsetType"
_RECORDS_IN_A_BATCH = 500


class VersionRecord(NamedTuple):
    place: Place
    id: str
    types: tuple[str, ...]
    """Versioned URLs, sorted. With none, the record only names an entity, and adds no version."""
    ends: tuple[str, str] | None
    """A link's source and target."""
    properties: Mapping[str, Json]
    """By base URL."""
    decision: Interval
    transaction: Interval | None
    """Recorded history. None stands for the time of the write."""


class Bounds(NamedTuple):
    starts: Sequence[Instant]
    ends: Sequence[Instant]


class Batch(NamedTuple):
    """Records as columns, since an import checks and sends each column at once."""

    files: Sequence[str]
    lines: Sequence[int]
    """0 where there is none."""
    ids: Sequence[str]
    types: Sequence[tuple[str, ...]]
    sources: Sequence[str]
    """Empty text for what is not a link."""
    targets: Sequence[str]
    properties: Mapping[str, Sequence[Cell]]
    decision: Bounds
    transaction: Bounds
    """Unbounded for the time of the write."""

    def place(self, row: int) -> Place:
        return Place(self.files[row], self.lines[row] or None)


class Withdrawal(NamedTuple):
    """The belief that a stored entity did not exist during an interval."""

    place: Place
    id: str
    decision: Interval


def batches_of(records: Iterable[VersionRecord]) -> Iterator[Batch]:
    waiting = iter(records)
    while own := list(islice(waiting, _RECORDS_IN_A_BATCH)):
        keys = dict.fromkeys(key for each in own for key in each.properties)
        sources, targets = zip(*(each.ends or ("", "") for each in own), strict=True)
        yield Batch(
            [each.place.file for each in own],
            [each.place.line or 0 for each in own],
            [each.id for each in own],
            [each.types for each in own],
            sources,
            targets,
            {key: [each.properties.get(key, ABSENT) for each in own] for key in keys},
            Bounds(*zip(*(each.decision for each in own), strict=True)),
            Bounds(*zip(*(each.transaction or ALWAYS for each in own), strict=True)),
        )


def rows_by(column: Sequence[_Key]) -> Mapping[_Key, Sequence[int]]:
    """The rows that have each value."""
    if column and column.count(column[0]) == len(column):
        return {column[0]: range(len(column))}
    rows = defaultdict(list)
    for row, key in enumerate(column):
        rows[key].append(row)
    return rows


def picked(column: Sequence[_Item], rows: Sequence[int]) -> Sequence[_Item]:
    return column if len(rows) == len(column) else [column[row] for row in rows]
