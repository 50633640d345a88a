import csv
import io
import json
import os
import signal

import networkx
import pytest
from PySide6.QtGui import QImage

from studio.cli import desktop
from studio.errors import StudioError
from studio.locations import EXAMPLE_GRAPH
from studio.model.theme import load_theme
from tests.support.graphs import write_files
from tests.support.processes import (
    BUSY_BACKENDS,
    ENDLESS,
    eventually,
    finish,
    is_querying,
    kill_servers,
    servers,
    start,
)

OWNER = """
    match (o) -[:Ownership]-> (h: Property) where h.address == "Musterstraße 21"
    return (owner: o.name)
"""


def test_json_has_during_only_with_a_variable_axis(hashql, example):
    run = ("run", "--db", example.url, "--format", "json", "-e", OWNER)
    status, output, messages = hashql(*run, "--decision", "2020..")
    assert (status, messages) == (0, "")
    assert json.loads(output) == {
        "rows": [
            {
                "value": {"owner": "Musterwohnen AG"},
                "during": [["2020-01-01T00:00:00Z", "2021-09-01T00:00:00Z"]],
            },
            {
                "value": {"owner": "Nordlicht Immobilien"},
                "during": [["2021-09-01T00:00:00Z", None]],
            },
        ],
        "diagnostics": [],
    }
    _, output, _ = hashql(*run, "--decision", "2022", "--transaction", "2023")
    assert json.loads(output)["rows"] == [{"value": {"owner": "Musterwohnen AG"}}]


def test_a_table(hashql, example):
    _, output, messages = hashql(
        "run", "--db", example.url, "-e", OWNER, "--decision", "2022", "--transaction", "2022.."
    )
    assert [line.split() for line in output.splitlines() if "─" not in line] == [
        ["owner", "during"],
        ["Musterwohnen", "AG", "2022-01-01..2023-02-14"],
        ["Nordlicht", "Immobilien", "2023-02-14.."],
    ]
    assert messages == "2 rows\n"


def test_text_stays_text_in_a_spreadsheet_and_a_terminal(hashql):
    query = '(a: "=1+1", b: -1, c: "x,\\"y\\"\\nz\\r", d: null, e: [1], f: "\\u001b[2J")'
    _, output, _ = hashql("run", "--format", "csv", "-e", query)
    assert list(csv.reader(io.StringIO(output)))[1][:5] == ["'=1+1", "-1", 'x,"y"\nz\r', "", "[1]"]
    assert hashql("run", "--format", "csv", "-e", '"a\\r=1"')[1] == 'value\n"a\r=1"\n'
    assert "\x1b" not in hashql("run", "-e", query)[1]


def test_check(hashql, example):
    check = ("check", "--db", example.url, "-e")
    assert hashql(*check, OWNER) == (0, "Graph<(owner: String)>\n", "")
    assert json.loads(hashql(*check, OWNER, "--format=json")[1]) == {
        "type": "Graph<(owner: String)>",
        "diagnostics": [],
    }
    status, output, messages = hashql(*check, OWNER.replace("o.name", "o.nmae"))
    assert (status, output) == (1, "")
    assert "did you mean `name`?" in messages
    assert "&lt;b&gt;" in hashql(*check, '"<b>" < 1', "--format", "html")[1]


@pytest.mark.parametrize("query", ["1 + 1", "match (a return a"])
def test_a_query_that_needs_no_graph_starts_no_database(hashql, home, query):
    hashql("run", "-e", query)
    assert not home.exists()


@pytest.mark.parametrize(
    ("arguments", "status", "code", "message"),
    [
        (["-e", "match (a"], 1, "syntax::unexpected-token", "expected"),
        (["missing.hql"], 1, "file::unreadable", "cannot read missing.hql: no such file"),
        (["."], 1, "file::unreadable", "is a directory"),
        (
            ["-e", "match (a) return a", "--db", "host=/nowhere"],
            1,
            "store::unreachable",
            "cannot connect",
        ),
        ([], 2, "usage", "FILE or with -e"),
        (["a.hql", "-e", "1"], 2, "usage", "not both"),
        (["-e", "1", "--decision", "soon"], 2, "usage", "`soon` is not a time"),
        (["-e", "1", "--decision", "2020..2019"], 2, "usage", "is empty"),
        (["-e", "1", "--decision", "..", "--transaction", ".."], 2, "usage", "only one axis"),
        (["-e", "1", "--db", "x", "--workspace", "y"], 2, "usage", "only one of"),
    ],
)
def test_a_failure_is_one_json_object_too(hashql, arguments, status, code, message):
    actual, output, _ = hashql("run", "--format", "json", *arguments)
    [diagnostic] = json.loads(output)["diagnostics"]
    assert (actual, diagnostic["code"], json.loads(output)["rows"]) == (status, code, [])
    assert message in diagnostic["message"]
    assert diagnostic.keys() >= {"severity", "line", "column"}


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["improt", "x"], 2, "No such command"),
        (["--db", "x", "run"], 2, "options follow the command"),
        (["import", "missing.csv"], 1, "cannot read missing.csv"),
        (["import", __file__], 1, "only `.csv`"),
        (
            ["export", "-e", "1", "-o", "a.gif"],
            2,
            ".graphml, .gexf, .json, .zip, .png, .svg or .pdf",
        ),
        (["export", "-e", "1", "-o", "/nowhere/a.graphml"], 1, "there is no folder /nowhere"),
    ],
)
def test_other_mistakes(hashql, home, arguments, status, message):
    actual, output, messages = hashql(*arguments)
    assert (actual, output) == (status, "")
    assert message in messages
    assert not home.exists()


def test_commands_read_the_example_until_something_is_imported(hashql, tmp_path, home):
    people = ("run", "--format", "csv", "-e", "match (p: Person) return p.name")
    assert hashql("import", write_files(tmp_path / "bad", {"person_csv": "id\na\na\n"}))[0] == 1
    _, output, messages = hashql(*people)
    assert "Erika Mustermann" in output
    assert "using the example graph" in messages

    status, output, messages = hashql(
        "import", write_files(tmp_path / "own", {"person_csv": "id,name\na,Ada\n"})
    )
    assert (status, messages.splitlines()[-1]) == (0, "100% Saving")
    assert "Person: name (text)" in output
    assert hashql(*people)[1].split() == ["value", "Ada"]
    assert "Erika Mustermann" in hashql(*people, "--example")[1]
    assert servers(home) == []


def test_export_of_a_selection(example, hashql, tmp_path):
    arguments = ("export", "--db", example.url, "-e", OWNER, "-o", str(tmp_path / "part.gexf"))
    [owner, *_] = example.result(OWNER, with_subgraph=True).subgraph.ids
    assert hashql(*arguments, "--select", owner)[0] == 0
    status, _, messages = hashql(*arguments, "--select", "nobody")
    assert (status, "no entity with the id `nobody`" in messages) == (1, True)
    assert list(networkx.read_gexf(tmp_path / "part.gexf")) == [owner]


def test_export_needs_no_display(example, tmp_path):
    for name in ("out.graphml", "out.PNG"):
        arguments = ("export", "--db", example.url, "-e", OWNER, "-o", tmp_path / name)
        assert finish(start(*arguments, DISPLAY=None, QT_QPA_PLATFORM=None)).returncode == 0
    labels = networkx.get_node_attributes(networkx.read_graphml(tmp_path / "out.graphml"), "label")
    assert set(labels.values()) == {"Nordlicht Immobilien", "Musterstraße 21"}
    picture = QImage(str(tmp_path / "out.PNG"))
    assert picture.text("Description").startswith("True on ")
    below_legend = picture.copy(0, 100, picture.width(), 1400).scaled(400, 240)
    colours = {below_legend.pixelColor(x, y).name() for x in range(400) for y in range(240)}
    theme = load_theme("light")
    assert colours >= {theme.entities[0], theme.entities[2], theme.base}


@pytest.mark.parametrize(
    ("display", "cause"), [(None, "there is no display"), ("nonsense", "does not answer")]
)
def test_without_a_display_the_commands_that_need_none_are_named(
    display, cause, monkeypatch, hashql
):
    monkeypatch.delenv("QT_QPA_PLATFORM")
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.delenv("DISPLAY", raising=False)
    if display:
        monkeypatch.setenv("DISPLAY", display)
    status, _, messages = hashql()
    assert status == 1
    assert cause in messages
    assert all(f"hashql {command}" in messages for command in ("import", "run", "check", "export"))


@pytest.mark.parametrize("may_install", ["0", "1"])
def test_a_missing_library_is_installed_or_named_with_its_command(
    tmp_path, monkeypatch, may_install
):
    """The package manager here is a script that only notes its arguments."""
    (tmp_path / "apt-get").write_text(f'#!/bin/sh\necho "$@" >> {tmp_path}/calls\n')
    (tmp_path / "apt-get").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HASHQL_INSTALL_LIBRARIES", may_install)
    monkeypatch.setitem(desktop._PACKAGES, "libabsent.so.1", ("libabsent1", "absent"))
    with pytest.raises(
        StudioError, match=r"apt-get install -y --no-install-recommends libabsent1$"
    ):
        desktop.require_libraries(["libGL.so.1", "libabsent.so.1"])
    assert (tmp_path / "calls").exists() == (may_install == "1" and os.geteuid() == 0)


@pytest.mark.parametrize(
    ("stop", "on_ctrl_c"),
    [
        (signal.SIGINT, signal.SIG_DFL),
        (signal.SIGTERM, signal.SIG_DFL),
        (signal.SIGTERM, signal.SIG_IGN),
    ],
)
def test_an_interrupted_query_stops_on_the_server(example, stop, on_ctrl_c):
    process = start("run", "--db", example.url, "-e", ENDLESS, on_ctrl_c=on_ctrl_c)
    eventually(lambda: example.sql(BUSY_BACKENDS))
    process.send_signal(stop)
    assert finish(process).returncode == 130
    assert example.sql(BUSY_BACKENDS) == []


def test_a_server_that_dies_in_mid_query(tmp_path):
    workspace = ("--workspace", tmp_path / "workspace")
    assert finish(start("import", EXAMPLE_GRAPH, *workspace)).returncode == 0
    process = start("run", "--format", "json", "-e", ENDLESS, *workspace)
    eventually(lambda: is_querying(tmp_path))
    kill_servers(tmp_path)
    finished = finish(process)
    assert finished.returncode == 1
    assert json.loads(finished.stdout)["diagnostics"][0]["code"] == "store::connection-lost"
    assert "Nordlicht" in finish(start("run", "-e", OWNER, *workspace)).stdout
    assert servers(tmp_path) == []


def test_the_window_stops_its_server_when_it_is_told_to_end(home):
    process = start()
    eventually(lambda: list(home.glob("example-*/filling.lock")))
    process.terminate()
    assert finish(process).returncode == 0
    assert servers(home) == []


def test_a_reader_that_leaves_early_is_no_error(example):
    process = start("run", "--db", example.url, "-e", "match (a), (b: Person) return (a, b)")
    process.stdout.close()
    assert process.stderr.read() == ""
    process.stderr.close()
    process.wait()
