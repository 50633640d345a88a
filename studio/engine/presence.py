"""While each entity is part of a result."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from compiler.temporal.intervals import Interval, clip, coalesce
from compiler.vm.pieces import Row
from studio.engine.spans import Integers, Spans


def entities_of(rows: Sequence[Row]) -> tuple[Integers, Integers]:
    """Their numbers end to end, and how many each row has."""
    numbers = np.fromiter((number for row in rows for number in row.entities), np.int64)
    return numbers, np.fromiter((len(row.entities) for row in rows), np.int64, len(rows))


def members_of(rows: Sequence[Row]) -> list[Row] | None:
    """The rows that these sum up, each while its group holds. None if some are not known."""
    found: list[Row] = []
    while rows:
        # The rows of one group share one list.
        groups: dict[int, Sequence[Row]] = {}
        times: dict[int, list[Interval]] = defaultdict(list)
        for row in rows:
            if row.members is None:
                return None
            if row.members:
                groups[id(row.members)] = row.members
                times[id(row.members)] += row.during
        rows = [
            member.having(None, during)
            for members, bounds in zip(groups.values(), map(coalesce, times.values()), strict=True)
            for member in members
            if (during := clip(member.during, bounds))
        ]
        found += rows
    return found


def presence_in(rows: Sequence[Row]) -> Spans:
    """An owner is the store's number of the entity."""
    spans, (numbers, row_counts) = Spans.of([row.during for row in rows]), entities_of(rows)
    counts, ends = row_counts[spans.owner], np.cumsum(row_counts)[spans.owner]
    places = np.arange(counts.sum()) + (ends - np.cumsum(counts)).repeat(counts)
    return Spans.coalesced(numbers[places], spans.start.repeat(counts), spans.end.repeat(counts))
