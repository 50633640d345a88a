"""What the user sees of a chart: one measure, and some of its series."""

from collections.abc import Hashable
from itertools import count

import numpy as np
from psygnal import Signal

from compiler.diagnostics.wording import counted
from compiler.temporal.instants import Instant
from compiler.values.kinds import Value
from studio.model.chart.series import Chart, Measure
from studio.model.chart.words import column_title, group_title

_MOST_SHOWN_WHOLE = 12
"""Up to this many groups are all drawn."""
_LARGEST_FEW = 6


class ChartView:
    replaced = Signal()
    """The chart or the measure is another."""
    changed = Signal()
    """Anything changed."""

    def __init__(self) -> None:
        self.chart: Chart | None = None
        self.measure: Measure | None = None
        self.looks: dict[int, int] = {}
        """The groups that are drawn, each with the number of its colour and dashes."""
        self.is_offered = False
        """Whether the query has a chart. It stays true while the axes pass an empty moment."""
        self.is_wanted = True
        self._measure_name: str | None = None
        self._chosen: dict[Hashable, bool] = {}
        self._last_looks: dict[Hashable, int] = {}

    def receive(self, chart: Chart | None, same_query: bool) -> None:
        """For the same query, the user's choices stay and each series keeps its look."""
        if not same_query:
            self._measure_name, self._chosen, self._last_looks = None, {}, {}
        self.is_offered = chart is not None or (same_query and self.is_offered)
        self.chart = chart
        self._arrange()

    # Gestures

    def set_wanted(self, wanted: bool) -> None:
        if wanted != self.is_wanted:
            self.is_wanted = wanted
            self.changed.emit()

    def choose_measure(self, name: str) -> None:
        self._measure_name = name
        self._arrange()

    def toggle(self, group: int) -> None:
        assert self.chart
        self._chosen[self.chart.identity(group)] = group not in self.looks
        if self.looks.pop(group, None) is None:
            self._draw([group])
        self.changed.emit()

    # Readings

    def title(self, group: int) -> str:
        assert self.chart
        assert self.measure
        key = self.chart.key(group)
        return group_title(key) if key else column_title(self.measure.name)

    def reading(self, group: int, instant: Instant) -> list[Value]:
        """The group's exact value, or nothing if it has no row then."""
        assert self.chart
        assert self.measure
        piece = self.chart.piece_at(group, instant)
        return [] if piece is None else [self.measure.cells[self.chart.rows[piece]]]

    def drawn(self) -> list[int]:
        """The largest first."""
        if not self.measure:
            return []
        ranking = self.measure.ranking
        return [int(group) for group in ranking[np.isin(ranking, list(self.looks))]]

    @property
    def left_out(self) -> str:
        """Says how many groups are not drawn."""
        total = self.chart.group_count if self.chart else 0
        missing = total - len(self.looks)
        return f"{missing:,} of {counted(total, 'group')} left out" if missing else ""

    def _arrange(self) -> None:
        self.measure, self.looks = None, {}
        if chart := self.chart:
            self.measure = max(
                chart.measures, key=lambda each: (each.name == self._measure_name, each.varies)
            )
            self._measure_name = self.measure.name
            self._draw(self._groups_to_draw(chart, self.measure))
        self.replaced.emit()
        self.changed.emit()

    def _groups_to_draw(self, chart: Chart, measure: Measure) -> list[int]:
        few = chart.group_count if chart.group_count <= _MOST_SHOWN_WHOLE else _LARGEST_FEW
        largest = measure.ranking[:few].tolist()
        kept = [group for group in largest if self._chosen.get(chart.identity(group), True)]
        added = (chart.groups.get(key) for key, shown in self._chosen.items() if shown)
        return [*kept, *(group for group in added if group is not None and group not in kept)]

    def _draw(self, groups: list[int]) -> None:
        assert self.chart
        keys = {group: self.chart.identity(group) for group in groups}
        # By name, so that colours do not follow the ranking. No newcomer takes another's look.
        by_name = sorted(groups, key=self.title)
        for group in sorted(by_name, key=lambda group: keys[group] not in self._last_looks):
            taken = set(self.looks.values())
            look = self._last_looks.get(keys[group])
            if look is None or look in taken:
                look = next(each for each in count() if each not in taken)
            self.looks[group] = self._last_looks[keys[group]] = look
