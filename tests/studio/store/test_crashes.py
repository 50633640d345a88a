"""Whatever happens to the processes or the disk, a write is there whole or not at all."""

import json
import random
import shutil
import subprocess
import time
from contextlib import closing

import pytest

from studio.store import locks
from studio.store.store import Store
from studio.store.workspace import Workspace
from tests.support.processes import eventually, finish, kill_servers, start

SHIPS = 4000
EDITIONS = "match (s: Ship) return (s.edition, count())"


class Register:
    """Each import gives every ship a new edition, and so corrects them all."""

    def __init__(self, folder, files):
        self.folder, self._files = folder, files

    def start_import(self, edition, padding="", ships=SHIPS):
        (file := self._files / str(edition) / "ship.csv").parent.mkdir(parents=True, exist_ok=True)
        rows = (f"s{number},{edition},x{padding}\n" for number in range(ships))
        file.write_text("id,edition,note\n" + "".join(rows))
        return start("import", file, "--workspace", self.folder)

    def start_write(self):
        text = "match (s: Ship) set s.edition = s.edition + 1"
        return start("run", "-e", text, "--write", "--format", "csv", "--workspace", self.folder)

    def editions(self, *options):
        asking = ("run", "-e", EDITIONS, "--format", "json", "--workspace", self.folder, *options)
        return [row["value"] for row in json.loads(finish(start(*asking)).stdout)["rows"]]

    def last_write(self):
        with Store(Workspace(self.folder)) as store, store.connect() as connection:
            [(last,)] = connection.execute("SELECT max(time) FROM hashql.transactions")
        return last.isoformat()


@pytest.fixture
def register(tmp_path):
    yield Register(tmp_path / "workspace", tmp_path / "files")
    kill_servers(tmp_path)


def kill(victim, process, register):
    if victim == "the application":
        process.kill()
    else:
        kill_servers(register.folder)
    return finish(process)


@pytest.mark.parametrize("victim", ["the application", "PostgreSQL"])
def test_a_kill_during_an_import(register, victim):
    assert finish(register.start_import(0)).returncode == 0
    chance, past, held, interrupted = random.Random(0), register.last_write(), 0, 0
    for edition, step in enumerate((25, 75, 100), 1):
        process = register.start_import(edition)
        next(line for line in process.stderr if int(line.partition("%")[0]) >= step)
        time.sleep(chance.random() * 0.02)
        is_acknowledged = "Imported" in kill(victim, process, register).stdout
        [(found, count)] = register.editions()
        assert count == SHIPS
        assert found in ((edition,) if is_acknowledged else (held, edition))
        held, interrupted = found, interrupted + (found != edition)
    assert interrupted
    assert register.editions("--transaction", past) == [[0, SHIPS]]


@pytest.mark.parametrize("victim", ["the application", "PostgreSQL"])
def test_a_kill_during_a_write(register, victim):
    assert finish(register.start_import(0)).returncode == 0
    past, held, outcomes = register.last_write(), 0, set()
    for lock in (locks.WRITER, locks.CLOCK, None):
        with Store(Workspace(register.folder)) as store, store.connect() as watching:
            process = register.start_write()
            holders = "SELECT FROM pg_locks WHERE objid = %s AND mode = 'ExclusiveLock'"
            while lock and not watching.execute(holders, [lock % 2**32]).rowcount:
                assert process.poll() is None
            is_acknowledged = not lock and process.stdout.readline().startswith("change")
            kill(victim, process, register)
        [(found, count)] = register.editions()
        assert count == SHIPS
        assert found in ((held + 1,) if is_acknowledged else (held, held + 1))
        outcomes.add(found - held)
        held = found
    assert outcomes == {0, 1}
    assert register.editions("--transaction", past) == [[0, SHIPS]]


@pytest.mark.parametrize("victim", ["the application", "PostgreSQL"])
def test_a_kill_during_a_first_start(register, victim):
    for sign in ("draft-*/base/1", "data/postmaster.pid"):
        process = register.start_import(0)
        eventually(lambda sign=sign: list(register.folder.glob(f"postgres/{sign}")))
        kill(victim, process, register)
    assert finish(register.start_import(1)).returncode == 0
    assert register.editions() == [[1, SHIPS]]


def test_processes_that_write_at_once_each_leave_a_whole_transaction(register):
    processes = [register.start_import(edition) for edition in range(3)]
    assert [finish(each).returncode for each in processes] == [0] * 3
    assert sorted(register.editions("--transaction", "..")) == [[each, SHIPS] for each in range(3)]


def test_writes_at_once_lose_no_update_and_leave_the_past_as_it_was(register):
    assert finish(register.start_import(0)).returncode == 0
    past, processes = register.last_write(), [register.start_write() for _ in range(2)]
    assert register.editions("--transaction", past) == [[0, SHIPS]]
    assert [finish(each).returncode for each in processes] == [0] * 2
    assert register.editions() == [[2, SHIPS]]


@pytest.fixture
def small_disk(tmp_path):
    (disk := tmp_path / "disk").mkdir()
    mounting = ["mount", "-t", "tmpfs", "-o", "size=120m,mode=700", "tmpfs", disk]
    if not shutil.which("mount") or subprocess.run(mounting, capture_output=True).returncode:
        pytest.skip("this user may not mount a small disk")
    yield disk
    kill_servers(disk)
    subprocess.run(["umount", "--lazy", disk], check=True)


@pytest.mark.parametrize("left", [0, 2 << 20])
def test_a_full_disk(small_disk, tmp_path, left):
    register, ballast = (
        Register(small_disk / "workspace", tmp_path / "files"),
        small_disk / "ballast",
    )
    assert finish(register.start_import(0)).returncode == 0
    with closing(Store(Workspace(register.folder))):
        ballast.write_bytes(bytes(shutil.disk_usage(small_disk).free - left))
        refused = finish(register.start_import(1, padding=random.Random(0).randbytes(800).hex()))
        ballast.unlink()
    assert (refused.returncode, "no space left on device" in refused.stderr.lower()) == (1, True), (
        refused.stderr
    )
    assert register.editions() == [[0, SHIPS]]
    assert finish(register.start_import(2)).returncode == 0
    assert register.editions() == [[2, SHIPS]]


def test_a_large_first_import_that_is_killed_or_acknowledged_leaves_the_indexes_whole(register):
    """It takes a way of its own: the indexes are built last, and the rows bypass the WAL."""
    indexes = "SELECT indexdef FROM pg_indexes WHERE schemaname = 'hashql' ORDER BY 1"
    with Store(Workspace(register.folder)) as store, store.connect() as connection:
        before = connection.execute(indexes).fetchall()
        process = register.start_import(0, ships=30_000)
        next(line for line in process.stderr if int(line.partition("%")[0]) >= 75)
        kill("PostgreSQL", process, register)
    assert register.editions() in ([], [[0, 30_000]])
    with Store(Workspace(register.folder)):
        assert finish(register.start_import(1, ships=30_000)).returncode == 0
        kill_servers(register.folder)
    assert register.editions() == [[1, 30_000]]
    with Store(Workspace(register.folder)) as store, store.connect() as connection:
        assert connection.execute(indexes).fetchall() == before
