"""Charts of made-up results, against the rows read again in plain Python."""

import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from compiler.temporal.axes import Axes
from compiler.temporal.instants import BEGINNING, FOREVER
from compiler.temporal.intervals import ALWAYS, Interval, coalesce
from compiler.types.kinds import UNKNOWN, StructType
from compiler.values.kinds import StructValue, Tag
from compiler.vm.rows import Row
from studio.engine.result import Result
from studio.model.chart.columns import read_numbers
from studio.model.chart.series import build_chart
from studio.model.chart.steps import step_lines
from studio.model.chart.value_scale import ValueScale
from studio.model.chart.view import ChartView
from studio.model.chart.words import brief
from studio.model.time_scale import TimeScale

OVER_TIME = Axes(ALWAYS, 0, 0)
EURO, DOLLAR = Tag("Euro"), Tag("Dollar")


def result_of(names, rows, axes=OVER_TIME):
    """A row is its cells, then its pieces. With no names it has one bare cell."""
    names = names.split()
    return Result.of(
        axes,
        StructType(dict.fromkeys(names, UNKNOWN)) if names else UNKNOWN,
        [
            Row(
                StructValue(dict(zip(names, cells, strict=True))) if names else cells[0],
                coalesce(Interval(*piece) for piece in pieces),
                (),
            )
            for *cells, pieces in rows
        ],
    )


def view_of(names, rows):
    view = ChartView()
    view.receive(build_chart(result_of(names, rows)), same_query=False)
    return view


def drawn(view):
    return {view.title(group): look for group, look in view.looks.items()}


def group_named(view, title):
    return next(each for each in range(view.chart.group_count) if view.title(each) == title)


def random_rows(chance):
    """Each group has at most one row at a time. A value that comes again is the same row."""
    rows = {}
    for key in [(first, second) for first in "abc" for second in (True, False)]:
        bounds = [BEGINNING, *sorted(chance.sample(range(30), chance.randint(0, 8))), FOREVER]
        for piece in pairwise(bounds):
            if chance.random() < 0.7:
                number = chance.choice([None, -7, 0, 1, 2, Decimal("2.5"), 10**400])
                rows.setdefault((key[0], number, key[1]), []).append(piece)
    rows = [(*cells, pieces) for cells, pieces in rows.items()]
    return chance.sample(rows, len(rows))


@pytest.mark.parametrize("seed", range(40))
def test_at_each_instant_the_chart_reads_as_the_rows_do(seed):
    rows = random_rows(random.Random(seed))
    view = view_of("letter n flag", rows)
    groups = range(view.chart.group_count)
    for instant in range(-1, 32):
        expected = {
            (letter, flag): n
            for letter, n, flag, pieces in rows
            if any(start <= instant < end for start, end in pieces)
        }
        assert expected == {
            tuple(view.chart.key(group)): cell
            for group in groups
            for cell in view.reading(group, instant)
        }
    finite = [0, *(at for *_, pieces in rows for piece in pieces for at in piece if 0 <= at < 30)]
    areas = Counter()
    for letter, n, flag, pieces in rows:
        for instant in range(-1, max(finite) + 1):
            held = any(start <= instant < end for start, end in pieces)
            areas[letter, flag] += abs(Fraction(n or 0)) * held
    ranked = [areas[tuple(view.chart.key(group))] for group in view.drawn()]
    assert len(ranked) == len(areas)
    assert all(later <= earlier * Fraction("1.000000001") for earlier, later in pairwise(ranked))


@pytest.mark.parametrize("seed", range(40))
def test_there_is_no_chart_exactly_when_a_group_has_two_rows_at_once(seed):
    chance = random.Random(seed)
    starts = [chance.randrange(20) for _ in range(5)]
    rows = [(chance.choice("ab"), 1, [(at, at + chance.randint(1, 4))]) for at in starts]
    held = [(key, instant) for key, _, [piece] in rows for instant in range(*piece)]
    assert (build_chart(result_of("key n", rows)) is None) == (len(set(held)) < len(held))


def at_once(*rows):
    return [(*cells, [(0, 9)]) for cells in rows]


@pytest.mark.parametrize(
    ("names", "rows", "keys", "measures"),
    [
        ("", [(3, [(0, 5)]), (4, [(5, 9)])], "", "value"),
        ("party seats age", at_once(("a", 1, 50), ("b", 1, 60)), "party", "seats age"),
        ("district n", at_once((1, 5), (2, 6)), "district", "n"),
        ("n district", at_once((5, 1), (5, 2)), "district", "n"),
        ("n district", [*at_once((5, 1), (6, 2)), (7, 1, [(9, 12)])], "district", "n"),
        ("state district n m", at_once(("a", 1, 5, 5), ("a", 2, 5, 5)), "state district", "n m"),
        ("key n", at_once((True, 5), (1, 5), ("1", 5), (None, 5), ([1], 5)), "key", "n"),
        ("key nothing n", at_once(("a", None, 5), ("b", None, 5)), "key", "n"),
        ("key price", at_once(("a", EURO(5)), ("b", None)), "key", "price"),
    ],
)
def test_which_columns_are_keys(names, rows, keys, measures):
    chart = build_chart(result_of(names, rows))
    assert list(chart.keys) == keys.split()
    assert [measure.name for measure in chart.measures] == measures.split()


@pytest.mark.parametrize(
    ("names", "rows"),
    [
        ("key n", []),
        ("", at_once((1,), (2,))),
        ("", at_once((True,))),
        ("key n", at_once(("a", None))),
        ("key n", at_once(("a", 1), ("b", "two"))),
        ("key n", at_once(("a", EURO(1)), ("b", DOLLAR(1)))),
        ("district n", at_once((1, 5), (Decimal("1.0"), 5))),
    ],
)
def test_what_has_no_chart(names, rows):
    assert build_chart(result_of(names, rows)) is None


def test_a_moment_has_no_chart():
    rows = [(3, [ALWAYS])]
    assert build_chart(result_of("", rows))
    assert build_chart(result_of("", rows, Axes(0, 0, 0))) is None


def test_the_first_measure_that_varies_is_shown_and_a_choice_lasts_for_the_query():
    rows = [(3, 5, 1, [(0, 5)]), (3, 6, 2, [(5, 9)])]
    view = view_of("district n m", rows)
    assert (view.measure.name, view.reading(0, 5)) == ("n", [6])
    view.choose_measure("m")
    view.receive(None, same_query=True)
    assert view.is_offered
    view.receive(build_chart(result_of("district n m", rows)), same_query=True)
    assert (view.measure.name, view.reading(0, 5)) == ("m", [2])
    view.receive(view.chart, same_query=False)
    assert view.measure.name == "n"
    view.receive(None, same_query=False)
    assert not view.is_offered


def test_of_many_groups_the_largest_are_drawn_and_any_other_can_be():
    rows = at_once(*((f"g{n}", n * (-1) ** n) for n in range(10_000)))
    view = view_of("key n", rows)
    assert [view.title(group) for group in view.drawn()] == [f"g{n}" for n in range(9999, 9993, -1)]
    assert view.left_out == "9,994 of 10,000 groups left out"
    view.toggle(group_named(view, "g7"))
    view.toggle(group_named(view, "g9999"))
    before = drawn(view)
    assert set(before) == {"g7", *(f"g{n}" for n in range(9994, 9999))}
    assert len(set(before.values())) == 6
    view.receive(build_chart(result_of("key n", rows[::-1])), same_query=True)
    assert drawn(view) == before


def test_a_series_keeps_its_look_when_others_come_and_go():
    view = view_of("key n", at_once(("d", 9), ("b", 1), ("c", 5)))
    assert drawn(view) == {"b": 0, "c": 1, "d": 2}
    view.receive(build_chart(result_of("key n", at_once(("a", 9), ("d", 1), ("b", 5)))), True)
    assert drawn(view) == {"b": 0, "a": 1, "d": 2}


@pytest.mark.parametrize("seed", range(200))
def test_the_value_scale_has_round_ticks_and_puts_each_number_in_its_place(seed):
    chance = random.Random(seed)
    power, centre = chance.choice([0, 0, -3, 9, 149, 308, 5000, -400]), chance.choice([0, 0, 1950])
    numbers = [
        Decimal(centre + chance.randint(chance.choice([0, -60]), 60)).scaleb(power)
        for _ in range(chance.randint(1, 4))
    ]
    if power >= 0 and chance.random() < 0.5:
        numbers = [int(number) for number in numbers]
    column, most = read_numbers([*numbers, None]), chance.randint(2, 8)
    scale = ValueScale.covering([column], most)
    ticks = [Fraction(value) for _, value in scale.ticks()]
    [step] = {later - earlier for earlier, later in pairwise(ticks)}
    assert 2 <= len(ticks) <= most + 1
    assert (scale.ticks()[1][1] - scale.ticks()[0][1]).normalize().as_tuple().digits in [
        (1,),
        (2,),
        (5,),
    ]
    assert all(tick % step == 0 for tick in ticks)
    assert power != 0 or step >= 1
    exact = [float((Fraction(number) - ticks[0]) / (ticks[-1] - ticks[0])) for number in numbers]
    assert all(0 <= share <= 1 for share in exact)
    assert max(exact) > 1 - 1 / (len(ticks) - 1) or max(numbers) <= 0
    np.testing.assert_allclose(scale.shares(column), [*exact, np.nan], atol=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_lines_cover_each_value_and_each_step_and_no_gap(seed):
    chance = random.Random(seed)
    bounds = [BEGINNING, *sorted(chance.sample(range(-50, 1050), chance.choice([5, 400]))), FOREVER]
    pieces = [(*piece, chance.choice([*range(9), np.nan])) for piece in pairwise(bounds)]
    pieces = [piece for piece in pieces if chance.random() < 0.8]
    start, end, heights = map(np.array, zip(*pieces, strict=True))
    lines = step_lines(start, end, heights.astype(float), TimeScale(Interval(0, 1000), 40))

    def column(instant):
        return round(min(max(instant, 0), 1000) / 25)

    seen = [(a, b, y) for a, b, y in pieces if b > 0 and a <= 1000 and not np.isnan(y)]
    required = {(x, y) for a, b, y in seen for x in range(column(a), column(b) + 1)}
    for (_, join, before), (again, _, after) in pairwise(seen):
        if join == again:
            required |= {(column(join), y) for y in range(min(before, after), max(before, after))}
    covered = {
        (x, y)
        for left, top, right, bottom in lines.astype(int).tolist()
        for x in range(left, right + 1)
        for y in range(top, bottom + 1)
    }
    assert required <= covered
    for x, y in covered:
        near = [height for at, height in required if at == x]
        assert min(near) <= y <= max(near)
    assert len(lines) <= 2 * 41


def test_a_gap_is_not_bridged():
    start, end, heights = np.array([0, 4, 6, 8]), np.array([2, 6, 8, 10]), [1, 5, np.nan, 2]
    lines = step_lines(start, end, np.array(heights), TimeScale(Interval(0, 10), 10))
    assert lines.tolist() == [[0, 1, 2, 1], [4, 5, 6, 5], [8, 2, 10, 2]]


def test_brief_numbers_say_when_they_are_rounded():
    numbers = [0, -1200, Decimal("2.50"), Decimal(100) / 3, 10**5000, 10**400 + 1, Decimal("2e-9")]
    assert list(map(brief, numbers)) == [
        "0",
        "-1,200",
        "2.5",
        "≈33.333",
        "1e5000",
        "≈1e400",
        "2e-9",
    ]
