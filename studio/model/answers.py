"""An answer as the window holds it, and those that it keeps while the pinned axis is dragged."""

from dataclasses import dataclass
from typing import NamedTuple

from compiler.temporal.axes import Axis, Period
from studio.engine.answering import MOST_NEIGHBOURS
from studio.engine.query import Query
from studio.engine.result import Result
from studio.model.chart.series import Chart
from studio.model.scene.scene import Scene
from studio.model.timeline import Timeline

_MOST_KEPT, _MOST_ROWS_KEPT = 200, 600_000


@dataclass(frozen=True, eq=False)
class Answer:
    query: Query
    result: Result
    scene: Scene
    """As it was laid out. The stage has it as the user has left it."""
    chart: Chart | None
    seconds: float
    follows_on: bool
    """True if it is to the same query as the last answer, so that the view should hold still."""

    @property
    def shortfall(self) -> str:
        """What the canvas leaves out, if anything."""
        if self.result.truncated:
            return f"Only a part is drawn: the first {len(self.result.rows):,} rows."
        if self.result.lacks_neighbours:
            return f"Only a part is drawn: {MOST_NEIGHBOURS:,} links of the expanded entities."
        return ""


class Stretch(NamedTuple):
    """Requests that have one answer: those pinned between the same two changes."""

    variable: Axis
    period: Period
    changes_passed: int

    @classmethod
    def of(cls, timeline: Timeline) -> "Stretch":
        pinned = timeline.variable.other
        passed = timeline.stored_changes[pinned].passed(timeline.instant(pinned))
        return cls(timeline.variable, timeline.period, passed)


class AnswerCache:
    """For one query and one state of the store. The answer used longest ago goes first."""

    def __init__(self) -> None:
        self._answers: dict[Stretch, Answer] = {}

    def clear(self) -> None:
        self._answers = {}

    def get(self, stretch: Stretch) -> Answer | None:
        if answer := self._answers.pop(stretch, None):
            self._answers[stretch] = answer
        return answer

    def keep(self, stretch: Stretch, answer: Answer) -> None:
        self._answers[stretch] = answer
        while len(self._answers) > _MOST_KEPT or self._size() > _MOST_ROWS_KEPT:
            del self._answers[next(iter(self._answers))]

    def _size(self) -> int:
        return sum(len(each.result.rows) + len(each.scene.graph) for each in self._answers.values())
