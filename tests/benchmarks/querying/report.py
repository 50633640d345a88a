"""The table of times, and the named figures."""

from statistics import geometric_mean

from tests.benchmarks.querying.contenders import HAND_SQL, HASH_LAYOUT, OURS

_NOTICEABLE_MILLISECONDS = 20


def heading(names):
    return _line("median (ms)", "rows", names, "ours / hand", "HASH / ours")


def line(standing, names):
    times = standing.milliseconds

    def cell(name):
        if name in times:
            return f"{times[name]:.1f}"
        return "FAILED" if name in standing.failures else "cannot"

    def ratio(one, other):
        return f"{times[one] / times[other]:.2f}" if {one, other} <= times.keys() else "-"

    ratios = ratio(OURS, HAND_SQL), ratio(HASH_LAYOUT, OURS)
    return _line(standing.case, standing.rows, map(cell, names), *ratios)


def _line(case, rows, cells, *ratios):
    return f"{case:22}{rows:>7}" + "".join(f"{cell:>13}" for cell in (*cells, *ratios))


def figures(standings, names):
    """A figure is None if a case of it has failed, since a mean of the rest would flatter."""

    def ratios(one, other):
        if any(standing.failures.keys() & {one, other} for standing in standings):
            return []
        every = (standing.milliseconds for standing in standings)
        return [(t[one] / t[other], t[one]) for t in every if {one, other} <= t.keys()]

    def mean(one, other):
        found = [ratio for ratio, _ in ratios(one, other)]
        return geometric_mean(found) if found else None

    slow = [ratio for ratio, ours in ratios(OURS, HAND_SQL) if ours > _NOTICEABLE_MILLISECONDS]
    named = {"vs_hand_sql": mean(OURS, HAND_SQL), "vs_hand_sql_worst": max(slow, default=None)}
    for name in names:
        if name not in (OURS, HAND_SQL):
            named[f"vs_{name.lower().replace(' ', '_')}"] = mean(name, OURS)
    return named
