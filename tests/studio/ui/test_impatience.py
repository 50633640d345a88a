"""Gestures in any order, without waiting for answers."""

from random import Random

import pytest

from compiler.temporal.axes import Axis
from compiler.temporal.instants import parse_instant
from studio.model.examples import examples
from tests.support.processes import BUSY_BACKENDS, ENDLESS

QUERIES = [*(example.text for example in examples()), ENDLESS, "1", "match (", "exists(match ())"]


@pytest.mark.parametrize("seed", range(3))
def test_the_window_ends_up_showing_what_was_last_asked(user, example, seed):
    random, timeline = Random(seed), user.session.timeline

    def run(text):
        user.write(text)
        user.choose("Run")

    def click_something():
        if places := user.session.frame and list(user.nodes().values()):
            user.click_canvas(random.choice(places))

    gestures = [
        lambda: run(random.choice(QUERIES)),
        lambda: run(ENDLESS),
        lambda: timeline.drag(
            random.choice([*Axis]), parse_instant(str(random.randint(2010, 2030)))
        ),
        lambda: user.choose(
            random.choice(["Swap the Axes", "Play or Pause", "Next Change", "Fit"])
        ),
        lambda: user.choose(
            random.choice(["Show a Window", "Compare Two Moments", "Lay Out Again"])
        ),
        lambda: user.session.asking.expand(user.session.selection.numbers),
        user.session.stop,
        click_something,
    ]
    for _ in range(150):
        random.choice(gestures)()
        user.qtbot.wait(random.choice([1, 2, 5, 10, 20, 80]))
        assert "fault of its own" not in user.notice

    timeline.set_playing(False)
    user.choose("Show an Instant")
    query = "match (p: Person) -[t: Tenancy]-> () return p.name"
    run(query)
    timeline.drag(Axis.TRANSACTION, parse_instant("2021"))
    timeline.drag(Axis.DECISION, parse_instant("2020"))
    user.wait()
    expected = user.expected(example, query, decision="2020", transaction="2021")
    assert [row[0] for row in user.table()] == expected
    user.until(lambda: not example.sql(BUSY_BACKENDS))
