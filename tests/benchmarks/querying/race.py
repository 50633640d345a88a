"""Times the contenders of one case in turns, and compares their answers."""

import gc
import time
from collections import Counter
from dataclasses import dataclass, field
from statistics import median

from studio.errors import StudioError
from tests.benchmarks.querying.contenders import HAND_SQL, FailedError

_FEWEST_ROUNDS, _MOST_ROUNDS, _SECONDS_FOR_A_CASE = 5, 41, 3
_QUICK_MILLISECONDS = 500


@dataclass
class Standing:
    case: str
    rows: int = 0
    milliseconds: dict = field(default_factory=dict)
    """Of each contender that gave the right answer."""
    failures: dict = field(default_factory=dict)
    """Why a contender that should have answered has no time."""


def race(case, contenders, explain=False):
    standing, entries, answers = Standing(case.name), {}, {}
    for contender in contenders:
        try:
            if entry := contender.prepare(case):
                answers[contender.name] = entry.rows(entry.run())
                entries[contender.name] = entry
                if explain and entry.statement:
                    print(f"-- {case.name}, {contender.name}", entry.statement, sep="\n")
                    print(contender.plan(entry), end="\n\n")
        except (FailedError, StudioError) as error:
            standing.failures[contender.name] = str(error)
    expected = answers.get(HAND_SQL)
    if not expected:
        cause = "the hand SQL gave no rows to compare with"
        standing.failures |= dict.fromkeys(answers, cause)
        return standing
    standing.rows = len(expected)
    for name in entries.copy():
        if found := difference(answers.pop(name), expected, case.question.is_ordered):
            standing.failures[name] = found
            del entries[name]
    standing.milliseconds = in_turns({name: entry.run for name, entry in entries.items()})
    return standing


def difference(rows, expected, is_ordered=False):
    """How two bags of rows differ, if they do."""
    extra, missing = Counter(rows) - Counter(expected), Counter(expected) - Counter(rows)
    found = [
        f"{bag.total()} {word}, such as {str(next(iter(bag)))[:200]}"
        for word, bag in (("extra rows", extra), ("missing rows", missing))
        if bag
    ]
    if not found and is_ordered and rows != expected:
        return "the rows are in another order"
    return "; ".join(found)


def in_turns(runs):
    """The median milliseconds of each. They take turns, so that a busy moment slows them all."""
    times = {name: [] for name in runs}
    deadline = time.monotonic() + _SECONDS_FOR_A_CASE
    # The collector would otherwise charge whoever runs for the objects that the benchmark holds.
    gc.collect()
    gc.freeze()
    for done in range(_MOST_ROUNDS):
        if done >= _FEWEST_ROUNDS and time.monotonic() > deadline:
            break
        for name, run in runs.items():
            # Or a quick run would pay for the caches that the one before has filled.
            if done and times[name][-1] < _QUICK_MILLISECONDS:
                run()
            started = time.perf_counter()
            answer = run()
            times[name].append(1000 * (time.perf_counter() - started))
            del answer
    gc.unfreeze()
    return {name: median(each) for name, each in times.items()}
