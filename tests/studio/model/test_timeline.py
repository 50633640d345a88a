from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compiler.temporal.axes import NOW, AxesRequest, Axis, Period, parse_period
from compiler.temporal.instants import DAY, EARLIEST, LATEST, TimeError, parse_instant
from compiler.temporal.intervals import Interval
from studio.cli.running import with_engine
from studio.model.time_scale import TimeScale
from studio.model.time_words import describe_moment
from studio.model.timeline import PLAY_SECONDS, Timeline

OWNER = 'match (o) -[:Ownership]-> (h: Property) where h.address == "Musterstraße 21" return o'
JUNE = parse_instant("2019-06-01")


@pytest.fixture
def timeline(example):
    timeline = Timeline()
    timeline.receive_overview(with_engine(example.location, lambda engine: engine.overview()))
    timeline.receive_result(example.result(OWNER, ".."), same_query=False)
    timeline.set_time(Axis.DECISION, JUNE)
    timeline.requests = []
    timeline.asked.connect(lambda: timeline.requests.append(timeline.request))
    return timeline


def test_only_the_pinned_axis_and_the_interval_ask_again(timeline):
    timeline.drag(Axis.DECISION, JUNE + DAY)
    timeline.drag(Axis.TRANSACTION, JUNE)
    timeline.set_period(parse_period("2015", "2020"))
    assert timeline.requests == [
        AxesRequest(Period(), JUNE),
        AxesRequest(parse_period("2015", "2020"), JUNE),
    ]


def test_swapping_the_axes_keeps_the_moment(timeline):
    timeline.choose_variable(Axis.TRANSACTION)
    timeline.choose_variable(Axis.DECISION)
    assert timeline.requests == [AxesRequest(JUNE, Period()), AxesRequest(Period(), NOW)]
    assert timeline.times == {Axis.DECISION: JUNE, Axis.TRANSACTION: NOW}


def test_the_playhead_stays_inside_the_interval(timeline):
    timeline.set_period(parse_period("2020", "2021"))
    assert timeline.instant(Axis.DECISION) == parse_instant("2020")
    timeline.drag(Axis.DECISION, parse_instant("2030"))
    assert timeline.instant(Axis.DECISION) == parse_instant("2020-12-31")
    with pytest.raises(TimeError, match="outside the interval"):
        timeline.set_time(Axis.DECISION, JUNE)
    with pytest.raises(TimeError, match="empty"):
        timeline.set_period(parse_period("2021", "2020"))


def test_stepping_goes_from_change_to_change(timeline):
    visited = []
    for forward in (True, True, False, False):
        timeline.step(forward)
        visited.append(timeline.instant(Axis.DECISION))
    assert visited == [*map(parse_instant, ["2021-09", "2021-09", "2012", "2012"])]


def test_playing_takes_its_time_however_often_frames_come(timeline):
    start, end = timeline.extent(Axis.DECISION)
    timeline.drag(Axis.DECISION, end)
    timeline.set_playing(True)
    for _ in range(5000):
        timeline.advance(PLAY_SECONDS / 10_000)
    assert abs(timeline.instant(Axis.DECISION) - (start + end) / 2) <= DAY
    timeline.advance(PLAY_SECONDS)
    assert (timeline.playing, timeline.instant(Axis.DECISION), timeline.requests) == (
        False,
        end,
        [],
    )


@given(
    st.lists(st.integers(EARLIEST, LATEST), min_size=2, max_size=2, unique=True),
    st.integers(100, 3000),
    st.floats(0, 1),
)
def test_any_scale_has_ticks_with_room_and_snaps_near_the_mouse(bounds, pixels, fraction):
    scale = TimeScale(Interval(*sorted(bounds)), pixels)
    places = [scale.pixel(instant) for instant, _ in scale.ticks()]
    assert all(right - left > 45 for left, right in pairwise(places))
    if scale.per_pixel >= 1:
        assert abs(scale.pixel(scale.instant(fraction * pixels)) - fraction * pixels) <= 3


def test_a_moment_in_words():
    assert (
        describe_moment(JUNE, parse_instant("2018"))
        == "True on 1 June 2019, as believed on 1 January 2018"
    )
    assert (
        describe_moment(parse_instant("0001-01-01T08:30"), NOW)
        == "True on 1 January 1, 08:30:00 UTC, as believed now"
    )
