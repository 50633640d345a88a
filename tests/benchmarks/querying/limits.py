"""How time grows with the data, how much memory a long answer takes, and how soon a query stops."""

import asyncio
import signal
import subprocess
import sys
import time
from contextlib import suppress

from tests.benchmarks.querying.cases import INSTANT
from tests.benchmarks.querying.contenders import FailedError
from tests.benchmarks.querying.race import difference, in_turns
from tests.support.processes import HASHQL, finish, start

_SELECTIVE = {
    "lookup": 'match (p: Person) where p.name == "Island Person 7" return (p.city, p.income)',
    "two hops": """match (a: Person) -[:Knows]-> (b: Person) -[:Employment]-> (c: Company)
        where a.name == "Island Person 1" return (b.name, c.name)""",
}
_LONG = """match (a: Person) -[:Knows]-> (b: Person) -[e: Employment]-> (c: Company)
    return (person: a.name, income: a.income, friend: b.name, salary: e.salary,
            employer: c.name, revenue: c.revenue)"""
_RUNAWAY = """match (a: Person), (b: Person), (c: Person)
    where a.income + b.income + c.income < 0 return a.name"""
_STOPS = 5

# A child's peak starts at its parent's size, so the command needs a small parent.
_MEASURING_PARENT = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[1:]).returncode
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak * (1 if sys.platform == "darwin" else 1024), file=sys.stderr)
sys.exit(status)
"""
_ACTIVE = """
    SELECT max(extract(epoch FROM clock_timestamp() - query_start)) FROM pg_stat_activity
    WHERE state = 'active' AND pid <> pg_backend_pid()
      AND backend_type IN ('client backend', 'parallel worker')
"""


def growth(on_a_tenth, on_all):
    """The queries ask about the island, so their answers are the same at both sizes."""
    ratios = []
    for name, text in _SELECTIVE.items():
        for when, instant in (("at an instant", INSTANT), ("over history", None)):
            small, large = on_a_tenth.entry(text, instant), on_all.entry(text, instant)
            expected = small.rows(small.run())
            if found := difference(large.rows(large.run()), expected) or not expected:
                raise FailedError(f"{name} {when}: {found if expected else 'it has no rows'}")
            tenth, whole = in_turns({"tenth": small.run, "whole": large.run}).values()
            print(f"{name} {when}: {tenth:.1f} ms on a tenth of the data, {whole:.1f} ms on all")
            ratios.append(whole / tenth)
    return {"growth_10x": max(ratios)}


def csv_memory(workspace, fewest_rows):
    options = ["--format", "csv", "--decision", "..", "--workspace", workspace.folder]
    command = [sys.executable, "-c", _MEASURING_PARENT, *HASHQL, "run", "-e", _LONG, *options]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        rows = sum(1 for _ in process.stdout) - 1
        *messages, peak = process.stderr.read().decode().splitlines()
    if process.returncode or rows < fewest_rows:
        raise FailedError(f"{rows} rows of at least {fewest_rows}. {' '.join(messages)}")
    megabytes = int(peak) / 1e6
    print(f"{rows} rows of CSV: {time.perf_counter() - started:.1f} s, {megabytes:.0f} MB")
    return {"csv_peak_megabytes": megabytes}


def stopping(ours, workspace, connection):
    cancelled = max(ours.complete(_cancel(ours, connection)) for _ in range(_STOPS))
    interrupted = max(_interrupt(workspace, connection) for _ in range(_STOPS))
    print(f"the slowest of {_STOPS} stops: {cancelled:.0f} ms, and {interrupted:.0f} ms by Ctrl-C")
    return {"stop_milliseconds": max(cancelled, interrupted)}


async def _cancel(ours, connection):
    task = asyncio.create_task(ours.answer(_RUNAWAY, INSTANT))
    try:
        await asyncio.to_thread(_wait_until_busy, connection, task.done)
        started = time.perf_counter()
        task.cancel()
        return await asyncio.to_thread(_milliseconds_until_idle, connection, started)
    finally:
        task.cancel()
        with suppress(asyncio.CancelledError):
            await task


def _interrupt(workspace, connection):
    process = start("run", "-e", _RUNAWAY, "--decision", INSTANT, "--workspace", workspace.folder)
    try:
        _wait_until_busy(connection, lambda: process.poll() is not None)
        started = time.perf_counter()
        process.send_signal(signal.SIGINT)
        milliseconds = _milliseconds_until_idle(connection, started)
        finish(process)
        return milliseconds
    finally:
        process.kill()


def _longest_active_seconds(connection):
    return connection.execute(_ACTIVE).fetchone()[0]


def _wait_until_busy(connection, has_ended):
    deadline = time.monotonic() + 30
    while (_longest_active_seconds(connection) or 0) < 0.5:
        if has_ended() or time.monotonic() > deadline:
            raise FailedError("the runaway query never kept the server busy")
        time.sleep(0.02)


def _milliseconds_until_idle(connection, started):
    while _longest_active_seconds(connection) is not None:
        if time.perf_counter() - started > 30:
            raise FailedError("the runaway query is still running after 30 s")
        time.sleep(0.002)
    return 1000 * (time.perf_counter() - started)
