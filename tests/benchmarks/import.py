"""Times `hashql import` of the register, beside a bare COPY and index build of the same rows.

The import is the whole command, with the workspace's server already running. The COPY is given
the rows that the import stored, in memory and in PostgreSQL's own text form.
"""

import argparse
import json
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

from studio.store.store import Store
from studio.store.workspace import Workspace
from tests.benchmarks.querying.register import write_register
from tests.support.processes import HASHQL

INDEXES = "SELECT indexdef FROM pg_indexes WHERE schemaname = 'hashql' AND tablename = %s"


def private_megabytes(process):
    try:
        memory = process.memory_info()
    except psutil.Error:
        return 0
    return (memory.rss - getattr(memory, "shared", 0)) / 1e6


def time_import(files, workspace, postmaster):
    """With the greatest memory of the command and the server's processes together."""
    started, command = time.perf_counter(), [*HASHQL, "import", files, "--workspace", workspace]
    process, peak = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE), 0
    while process.returncode is None:
        peak = max(peak, sum(map(private_megabytes, [process, *postmaster.children()])))
        with suppress(psutil.TimeoutExpired):
            process.wait(0.2)
    assert process.returncode == 0, process.stderr.read().decode()
    return time.perf_counter() - started, peak


def time_copy(connection, table):
    with connection.cursor().copy(f"COPY hashql.{table} TO STDOUT") as copy:
        rows = b"".join(copy)
    indexes = [text for (text,) in connection.execute(INDEXES, [table])]
    connection.execute("CREATE SCHEMA IF NOT EXISTS bare; CHECKPOINT")
    connection.execute(f"CREATE TABLE bare.{table} (LIKE hashql.{table})")
    started = time.perf_counter()
    with connection.transaction():
        with connection.cursor().copy(f"COPY bare.{table} FROM STDIN") as copy:
            copy.write(rows)
        for index in indexes:
            connection.execute(index.replace(" ON hashql.", " ON bare."))
    return time.perf_counter() - started


def one_round(files):
    with (
        tempfile.TemporaryDirectory() as folder,
        Store(Workspace(Path(folder))) as store,
        store.connect() as connection,
    ):
        postmaster = psutil.Process(connection.info.backend_pid).parent()
        seconds, peak = time_import(files, folder, postmaster)
        [(versions,)] = connection.execute("SELECT count(*) FROM hashql.versions")
        bare = sum(time_copy(connection, table) for table in ("entities", "versions"))
    print(f"{versions:9,} {seconds:11.2f} {bare:9.2f} {peak:12.0f}", flush=True)
    return seconds, bare, peak


def main():
    parser = argparse.ArgumentParser("packaging/bench import")
    parser.add_argument("--scale", type=float, default=1, help="millions of versions")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--infer", action="store_true", help="leave out the ontology")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        sizes = {
            Path(folder, name): options.scale / by for name, by in (("small", 10), ("large", 1))
        }
        for files, scale in sizes.items():
            write_register(files, scale)
            if options.infer:
                (files / "ontology.json").unlink()
        print(" versions  import (s)  COPY (s)  memory (MB)")
        rounds = [[one_round(files) for files in sizes] for _ in range(options.rounds)]
    figures = {
        "vs_copy": median(large[0] / large[1] for _, large in rounds),
        "peak_mb": max(large[2] for _, large in rounds),
        "growth_10x": median(large[0] / small[0] for small, large in rounds),
    }
    print(json.dumps({name: round(figure, 2) for name, figure in figures.items()}))


if __name__ == "__main__":
    main()
