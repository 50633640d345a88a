"""Times `hashql import` of the Congress data, beside a bare COPY of the rows that it stores."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from studio.store.store import Store
from studio.store.workspace import Workspace
from tests.support.graphs import CONGRESS
from tests.support.processes import HASHQL

ROUNDS = 3


def time_import(workspace):
    """The whole command, on a workspace that does not exist yet."""
    started = time.perf_counter()
    command = [*HASHQL, "import", CONGRESS, "--workspace", workspace.folder]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def time_copy(workspace):
    """Into a table with the same indexes, on a server that is already running."""
    with Store(workspace) as store, store.connect() as connection:
        with connection.cursor().copy("COPY hashql.versions TO STDOUT") as copy:
            rows = b"".join(copy)
        connection.execute("CREATE TABLE bare (LIKE hashql.versions INCLUDING ALL)")
        started = time.perf_counter()
        with connection.cursor().copy("COPY bare FROM STDIN") as copy:
            copy.write(rows)
        return time.perf_counter() - started


def main():
    if not CONGRESS.is_dir():
        sys.exit(f"the Congress data is not in {CONGRESS}")
    rounds = []
    print("import (s)  COPY (s)")
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory() as folder:
            workspace = Workspace(Path(folder))
            rounds.append((time_import(workspace), time_copy(workspace)))
        print("{:10.2f}  {:8.2f}".format(*rounds[-1]))
    ours, bare = map(statistics.median, zip(*rounds, strict=True))
    print(json.dumps({"import_seconds": round(ours, 1), "vs_copy": round(ours / bare, 1)}))


if __name__ == "__main__":
    main()
