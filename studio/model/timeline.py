"""Where both axes stand, and which of them has the playhead."""

import math
from contextlib import suppress
from enum import Enum

from msgspec import Struct
from psygnal import Signal

from compiler.temporal.axes import NOW, AxesRequest, Axis, Period, Time, When, resolve_time
from compiler.temporal.instants import (
    BEGINNING,
    DAY,
    EARLIEST,
    FOREVER,
    HOUR,
    LATEST,
    MINUTE,
    SECOND,
    YEAR,
    Instant,
    TimeError,
    clock,
    is_finite,
)
from compiler.temporal.intervals import Interval
from studio.engine.changes import Changes
from studio.engine.overview import Overview
from studio.engine.result import Result
from studio.model.chart.view import ChartView
from studio.model.time_scale import TimeScale
from studio.model.time_words import describe_comparison, describe_moment

PLAY_SECONDS = 20
"""How long playing takes to cross the scale, unless a speed is chosen."""
SPEEDS = {
    "second": SECOND,
    "minute": MINUTE,
    "hour": HOUR,
    "day": DAY,
    "week": 7 * DAY,
    "month": 30 * DAY,
    "year": YEAR,
    "decade": 10 * YEAR,
}
_NARROWEST = 5 * SECOND


class Mode(Enum):
    INSTANT = "An instant"
    WINDOW = "A window"
    COMPARE = "Two moments"


class TimeSettings(Struct, frozen=True):
    """What a tab and the history keep of the time bar. None is `now`."""

    variable: Axis = Axis.DECISION
    start: Instant | None = BEGINNING
    end: Instant | None = FOREVER
    decision: Instant | None = None
    transaction: Instant | None = None
    mode: Mode = Mode.INSTANT
    width: int | None = None
    """Of the window, if one is shown."""
    baseline: Instant | None = None
    """The moment that is compared with, if one is."""

    def __post_init__(self) -> None:
        bounds = (each for each in (self.start, self.end) if each not in (BEGINNING, FOREVER))
        for instant in (*bounds, self.decision, self.transaction, self.baseline):
            if instant is not None and not EARLIEST <= instant <= LATEST:
                raise ValueError("a time is out of range")

    def __str__(self) -> str:
        return describe_moment(_as_time(self.decision), _as_time(self.transaction))


def _as_time(instant: Instant | None) -> Time:
    return NOW if instant is None else instant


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
        self.changes = Changes()
        """Where the answer changes along the variable axis."""
        self.chart = ChartView()
        """The answer's numbers along the variable axis."""
        self.stored_changes = dict.fromkeys(Axis, Changes())
        self.mode = Mode.INSTANT
        self.speed: int | None = None
        """The time that passes in a second of playing."""
        self._width, self._baseline = DAY, self.now
        self._zooms: dict[Axis, Interval] = {}
        self.playing = False
        self._played_to = self.now
        self._recorded = dict.fromkeys(Axis, Interval(self.now, self.now))
        self._answered: Interval | None = None

    @property
    def request(self) -> AxesRequest:
        whens: dict[Axis, When] = {**self.times, self.variable: self.period}
        return AxesRequest(whens[Axis.DECISION], whens[Axis.TRANSACTION])

    @property
    def settings(self) -> TimeSettings:
        times = (*self.period, *(self.times[axis] for axis in Axis))
        start, end, decision, transaction = (None if each is NOW else each for each in times)
        width = self._width if self.mode is Mode.WINDOW else None
        baseline = self._baseline if self.mode is Mode.COMPARE else None
        return TimeSettings(
            self.variable, start, end, decision, transaction, self.mode, width, baseline
        )

    def instant(self, axis: Axis) -> Instant:
        return resolve_time(self.times[axis], self.now)

    @property
    def earlier(self) -> Instant | None:
        """The second handle: the start of the window, or the moment that is compared with."""
        if self.mode is Mode.WINDOW:
            return max(self.instant(self.variable) - self._width, EARLIEST)
        return self._baseline if self.mode is Mode.COMPARE else None

    @property
    def shown(self) -> Instant | Interval:
        playhead, start = self.instant(self.variable), self.earlier
        if self.mode is Mode.WINDOW and start is not None:
            start = max(start, self._interval().start)
            return Interval(start, playhead) if start < playhead else playhead
        return playhead

    def words(self, *, dated: bool = False) -> str:
        """With `dated`, it has the date in place of `now`, for a picture that is read later."""
        times: dict[Axis, Time | Interval] = {
            axis: self.instant(axis) if dated else time for axis, time in self.times.items()
        }
        if self.mode is Mode.COMPARE:
            return describe_comparison(self.variable, self._baseline, times)
        if isinstance(shown := self.shown, Interval):
            times[self.variable] = shown
        return describe_moment(*(times[axis] for axis in Axis))

    def view(self, axis: Axis) -> Interval:
        """The part of an axis that its scale shows."""
        return self._zooms.get(axis) or self.extent(axis)

    def is_zoomed(self, axis: Axis) -> bool:
        return axis in self._zooms

    def extent(self, axis: Axis) -> Interval:
        """What a scale covers until it is zoomed. An unbounded side reaches just past the data."""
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
        self.mode, self._zooms = Mode.INSTANT, {}
        self._forget_answer()
        self.changed.emit()

    def restore(self, settings: TimeSettings) -> None:
        self.reset(settings.variable, _as_time(settings.decision), _as_time(settings.transaction))
        self.period, self.mode = (
            Period(_as_time(settings.start), _as_time(settings.end)),
            settings.mode,
        )
        self._width = settings.width or self._width
        self._baseline = self._baseline if settings.baseline is None else settings.baseline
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
            self._place_earlier()
            self._ask()

    def choose_mode(self, mode: Mode) -> None:
        if mode is not self.mode:
            self.mode = mode
            self._place_earlier()
            self._move()

    def set_earlier(self, time: Time) -> None:
        instant, playhead = resolve_time(time, self.now), self.instant(self.variable)
        self._require_inside(instant)
        if self.mode is Mode.WINDOW and instant >= playhead:
            raise TimeError("the window must start before the playhead")
        self._baseline, self._width = instant, max(playhead - instant, 1)
        self._move()

    def drag_earlier(self, instant: Instant) -> None:
        """As `set_earlier`, but it stops at the ends."""
        with suppress(TimeError):
            self.set_earlier(self._inside(instant))

    def set_speed(self, speed: int | None) -> None:
        self.speed = speed
        self.changed.emit()

    def zoom(self, axis: Axis, factor: float, about: Instant) -> None:
        start, end = self.view(axis)
        width = max(round((end - start) / factor), _NARROWEST)
        share = min(max((about - start) / (end - start), 0), 1)
        self._set_view(axis, about - round(width * share), width)
        self.changed.emit()

    def pan(self, axis: Axis, share: float) -> None:
        start, end = self.view(axis)
        self._set_view(axis, start + round((end - start) * share), end - start)
        self.changed.emit()

    def unzoom(self) -> None:
        self._zooms = {}
        self.changed.emit()

    def set_period(self, period: Period) -> None:
        period.resolve(self.now)
        if period != self.period:
            self.period = period
            self._zooms.pop(self.variable, None)
            self._keep_playhead_inside()
            self._ask()

    def set_time(self, axis: Axis, time: Time) -> None:
        """Raises `TimeError` for a playhead outside the interval."""
        is_pinned_belief = axis is Axis.TRANSACTION and axis is not self.variable
        if is_pinned_belief and time is not NOW and time >= max(self.now, clock()):
            time = NOW
        if axis is self.variable:
            self._require_inside(resolve_time(time, self.now))
        if time == self.times[axis]:
            return
        self.times[axis] = time
        self._follow(axis)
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
        inside = self.changes.within(interval)
        ahead = inside[inside > playhead] if forward else inside[inside < playhead][::-1]
        if len(ahead):
            self.drag(self.variable, int(ahead[0]))

    def set_playing(self, playing: bool) -> None:
        (start, end), last = self.view(self.variable), self.extent(self.variable).end
        if playing and last - self.instant(self.variable) <= (end - start) // 20:
            self.drag(self.variable, start)
        self.playing, self._played_to = playing, self.instant(self.variable)
        self.changed.emit()

    def advance(self, seconds: float) -> None:
        """Plays on by the time that has really passed, so a slow frame is skipped, not queued."""
        extent, view = self.extent(self.variable), self.view(self.variable)
        speed = self.speed or (view.end - view.start) / PLAY_SECONDS
        exact = self._played_to + round(speed * seconds)
        pixels = math.ceil((extent.end - extent.start) * 50 / speed)
        self.drag(self.variable, TimeScale(extent, pixels).rounded(exact))
        self._played_to = exact
        if exact >= extent.end:
            self.set_playing(False)

    # News from the store

    def receive_overview(self, overview: Overview) -> None:
        self._recorded = {axis: overview.extent(axis) for axis in Axis}
        self.stored_changes, self.now = dict(overview.changes), overview.now
        self.changed.emit()

    def receive_result(self, result: Result, same_query: bool) -> None:
        self.now, self.changes = max(self.now, result.axes.now), result.changes
        recorded = self._recorded[self.variable]
        inside = self.changes.within(Interval(recorded.start, recorded.end + 1))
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

    def _require_inside(self, instant: Instant) -> None:
        if not self._interval().contains(instant):
            raise TimeError(f"that lies outside the interval {self._interval()}; widen it first")

    def _place_earlier(self) -> None:
        view, playhead = self.view(self.variable), self.instant(self.variable)
        reach, scale = (view.end - view.start) // 5, TimeScale(view, 100)
        self._width = max(playhead - scale.rounded(playhead - reach), 0) or max(reach, 1)
        has_room = playhead - reach >= view.start
        baseline = self._inside(scale.rounded(playhead + (-reach if has_room else reach)))
        self._baseline = resolve_time(baseline, self.now)

    def _set_view(self, axis: Axis, start: Instant, width: int) -> None:
        last = max(self.now, self.instant(axis)) if axis is Axis.TRANSACTION else LATEST
        start = max(min(start, last - width), EARLIEST)
        self._zooms[axis] = Interval(start, max(min(start + width, last), start + 1))

    def _follow(self, axis: Axis) -> None:
        """A zoomed scale turns the page when its handle leaves it."""
        view, instant = self._zooms.get(axis), self.instant(axis)
        if view and not view.start <= instant <= view.end:
            width = view.end - view.start
            self._set_view(axis, instant - width // (10 if self.playing else 2), width)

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
        self._baseline = resolve_time(self._inside(self._baseline), self.now)

    def _forget_answer(self) -> None:
        self.changes, self._answered = Changes(), None

    def _move(self) -> None:
        self.changed.emit()
        self.moved.emit()

    def _ask(self) -> None:
        self.changed.emit()
        self.asked.emit()
