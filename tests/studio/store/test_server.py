"""The life of a workspace's server."""

import os
import shutil
import signal
import stat
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import psycopg
import pytest

from studio.errors import StudioError
from studio.store.server import identity
from studio.store.server.cluster import Cluster
from studio.store.server.relocation import with_path
from studio.store.store import Store
from studio.store.workspace import Workspace
from tests.support.graphs import ROOT
from tests.support.processes import eventually, finish, servers, start

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="it is about running as root")
HOLD_OPEN = """
import pathlib, sys, time
from studio.store.store import Store
from studio.store.workspace import Workspace
Store(Workspace(pathlib.Path(sys.argv[1])))
print("open", flush=True)
time.sleep(100)
"""


@pytest.fixture
def workspace(tmp_path):
    """Below a private folder, as in root's home."""
    (tmp_path / "private").mkdir(mode=0o700)
    yield Workspace(tmp_path / "private" / "workspace")
    assert servers(tmp_path) == []


def ask(store, statement):
    with store.connect() as connection:
        return connection.execute(statement).fetchone()[0]


def remember(store):
    with store.connect() as connection:
        connection.execute("CREATE TABLE kept AS SELECT 42 AS answer")


def postmaster(workspace):
    return int((workspace.server_folder / "data" / "postmaster.pid").read_text().split()[0])


def test_the_last_to_leave_stops_the_server_and_only_the_owner_can_reach_it(workspace):
    with Store(workspace) as first:
        with Store(workspace) as second:
            remember(second)
        assert ask(first, "SELECT answer FROM kept") == 42
        assert ask(first, "SHOW listen_addresses") == ""
        sockets = Path(ask(first, "SHOW unix_socket_directories"))
        for folder in (sockets, workspace.server_folder, workspace.folder.parent):
            assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    assert servers(workspace.folder) == []
    assert not sockets.exists()


def test_several_can_make_a_first_start_at_once(workspace):
    with ThreadPoolExecutor() as pool:
        stores = list(pool.map(Store, [workspace] * 4))
    assert len({ask(store, "SELECT pg_postmaster_start_time()") for store in stores}) == 1
    for store in stores:
        store.close()


def test_a_server_left_by_a_crash_is_adopted_and_then_stopped(workspace):
    command = [sys.executable, "-c", HOLD_OPEN, workspace.folder]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as crashing:
        assert crashing.stdout.readline() == b"open\n"
        crashing.kill()
    left = postmaster(workspace)
    with Store(workspace):
        assert postmaster(workspace) == left


def test_a_killed_server_restarts_with_its_data_even_if_a_backend_lingers(workspace):
    with Store(workspace) as store, store.connect() as busy:
        remember(store)
        busy.pgconn.send_query(b"DO $$ BEGIN LOOP END LOOP; END $$")
        eventually(lambda: ask(store, "SELECT count(*) FROM pg_stat_activity WHERE query ^@ 'DO'"))
        os.kill(postmaster(workspace), signal.SIGKILL)
        assert ask(store, "SELECT answer FROM kept") == 42


def test_a_server_whose_socket_was_tidied_away_restarts(workspace):
    with Store(workspace) as store:
        remember(store)
        shutil.rmtree(ask(store, "SHOW unix_socket_directories"))
        assert ask(store, "SELECT answer FROM kept") == 42


def test_a_copy_of_a_running_workspace_gets_its_own_server(workspace):
    copy = Workspace(workspace.folder.with_name("copy"))
    with Store(workspace) as original:
        ask(original, "SELECT pg_switch_wal()")
        shutil.copytree(workspace.folder, copy.folder)
        before = postmaster(workspace)
        with Store(copy) as store:
            remember(store)
        assert ask(original, "SELECT to_regclass('kept')") is None
        assert postmaster(workspace) == before


def test_an_awkward_path_and_other_servers_settings_do_no_harm(workspace, monkeypatch):
    awkward = Workspace(workspace.folder / ("Straße 'a' \"b\" $HOME `c` " + "x" * 180))
    settings = {"PGHOST": "/nowhere", "PGPORT": "1", "PGUSER": "x", "PGSSLMODE": "require"}
    for name, value in (settings | {"PGOPTIONS": "-c nonsense=1", "PGDATA": "/nowhere"}).items():
        monkeypatch.setenv(name, value)
    with Store(awkward) as store:
        assert store.is_empty()


def test_over_tcp_the_generated_password_is_needed(workspace):
    workspace.server_folder.mkdir(mode=0o700, parents=True)
    cluster = Cluster(workspace.server_folder, use_tcp=True)
    parameters = cluster.ensure_running()
    try:
        assert parameters["host"] == "127.0.0.1"
        psycopg.connect(**parameters).close()
        with pytest.raises(psycopg.OperationalError, match="password authentication failed"):
            psycopg.connect(**{**parameters, "password": "guess"})
    finally:
        cluster.stop()


@as_root
def test_root_without_user_namespaces_runs_it_as_nobody(workspace, monkeypatch):
    if not identity._works("capability"):
        pytest.skip("this system does not let root pass on a capability")
    with Store(workspace) as store:
        remember(store)
    monkeypatch.setattr(identity, "_works", lambda method: method == "capability")
    for each in (workspace, Workspace(workspace.folder.with_name("new"))):
        with Store(each) as store:
            assert {process.info["uids"].real for process in servers(each.folder)} == {65534}
            assert (ask(store, "SELECT to_regclass('kept')") is None) == (each != workspace)
    assert stat.S_IMODE(workspace.folder.parent.stat().st_mode) == 0o700


@as_root
def test_root_with_no_way_to_another_identity_is_told_what_to_do(workspace, monkeypatch):
    monkeypatch.setattr(identity, "_works", lambda method: False)
    with pytest.raises(StudioError, match=r"ordinary user.*--db"):
        Store(workspace)


@as_root
def test_another_local_user_can_neither_connect_nor_read():
    """The workspace lies where anyone can look, so only its own permissions protect it."""
    with tempfile.TemporaryDirectory(dir="/tmp") as shared:
        Path(shared).chmod(0o755)
        with Store(workspace := Workspace(Path(shared))) as store:
            sockets = ask(store, "SHOW unix_socket_directories")
            listeners = psutil.Process(postmaster(workspace)).net_connections("inet")
            attempts = [
                f"exec 3<'{workspace.server_folder}/password'",
                f"exec 3<'{workspace.server_folder}/data/PG_VERSION'",
                f"psql -U hashql -l -h {sockets}" if shutil.which("psql") else f"ls {sockets}",
            ]
            for attempt in attempts:
                tried = subprocess.run(
                    attempt,
                    shell=True,
                    user=54321,
                    group=54321,
                    cwd="/",
                    capture_output=True,
                    text=True,
                    env={"PATH": "/usr/bin:/bin", "LC_ALL": "C"},
                )
                assert "Permission denied" in tried.stderr, attempt
    assert listeners == []


@as_root
def test_an_ordinary_user(workspace):
    """Root's test run becomes one in the way that the server does."""
    method = next(filter(identity._works, ["namespace", "capability"]))
    query = ("run", "--workspace", workspace.folder, "-e", "match (a) return a")
    finished = finish(start(*query, prefix=identity._prefix(method, 65534)))
    assert (finished.returncode, finished.stderr) == (0, "0 rows\n")


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("workspace", "it is not a folder"),
        ("workspace/workspace.json", "is damaged"),
        ("workspace/postgres/notes", "is not a workspace"),
    ],
)
def test_what_is_no_workspace_is_refused_and_left_alone(workspace, file, cause):
    path = workspace.folder.parent / file
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("mine")
    before = sorted(workspace.folder.parent.rglob("*"))
    with pytest.raises(StudioError, match=cause):
        Store(workspace)
    assert (sorted(workspace.folder.parent.rglob("*")), path.read_text()) == (before, "mine")


def test_a_bundles_programs_learn_its_path_and_keep_their_length():
    program = b"code\0/built/share" + b"\0" * 30 + b"see /built\0"
    moved = with_path(program, b"/built", Path("/opt/my bundle"))
    assert moved == b"code\0/opt/my bundle/share".ljust(47, b"\0") + b"see /built\0"
    with pytest.raises(StudioError, match="too long"):
        with_path(program, b"/built", Path("/" + "a" * 35))
