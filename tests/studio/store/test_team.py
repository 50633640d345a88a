"""A team's server: Debian's PostgreSQL, with roles, TLS, a real replica and a clock that is set."""

import asyncio
import json
import shutil
import subprocess
from contextlib import ExitStack, closing
from itertools import count
from pathlib import Path

import pytest

from compiler.temporal.instants import format_timestamp
from studio.cli.main import execute
from studio.engine.engine import Engine
from studio.errors import StudioError
from studio.store.store import Server, Store
from tests.support.graphs import Graph, question
from tests.support.processes import eventually
from tests.support.team_server import TeamServer, needs_debian

pytestmark = needs_debian
NAMES = "match (p: Person) return p.name"
FAKETIME = next(Path("/usr/lib").glob("*/faketime/libfaketime.so.1"), None)
_NUMBERS = count()


@pytest.fixture(scope="module")
def team(tmp_path_factory):
    server = TeamServer(tmp_path_factory.mktemp("team"))
    yield server
    server.stop()


def new_graph(server, folder):
    Graph(server.url()).sql(f"CREATE DATABASE {(name := f'team_{next(_NUMBERS)}')}")
    graph = Graph(server.url(name), folder)
    graph.name, graph.first = name, graph.load(person_csv="id,name\nada,Ada\n").written.time
    return graph


@pytest.fixture
def graph(team, tmp_path):
    return new_graph(team, tmp_path)


def ask(engine, **axes):
    return [row.value for row in asyncio.run(engine.run(*question(NAMES, **axes))).result.rows]


def test_a_role_that_owns_only_our_schema_needs_nothing_else(team, tmp_path):
    admin = Graph(team.url())
    admin.sql(f"CREATE ROLE editor LOGIN PASSWORD '{team.password}'")
    admin.sql("CREATE SCHEMA hashql AUTHORIZATION editor; CREATE TABLE public.versions (x int)")
    others = """
        SELECT oid FROM (SELECT oid, relnamespace AS space FROM pg_class
                         UNION ALL SELECT oid, pronamespace FROM pg_proc) AS things
        WHERE space::regnamespace::text NOT IN ('hashql', 'pg_toast') ORDER BY 1"""
    before, graph = admin.sql(others), Graph(team.url(user="editor"), tmp_path)
    graph.load(person_csv="id,name\nada,Ada\n")
    graph.write('create Person(name: "Bo")')
    assert graph.values(NAMES) == ["Ada", "Bo"]
    assert admin.sql(others) == before


@pytest.mark.parametrize("is_session_read_only", [False, True])
def test_a_read_only_role_reads_all_and_is_told_why_it_cannot_write(
    team, graph, tmp_path, is_session_read_only
):
    role = f"reader_{graph.name}"
    graph.sql(f"""
        CREATE ROLE {role} LOGIN PASSWORD '{team.password}';
        ALTER ROLE {role} SET default_transaction_read_only = {is_session_read_only};
        GRANT USAGE ON SCHEMA hashql TO {role};
        GRANT SELECT ON ALL TABLES IN SCHEMA hashql TO {role}""")
    reader = Graph(team.url(graph.name, role), tmp_path / "reader")
    assert reader.values(NAMES, transaction=format_timestamp(graph.first + 1)) == ["Ada"]
    for command in (["log"], ["backup", str(tmp_path / "b.zip")], ["explain", "-e", NAMES]):
        assert execute([*command, "--db", reader.url]) == 0
    for change in (
        lambda: reader.load(a_csv="id\na\n"),
        lambda: reader.write('create Person(name: "B")'),
    ):
        with pytest.raises(StudioError, match=f"is read-only for the role `{role}`"):
            change()


@pytest.mark.skipif(not shutil.which("openssl"), reason="it needs `openssl`")
def test_tls_is_as_libpq_is_told(team, graph, tmp_path, monkeypatch):
    def certificate(name):
        files = ("-keyout", tmp_path / f"{name}.key", "-out", tmp_path / f"{name}.crt")
        subject = ("-subj", "/CN=team", "-addext", "subjectAltName=IP:127.0.0.1")
        command = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", *subject, *files]
        subprocess.run(command, check=True, capture_output=True)
        return files[-1]

    def is_encrypted(query):
        with Store(Server(team.url(graph.name, query=query))) as store, store.connect() as link:
            return link.pgconn.ssl_in_use

    with pytest.raises(StudioError, match="does not support SSL"):
        is_encrypted("?sslmode=require")
    own, other = certificate("server"), certificate("other")
    for name in ("server.crt", "server.key"):
        shutil.copy(tmp_path / name, team.data)
        shutil.chown(team.data / name, team.data.stat().st_uid)
    graph.sql("ALTER SYSTEM SET ssl = on")
    graph.sql("SELECT pg_reload_conf()")
    eventually(lambda: is_encrypted(""))
    assert is_encrypted(f"?sslmode=verify-full&sslrootcert={own}")
    assert not is_encrypted("?sslmode=disable")
    monkeypatch.setenv("PGSSLMODE", "verify-ca")
    monkeypatch.setenv("PGSSLROOTCERT", str(other))
    with pytest.raises(StudioError, match="certificate verify failed"):
        is_encrypted("")


def test_it_reconnects_after_a_drop_and_after_a_restart(team, graph):
    with closing(Engine(lambda: Store(graph.location))) as engine:
        assert ask(engine) == ["Ada"]
        ours = "FROM pg_stat_activity WHERE application_name = 'hashql'"
        assert graph.sql(f"SELECT pg_terminate_backend(pid, 5000) {ours}") == [(True,)]
        assert ask(engine) == ["Ada"]
        team.stop()
        with pytest.raises(StudioError, match="cannot connect"):
            ask(engine)
        team.start()
        assert ask(engine) == ["Ada"]


def test_reads_spread_over_the_replicas_that_have_reached_their_time(team, graph, tmp_path, capsys):
    def reads():
        logs = (each.data / "server.log" for each in replicas)
        return [log.read_text().count("FROM hashql.versions") for log in logs]

    def served(expected, **axes):
        """Which replicas serve two such queries."""
        before = reads()
        assert [ask(engine, **axes), ask(engine, **axes)] == [expected] * 2
        return [now > earlier for earlier, now in zip(before, reads(), strict=True)]

    with ExitStack() as stack:
        replicas = []
        for name in "ab":
            replicas.append(TeamServer(tmp_path / name, "log_statement = all", primary=team))
            stack.callback(replicas[-1].stop)
        fresh, lagging = (Graph(each.url(graph.name)) for each in replicas)
        location = Server(graph.url, (fresh.location, lagging.location))
        engine = stack.enter_context(closing(Engine(lambda: Store(location))))
        assert served(["Ada"]) == [True, True]

        lagging.sql("SELECT pg_wal_replay_pause()")
        eventually(lambda: lagging.sql("SELECT pg_get_wal_replay_pause_state()") == [("paused",)])
        time = graph.write('create Person(name: "Bo")', "2000").time
        eventually(lambda: len(fresh.sql("TABLE hashql.transactions")) == 2)
        assert served(["Ada", "Bo"]) == [True, False]
        assert served(["Ada"], transaction=format_timestamp(time - 1)) == [True, True]

        replicas[0].stop()
        assert served(["Ada", "Bo"]) == [False, False]
        flags = ["--db", graph.url, "--replica", fresh.url, "--replica", lagging.url]
        assert execute(["run", "-e", NAMES, "--format", "json", *flags]) == 0
        assert len(json.loads(capsys.readouterr().out)["rows"]) == 2
        with pytest.raises(StudioError, match="read-only"):
            lagging.write('create Person(name: "Cy")')


@pytest.mark.skipif(not FAKETIME, reason="it needs Debian's `faketime`")
def test_an_answer_about_the_past_outlasts_a_clock_that_steps_back(tmp_path):
    def set_clock(day):
        (draft := tmp_path / "draft").write_text(f"@2030-01-{day} 00:00:00")
        draft.replace(clock)

    clock = tmp_path / "clock"
    set_clock(10)
    faking = {"FAKETIME_TIMESTAMP_FILE": str(clock), "FAKETIME_NO_CACHE": "1"}
    server = TeamServer(
        tmp_path / "team", LD_PRELOAD=str(FAKETIME), DONT_FAKE_MONOTONIC="1", **faking
    )
    try:
        graph = new_graph(server, tmp_path)
        set_clock(20)
        assert graph.values(NAMES, transaction="2030-01-15") == ["Ada"]
        times = [graph.first]
        for day in (12, "05"):
            set_clock(day)
            assert graph.sql("SELECT extract(day FROM now())::int") == [(int(day),)]
            times.append(graph.write(f'create Person(name: "Day {day}")', "2000").time)
            assert graph.values(NAMES, transaction="2030-01-15") == ["Ada"]
        assert times == sorted(set(times))
        assert graph.values(NAMES) == ["Ada", "Day 12", "Day 05"]
    finally:
        server.stop()
