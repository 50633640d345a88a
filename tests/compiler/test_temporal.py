import pytest
from hypothesis import given
from hypothesis import strategies as st

from compiler.temporal.axes import NOW, AxesRequest, Axis, Period, parse_when
from compiler.temporal.instants import (
    BEGINNING,
    EARLIEST,
    FOREVER,
    LATEST,
    TimeError,
    format_instant,
    format_timestamp,
    parse_instant,
)
from compiler.temporal.intervals import Interval, coalesce


@pytest.mark.parametrize(
    ("text", "timestamp"),
    [
        ("2019", "2019-01-01T00:00:00Z"),
        ("2019-06", "2019-06-01T00:00:00Z"),
        (" 1953-07-04 ", "1953-07-04T00:00:00Z"),
        ("2019-06-01T12:30", "2019-06-01T12:30:00Z"),
        ("2019-06-01 12:30:15.25", "2019-06-01T12:30:15.250000Z"),
        ("2019-06-01t00:30:00+02:00", "2019-05-31T22:30:00Z"),
        ("20190601T123000z", "2019-06-01T12:30:00Z"),
        ("0001", "0001-01-01T00:00:00Z"),
    ],
)
def test_reading_a_time(text, timestamp):
    assert format_timestamp(parse_instant(text)) == timestamp


@pytest.mark.parametrize(
    "text",
    [
        "",
        "soon",
        "2019-13",
        "2019-02-30",
        "03/04/2020",
        "1331447778",
        "0000",
        "0001-01-01T00:00+01:00",
    ],
)
def test_what_is_no_time_is_named(text):
    with pytest.raises(TimeError, match=f"`{text.replace('+', '.')}`"):
        parse_instant(text)


@given(st.integers(EARLIEST, LATEST))
def test_a_printed_time_reads_back(instant):
    assert parse_instant(format_instant(instant)) == instant


def test_an_empty_side_is_unbounded():
    assert parse_when("..") == Period(BEGINNING, FOREVER)
    assert parse_when("2019..") == Period(parse_instant("2019"), FOREVER)
    assert parse_when("..now") == Period(BEGINNING, NOW)


def test_a_transaction_time_after_now_is_now_but_a_decision_time_is_not():
    axes = AxesRequest(decision=200, transaction=200).resolve(now=100)
    assert (axes.decision, axes.transaction, axes.variable) == (200, 100, None)
    assert AxesRequest(transaction=Period(0, NOW)).resolve(100).variable is Axis.TRANSACTION


def test_impossible_axes_are_refused():
    with pytest.raises(TimeError, match="only one axis"):
        AxesRequest(Period(), Period())
    with pytest.raises(TimeError, match="empty"):
        AxesRequest(Period(NOW, 50)).resolve(now=100)


@given(st.lists(st.builds(Interval, st.integers(0, 12), st.integers(0, 12))))
def test_coalescing_keeps_the_instants_and_leaves_no_touching_pieces(pieces):
    merged = coalesce(pieces)
    assert {i for piece in merged for i in range(*piece)} == {i for p in pieces for i in range(*p)}
    bounds = [bound for piece in merged for bound in piece]
    assert bounds == sorted(set(bounds))
