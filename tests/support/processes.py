"""Real processes: the command, and PostgreSQL."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil

from tests.support.graphs import ROOT

HASHQL = [sys.executable, "-m", "studio.cli"]


def start(*arguments, prefix=(), on_ctrl_c=signal.SIG_DFL, **variables):
    """A variable given as None is removed from the environment."""
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **variables}
    return subprocess.Popen(
        [*prefix, *HASHQL, *map(str, arguments)],
        env={name: value for name, value in environment.items() if value is not None},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, on_ctrl_c),
    )


def finish(process):
    output, messages = process.communicate(timeout=120)
    assert "Traceback" not in messages, messages
    return subprocess.CompletedProcess(process.args, process.returncode, output, messages)


def servers(folder):
    """The living PostgreSQL processes that work in or below a folder."""
    return [
        process
        for process in psutil.process_iter(["name", "cwd", "uids"])
        if process.info["name"] == "postgres"
        and (process.info["cwd"] or "").startswith(str(folder))
    ]


def is_querying(folder):
    """Whether a backend has been at one statement for some time."""
    for server in servers(folder):
        with suppress(psutil.NoSuchProcess):
            if "SELECT" in " ".join(server.cmdline()) and server.cpu_times().user > 0.3:
                return True
    return False


def kill_servers(folder):
    for server in servers(folder):
        with suppress(psutil.NoSuchProcess):
            server.kill()


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return outcome


ENDLESS = (
    "match (a), (b), (c), (d), (e) where [a, b, c] == [d, e, 1] || [a] == [b, c, d, e] return a"
)
"""On the example graph, this runs for days and finds nothing."""

BUSY_BACKENDS = """
    SELECT pid FROM pg_stat_activity
    WHERE state = 'active' AND query LIKE '%version_4%' AND pid <> pg_backend_pid()
"""
