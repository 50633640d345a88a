"""A result's rows as series: numeric columns are measures, and the others name a group."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from compiler.temporal.axes import Axis
from compiler.temporal.instants import BEGINNING, FOREVER, Instant
from compiler.values.kinds import Value
from studio.engine.result import Result
from studio.engine.spans import Integers, Spans
from studio.model.chart.columns import Numbers, identity_of, may_be_measured, read_key, read_numbers


@dataclass(frozen=True, eq=False)
class Measure:
    name: str
    cells: Sequence[Value]
    """By row."""
    numbers: Numbers
    """By piece."""
    ranking: Integers
    """The groups, by the area between each one's line and zero. The largest is first."""
    varies: bool
    """Whether it changes within some group."""


@dataclass(frozen=True, eq=False)
class Chart:
    axis: Axis
    keys: dict[str, Sequence[Value]]
    """The cells of each column that names a group, by row."""
    measures: Sequence[Measure]
    pieces: Spans
    """An owner is a group. Its pieces do not overlap."""
    rows: Integers
    """By piece."""
    bounds: Integers
    """Where each group's pieces begin, and then where the last one's end."""

    @cached_property
    def groups(self) -> dict[Hashable, int]:
        """By `identity`."""
        rows = self.rows[self.bounds[1:] - 1].tolist()
        columns = [[identity_of(cells[row]) for row in rows] for cells in self.keys.values()]
        return {key: group for group, key in enumerate(zip(*columns, strict=True))} or {(): 0}

    @property
    def group_count(self) -> int:
        return len(self.bounds) - 1

    def pieces_of(self, group: int) -> slice:
        return slice(*self.bounds[group : group + 2].tolist())

    def key(self, group: int) -> list[Value]:
        """From its last row, so that an entity goes by its latest name."""
        row = self.rows[self.bounds[group + 1] - 1]
        return [cells[row] for cells in self.keys.values()]

    def identity(self, group: int) -> Hashable:
        """The same for a group of another answer that has an equal key."""
        return tuple(map(identity_of, self.key(group)))

    def piece_at(self, group: int, instant: Instant) -> int | None:
        own = self.pieces_of(group)
        piece = own.start + np.searchsorted(self.pieces.start[own], instant, side="right") - 1
        holds = piece >= own.start and instant < self.pieces.end[piece]
        return int(piece) if holds else None


def build_chart(result: Result, check_in: Callable[[], None] = lambda: None) -> Chart | None:
    """None unless an axis varies, and some column has one number at a time for each group."""
    if (axis := result.axes.variable) is None or not result.rows:
        return None
    if not any(map(may_be_measured, result.cells(result.rows[0]))):
        return None  # most results end here, without a pass over their rows
    names, table = result.column_names, [result.cells(row) for row in result.rows]
    columns = [[cells[column] for cells in table] for column in range(len(names))]
    numeric: dict[int, Numbers] = {}
    for column, cells in enumerate(columns):
        check_in()
        if numbers := read_numbers(cells):
            numeric[column] = numbers
    if not numeric:
        return None

    @cache
    def codes(column: int) -> Integers:
        return read_key(columns[column])

    def grouped(measures: Sequence[int]) -> Chart | None:
        check_in()
        # A column of nothing but null tells no groups apart, and would only clutter their names.
        keys = [
            column
            for column, cells in enumerate(columns)
            if column not in measures and any(cell is not None for cell in cells)
        ]
        groups = _combine([codes(column) for column in keys], len(table))
        if not (found := _pieces_by_group(result.spans, groups)):
            return None
        pieces, rows = found
        bounds = np.searchsorted(pieces.owner, np.arange(pieces.owner[-1] + 2))
        lengths = _lengths(pieces, result.axes.now)
        return Chart(
            axis,
            {names[column]: columns[column] for column in keys},
            [
                _measure(
                    names[column], columns[column], numeric[column].take(rows), lengths, bounds
                )
                for column in measures
            ],
            pieces,
            rows,
            bounds,
        )

    # A number can be a key too, as a district's is. Keys are written first, or else last.
    candidates = tuple(numeric)
    for count in range(len(candidates), 0, -1):
        choices = dict.fromkeys([candidates[-count:], candidates[:count]])
        if charts := [chart for chart in map(grouped, choices) if chart]:
            chart = min(charts, key=lambda chart: chart.group_count)
            _ = chart.groups  # filled here, so that the window's thread need not
            return chart
    return None


def _combine(keys: Sequence[Integers], row_count: int) -> Integers:
    """Each row's group, numbered from 0."""
    groups = np.zeros(row_count, np.int64)
    for codes in keys:
        groups = np.unique(groups * row_count + codes, return_inverse=True)[1]
    return groups


def _pieces_by_group(spans: Spans, groups: Integers) -> tuple[Spans, Integers] | None:
    """The pieces and the row of each, or None if a group has two rows at some instant."""
    order = np.lexsort((spans.start, groups[spans.owner]))
    rows = spans.owner[order]
    owner, start, end = groups[rows], spans.start[order], spans.end[order]
    if ((owner[1:] == owner[:-1]) & (start[1:] < end[:-1])).any():
        return None
    return Spans(owner, start, end), rows


def _lengths(pieces: Spans, now: Instant) -> Integers:
    """What is unbounded reaches from the first change, or until the last change or now."""
    bounds = np.concatenate([pieces.start, pieces.end, [now]])
    finite = bounds[(bounds > BEGINNING) & (bounds < FOREVER)]
    first, last = int(finite.min()) - 1, int(finite.max()) + 1
    return np.asarray(pieces.end.clip(first, last) - pieces.start.clip(first, last), np.int64)


def _measure(
    name: str, cells: Sequence[Value], numbers: Numbers, lengths: Integers, bounds: Integers
) -> Measure:
    firsts = bounds[:-1]
    areas = np.logaddexp.reduceat(numbers.sizes() + np.log(lengths), firsts)
    ranking = np.argsort(-areas, kind="stable")
    least, most = (extreme.reduceat(numbers.mantissa, firsts) for extreme in (np.fmin, np.fmax))
    return Measure(name, cells, numbers, ranking, bool((least < most).any()))
