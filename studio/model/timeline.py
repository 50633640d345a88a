"""Where both axes stand, and which of them has the playhead."""

import numpy as np
from psygnal import Signal

from compiler.temporal.axes import NOW, AxesRequest, Axis, Period, Time, When, resolve_time
from compiler.temporal.instants import (
    DAY,
    EARLIEST,
    LATEST,
    SECOND,
    YEAR,
    Instant,
    TimeError,
    clock,
    is_finite,
)
from compiler.temporal.intervals import Interval
from studio.engine.overview import Overview
from studio.engine.result import Result
from studio.engine.spans import Integers
from studio.model.chart.view import ChartView
from studio.model.time_scale import TimeScale

PLAY_SECONDS = 20
"""How long playing takes to cross the whole scale."""


class Timeline:
    moved = Signal()
    """The playhead moved. The answer at hand still holds."""
    asked = Signal()
    """The request changed, so the query must run again."""
    changed = Signal()
    """Anything changed that the time bar shows."""

    def __init__(self) -> None:
        self.variable = Axis.DECISION
        self.period = Period()
        self.times: dict[Axis, Time] = dict.fromkeys(Axis, NOW)
        self.now = clock()
        self.changes: Integers = np.empty(0, np.int64)
        """Where the answer changes along the variable axis."""
        self.chart = ChartView()
        """The answer's numbers along the variable axis."""
        self.playing = False
        self._played_to = self.now
        self._recorded = dict.fromkeys(Axis, Interval(self.now, self.now))
        self._answered: Interval | None = None

    @property
    def request(self) -> AxesRequest:
        whens: dict[Axis, When] = {**self.times, self.variable: self.period}
        return AxesRequest(whens[Axis.DECISION], whens[Axis.TRANSACTION])

    def instant(self, axis: Axis) -> Instant:
        return resolve_time(self.times[axis], self.now)

    def extent(self, axis: Axis) -> Interval:
        """What an axis's scale covers. An unbounded side reaches just past the data."""
        is_variable = axis is self.variable
        start, end = (is_variable and self._answered) or self._recorded[axis]
        margin = (end - start) // 40 or (DAY if axis is Axis.TRANSACTION else YEAR)
        start, end = start - margin, self.now if axis is Axis.TRANSACTION else end + margin
        start, end = min(start, self.instant(axis)), max(end, self.instant(axis))
        if is_variable:
            first, last = (resolve_time(bound, self.now) for bound in self.period)
            start, end = first if is_finite(first) else start, last if is_finite(last) else end
        start = min(max(start, EARLIEST), LATEST - 1)
        return Interval(start, min(max(end, start + 1), LATEST))

    # Gestures

    def reset(
        self, variable: Axis = Axis.DECISION, decision: Time = NOW, transaction: Time = NOW
    ) -> None:
        """Sets everything for another query, without asking the last one again."""
        self.variable, self.period, self.playing = variable, Period(), False
        self.times = {Axis.DECISION: decision, Axis.TRANSACTION: transaction}
        self._forget_answer()
        self.changed.emit()

    def start_from(self, request: AxesRequest) -> None:
        """Takes the axes as the command line gives them."""
        self.reset()
        for axis, when in zip(Axis, (request.decision, request.transaction), strict=True):
            if isinstance(when, Period):
                self.variable, self.period = axis, when
            else:
                self.times[axis] = when
        self._keep_playhead_inside()
        self.changed.emit()

    def choose_variable(self, axis: Axis) -> None:
        """Both axes stay where they stand, so the picture stays the same."""
        if axis is not self.variable:
            self.variable, self.period, self.playing = axis, Period(), False
            self._forget_answer()
            self._ask()

    def set_period(self, period: Period) -> None:
        period.resolve(self.now)
        if period != self.period:
            self.period = period
            self._keep_playhead_inside()
            self._ask()

    def set_time(self, axis: Axis, time: Time) -> None:
        """Raises `TimeError` for a playhead outside the interval."""
        is_pinned_belief = axis is Axis.TRANSACTION and axis is not self.variable
        if is_pinned_belief and time is not NOW and time >= max(self.now, clock()):
            time = NOW
        if axis is self.variable and not self._interval().contains(resolve_time(time, self.now)):
            raise TimeError(f"that lies outside the interval {self._interval()}; widen it first")
        if time == self.times[axis]:
            return
        self.times[axis] = time
        if axis is self.variable:
            self._played_to = self.instant(axis)
            self._move()
        else:
            self._ask()

    def drag(self, axis: Axis, instant: Instant) -> None:
        """As `set_time`, but it stops at the ends."""
        time: Time = NOW if axis is Axis.TRANSACTION and instant >= self.now else instant
        self.set_time(axis, self._inside(time) if axis is self.variable else time)

    def step(self, forward: bool) -> None:
        """To the next or the previous change in the answer."""
        playhead, interval = self.instant(self.variable), self._interval()
        inside = self.changes[(self.changes >= interval.start) & (self.changes < interval.end)]
        ahead = inside[inside > playhead] if forward else inside[inside < playhead][::-1]
        if len(ahead):
            self.drag(self.variable, int(ahead[0]))

    def set_playing(self, playing: bool) -> None:
        extent = self.extent(self.variable)
        if (
            playing
            and extent.end - self.instant(self.variable) <= (extent.end - extent.start) // 20
        ):
            self.drag(self.variable, extent.start)
        self.playing, self._played_to = playing, self.instant(self.variable)
        self.changed.emit()

    def advance(self, seconds: float) -> None:
        """Plays on by the time that has really passed, so a slow frame is skipped, not queued."""
        extent = self.extent(self.variable)
        exact = self._played_to + round((extent.end - extent.start) * seconds / PLAY_SECONDS)
        self.drag(self.variable, TimeScale(extent, 1000).rounded(exact))
        self._played_to = exact
        if exact >= extent.end:
            self.set_playing(False)

    # News from the store

    def receive_overview(self, overview: Overview) -> None:
        self._recorded = {Axis.DECISION: overview.decision, Axis.TRANSACTION: overview.transaction}
        self.now = overview.transaction.end
        self.changed.emit()

    def receive_result(self, result: Result, same_query: bool) -> None:
        self.now = result.axes.now
        self.changes = result.spans.changes()
        recorded = self._recorded[self.variable]
        inside = self.changes[(self.changes >= recorded.start) & (self.changes <= recorded.end)]
        # While the pinned axis is dragged the scale only grows, or it would jump about.
        bounds = [
            *inside[:1].tolist(),
            *inside[-1:].tolist(),
            *((same_query and self._answered) or ()),
        ]
        if bounds and (result.spans.end > recorded.end).any():
            bounds.append(self.now)
        self._answered = Interval(min(bounds), max(bounds)) if len(set(bounds)) > 1 else None
        self._keep_playhead_inside()
        self.changed.emit()

    def _interval(self) -> Interval:
        return Interval(*(resolve_time(bound, self.now) for bound in self.period))

    def _inside(self, time: Time) -> Time:
        interval, instant = self._interval(), resolve_time(time, self.now)
        if interval.contains(instant):
            return time
        if instant < interval.start:
            return interval.start
        # The end itself is outside. Its last day reads better than its last microsecond.
        unit = next(
            (unit for unit in (DAY, SECOND) if 30 * unit < interval.end - interval.start), 1
        )
        return (interval.end - 1) // unit * unit

    def _keep_playhead_inside(self) -> None:
        self.times[self.variable] = self._inside(self.times[self.variable])

    def _forget_answer(self) -> None:
        self.changes, self._answered = np.empty(0, np.int64), None

    def _move(self) -> None:
        self.changed.emit()
        self.moved.emit()

    def _ask(self) -> None:
        self.changed.emit()
        self.asked.emit()
