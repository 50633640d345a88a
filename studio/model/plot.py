"""The rows of a table as bars, a line, points or a histogram."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from compiler.values.display import display
from compiler.values.kinds import Value
from studio.engine.result import Result
from studio.engine.spans import Integers

MOST_BARS = 60
_LARGEST = Decimal("1e150")
_Floats = NDArray[np.float64]


class Kind(StrEnum):
    BAR = "Bars"
    LINE = "Line"
    SCATTER = "Points"
    HISTOGRAM = "Histogram"


class Choice(NamedTuple):
    kind: Kind
    across: int
    up: int | None
    """Positions of columns. With none for `up`, the rows are counted."""


class Scale(NamedTuple):
    low: float
    high: float
    ticks: list[tuple[float, str]]

    def shares(self, values: _Floats) -> _Floats:
        return (values - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Plot:
    kind: Kind
    titles: tuple[str, str]
    xs: _Floats
    ys: _Floats
    across: Scale
    up: Scale
    width: float
    """Of a bar, in the units of `across`."""
    lines: Sequence[Sequence[Value]]
    """What is drawn, as a table with `titles` for a header."""
    remark: str = ""


class Columns:
    """Of one result, read once."""

    def __init__(self, result: Result) -> None:
        self.result, self.names = result, result.column_names
        self.cells = [*zip(*map(result.cells, result.rows), strict=True)] or [()] * len(self.names)

    @cached_property
    def numbers(self) -> list[_Floats]:
        """NaN stands for a cell that is no number, or too large to draw."""
        return [np.array([_as_float(each) for each in cells], np.float64) for cells in self.cells]

    @cached_property
    def numeric(self) -> list[int]:
        filled = (sum(each is not None for each in cells) for cells in self.cells)
        pairs = enumerate(zip(self.numbers, filled, strict=True))
        return [n for n, (numbers, total) in pairs if 2 * np.isfinite(numbers).sum() > total]

    def suggestion(self, rows: Integers) -> Choice:
        """Names get bars, one number a histogram, and two a line if the first never repeats."""
        numeric = self.numeric
        if named := [each for each in range(len(self.names)) if each not in numeric]:
            is_repeated = len({display(self.cells[named[0]][row]) for row in rows}) < len(rows)
            if not (numeric and is_repeated and len(rows) > MOST_BARS):
                return Choice(Kind.BAR, named[0], numeric[-1] if numeric else None)
        if len(numeric) == 1:
            return Choice(Kind.HISTOGRAM, numeric[0], None)
        if len(np.unique(self.numbers[numeric[0]][rows])) < len(rows):
            return Choice(Kind.SCATTER, numeric[0], numeric[1])
        return Choice(
            Kind.BAR if len(rows) <= MOST_BARS // 3 else Kind.LINE, numeric[0], numeric[1]
        )

    def plot(self, choice: Choice, rows: Integers) -> Plot | None:
        """None if no row has what the choice needs."""
        is_counted = choice.up is None or choice.kind is Kind.HISTOGRAM
        titles = (self.names[choice.across], "rows" if is_counted else self.names[choice.up or 0])
        ys = np.ones(len(rows)) if is_counted else self.numbers[choice.up or 0][rows]
        is_named = choice.kind is Kind.BAR or choice.across not in self.numeric
        xs = self.numbers[choice.across][rows]
        kept = np.isfinite(ys) & (is_named | np.isfinite(xs))
        if not kept.any():
            return None
        remark = f"{(~kept).sum():,} without a number are left out" * (not kept.all())
        if is_named:
            return self._by_name(choice, titles, rows[kept], is_counted, remark)
        xs, ys = xs[kept], ys[kept]
        if choice.kind is Kind.HISTOGRAM:
            return _histogram(xs, titles, remark)
        order = np.argsort(xs, kind="stable")
        across, up = self.cells[choice.across], self.cells[choice.up or 0]
        lines = [(across[row], 1 if is_counted else up[row]) for row in rows[kept][order]]
        return Plot(
            choice.kind, titles, xs[order], ys[order], scale(xs), scale(ys), 0, lines, remark
        )

    def _by_name(
        self, choice: Choice, titles: tuple[str, str], rows: Integers, is_counted: bool, remark: str
    ) -> Plot:
        """Rows with one name are added up. Numbers go by size, and names as they come."""
        if choice.across in self.numeric:
            rows = rows[np.argsort(self.numbers[choice.across][rows], kind="stable")]
        totals = Counter[str]()
        for row in rows:
            amount = 1 if is_counted else self.cells[choice.up or 0][row]
            totals[display(self.cells[choice.across][row])] += amount
        if len(totals) < len(rows) and not is_counted:
            titles = (titles[0], f"sum of {titles[1]}")
        if len(totals) > MOST_BARS:
            remark = f"the {MOST_BARS} largest of {len(totals):,}"
        lines = totals.most_common(MOST_BARS) if len(totals) > MOST_BARS else [*totals.items()]
        ys = np.array([total for _, total in lines], np.float64)
        across = Scale(-0.5, len(ys) - 0.5, [(n, name) for n, (name, _) in enumerate(lines)])
        kind = Kind.BAR if choice.kind is Kind.HISTOGRAM else choice.kind
        up = scale(np.append(ys, 0))
        return Plot(
            kind, titles, np.arange(len(ys), dtype=float), ys, across, up, 0.8, lines, remark
        )


def _histogram(values: _Floats, titles: tuple[str, str], remark: str) -> Plot:
    """Each bar has its lower edge, and the last has the upper too."""
    across = scale(values, min(MOST_BARS // 2, 2 + math.ceil(2 * len(values) ** (1 / 3))))
    edges = np.array([place for place, _ in across.ticks])
    counts = np.histogram(values, edges)[0]
    names = (f"{low} to {high}" for (_, low), (_, high) in pairwise(across.ticks))
    lines = list(zip(names, counts.tolist(), strict=True))
    middles, width = (edges[:-1] + edges[1:]) / 2, 0.96 * float(edges[1] - edges[0])
    ys, up = counts.astype(np.float64), scale(np.append(counts, 0))
    return Plot(Kind.HISTOGRAM, titles, middles, ys, across, up, width, lines, remark)


def scale(values: _Floats, most_steps: int = 6) -> Scale:
    """From one round number to another."""
    low, high = float(values.min()), float(values.max())
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-140):
        low, high = min(low, 0), max(high, 0) or (1 if low == 0 else 0)
    power = math.floor(math.log10((high - low) / most_steps))
    power = max(power, 0) if (values == np.floor(values)).all() else power
    for step in (Decimal(digit).scaleb(each) for each in count(power) for digit in (1, 2, 5)):
        first, last = math.floor(Decimal(repr(low)) / step), math.ceil(Decimal(repr(high)) / step)
        if last - first <= most_steps:
            break
    marks = [(number * step).normalize() for number in range(first, last + 1)]
    ticks = [(float(each), _label(each)) for each in marks]
    return Scale(ticks[0][0], ticks[-1][0], ticks)


def _label(number: Decimal) -> str:
    """One of four digits may be a year."""
    if not -6 < number.adjusted() < 12:
        return f"{number:e}"
    return f"{number:,f}" if number.adjusted() > 3 else f"{number:f}"


def _as_float(value: Value) -> float:
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        return math.nan
    return float(value) if -_LARGEST < value < _LARGEST else math.nan
