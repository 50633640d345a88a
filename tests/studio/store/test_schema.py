import json
import socket
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from studio.errors import StudioError
from studio.store.schema import MIGRATIONS, migrate
from studio.store.store import Server, Store
from studio.store.workspace import Workspace


def migrate_with(graph, folder, *scripts):
    later = [folder / f"{9000 + number}_later.sql" for number in range(len(scripts))]
    for path, script in zip(later, scripts, strict=True):
        path.write_text(script)
    with psycopg.connect(graph.url, autocommit=True) as connection:
        migrate(connection, "it", [*MIGRATIONS, *later])


def test_migrations_are_numbered_without_gaps():
    assert [int(path.name[:4]) for path in MIGRATIONS] == list(range(1, len(MIGRATIONS) + 1))


def test_only_new_migrations_run_and_the_data_stays(graph, tmp_path):
    graph.load(person_csv="id\nada\n")
    for _ in range(2):
        migrate_with(graph, tmp_path, "ALTER TABLE hashql.entities ADD note text DEFAULT '5%'")
    assert graph.sql("SELECT name, note FROM hashql.entities") == [("ada", "5%")]


def test_a_failing_migration_undoes_those_before_it(graph, tmp_path):
    before = graph.dump()
    with pytest.raises(psycopg.errors.SyntaxError):
        migrate_with(graph, tmp_path, "DROP TABLE hashql.versions", "nonsense")
    assert graph.dump() == before


def test_several_can_create_the_schema_at_once(graph):
    with ThreadPoolExecutor() as pool:
        assert all(store.is_empty() for store in pool.map(Store, [graph.location] * 6))


def test_a_database_of_a_newer_release_is_refused(graph, tmp_path):
    migrate_with(graph, tmp_path, "SELECT 1")
    with pytest.raises(StudioError, match="newer release"):
        Store(graph.location)
    assert graph.sql("SELECT count(*) FROM hashql.migrations") == [(len(MIGRATIONS) + 1,)]


def test_a_workspace_of_a_newer_release_is_refused_untouched(tmp_path):
    def state():
        return {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}

    workspace = Workspace(tmp_path / "workspace")
    Store(workspace).close()
    (workspace.folder / "workspace.json").write_text(json.dumps({"format": len(MIGRATIONS) + 1}))
    before = state()
    with pytest.raises(StudioError, match="newer release"):
        Store(workspace)
    assert state() == before


def test_a_database_of_the_first_format_opens_and_takes_writes(graph):
    with psycopg.connect(graph.url, autocommit=True) as connection:
        migrate(connection, "it", MIGRATIONS[:1])
        connection.execute("INSERT INTO hashql.transactions VALUES ('2020-01-01Z', 'Import a')")
    graph.load(person_csv="id\nada\n")
    assert graph.sql("SELECT description, author = '' FROM hashql.transactions ORDER BY time") == [
        ("Import a", True),
        ("Import person.csv", False),
    ]


def test_a_database_in_another_encoding_is_refused(new_database):
    with pytest.raises(StudioError, match="LATIN1; UTF8 is needed"):
        Store(Server(new_database("TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'")))


def test_a_server_that_does_not_answer_is_given_up_on_and_the_password_is_not_shown():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(
            StudioError, match=f"cannot connect to .* at {address}: .*timeout"
        ) as failure:
            Store(Server(f"postgresql://me:secret@{address}/graph?connect_timeout=2"))
    assert "secret" not in str(failure.value)


def test_a_malformed_url_is_not_repeated():
    with pytest.raises(StudioError, match="must look like") as failure:
        Store(Server("postgres:me:secret@host"))
    assert "secret" not in str(failure.value)
