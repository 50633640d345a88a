"""Times queries on a million versions, beside SQL by hand, HASH's tables, Ladybug and Raphtory."""

import json
import sys
import tempfile
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import click

from studio.cli.main import collect_rarely
from studio.errors import StudioError
from tests.benchmarks.querying import limits, report
from tests.benchmarks.querying.cases import CASES
from tests.benchmarks.querying.contenders import HAND_SQL, HASH_LAYOUT, FailedError, open_engine
from tests.benchmarks.querying.databases import Databases, say
from tests.benchmarks.querying.layouts import HashLayout, OurLayout
from tests.benchmarks.querying.race import race
from tests.benchmarks.querying.with_sql import Sql

LIMITS = ("growth", "csv", "stop")
OPTIONAL = ("hash", "rivals", "limits")


def open_contenders(stack, databases, store, skip):
    connection, choices = stack.enter_context(store.connect()), databases.folder / "choices"
    yield Sql(HAND_SQL, connection, partial(OurLayout, connection=connection), choices)
    if "hash" not in skip:
        yield Sql(HASH_LAYOUT, stack.enter_context(store.connect()), HashLayout, choices)
    if "rivals" not in skip:
        # Imported late, so that the rest runs where they are not installed.
        from tests.benchmarks.querying.with_ladybug import open_ladybug
        from tests.benchmarks.querying.with_raphtory import Raphtory

        yield stack.enter_context(open_ladybug(databases))
        yield Raphtory(databases)


def run_cases(cases, contenders, explain, failures):
    names, standings = [contender.name for contender in contenders], []
    print(report.heading(names))
    for case in cases:
        standings.append(standing := race(case, contenders, explain))
        print(report.line(standing, names), flush=True)
        failures += [f"{case.name}, {name}: {why}" for name, why in standing.failures.items()]
    return report.figures(standings, names)


def measure_limit(name, folder, databases, store, ours):
    if name == "growth":
        tenth = Databases(folder, databases.scale / 10)
        with tenth.open(), open_engine(tenth.workspace) as on_a_tenth:
            return limits.growth(on_a_tenth, ours)
    if name == "csv":
        return limits.csv_memory(databases.workspace, round(1_000_000 * databases.scale))
    with store.connect() as connection:
        return limits.stopping(ours, databases.workspace, connection)


def choose(words, skip):
    names = [*(case.name for case in CASES), *(() if "limits" in skip else LIMITS)]
    for word in words:
        if not any(word in name for name in names):
            raise click.UsageError(f"no case has `{word}` in its name: {', '.join(names)}")
    return [name for name in names if not words or any(word in name for word in words)]


@click.command()
@click.argument("words", nargs=-1)
@click.option("--keep", type=Path, help="Build the databases in this folder, or reuse them.")
@click.option("--scale", type=click.FloatRange(0.01), default=1.0, help="Millions of versions.")
@click.option("--skip", type=click.Choice(OPTIONAL), multiple=True, help="May be repeated.")
@click.option("--explain", is_flag=True, help="Print the fastest SQL, and its plan.")
def main(words, keep, scale, skip, explain):
    """Runs the cases that have one of WORDS in their names, or else all."""
    collect_rarely()  # as the product does; it holds for every contender
    chosen, figures, failures = choose(words, skip), {}, []
    cases = [case for case in CASES if case.name in chosen]
    with ExitStack() as stack:
        folder = keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        databases = Databases(folder, scale)
        store = stack.enter_context(databases.open(bool(cases) and "hash" not in skip))
        ours = stack.enter_context(open_engine(databases.workspace))
        with store.connect() as connection:
            [(versions,)] = connection.execute("SELECT count(*) FROM hashql.versions")
        print(f"{versions} versions")
        if cases:
            with ExitStack() as others:
                contenders = [ours, *open_contenders(others, databases, store, skip)]
                figures |= run_cases(cases, contenders, explain, failures)
        for name in filter(chosen.__contains__, LIMITS):
            try:
                figures |= measure_limit(name, folder, databases, store, ours)
            except (FailedError, StudioError) as error:
                failures.append(f"{name}: {error}")
    print(json.dumps({name: figure and round(figure, 2) for name, figure in figures.items()}))
    for failure in failures:
        say(f"FAILED {failure}")
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main(prog_name="packaging/bench query")
