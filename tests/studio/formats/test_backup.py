"""A restored graph is the same graph, history and all."""

import json
import random
import re
from zipfile import ZipFile

import pytest

from studio.cli.main import execute
from tests.support.graphs import Graph
from tests.support.ontologies import HARBOUR

EVERYTHING = "entities() |> map(e -> (e, e.id, e.metadata))"
STORED = """
    SELECT name, versions.source, types, decision_time::text, transaction_time::text,
           (SELECT jsonb_object_agg(url, value)::text FROM jsonb_each(properties)
            JOIN hashql.property_keys ON id::text = key)
    FROM hashql.versions JOIN hashql.entities ON entities.id = entity
    JOIN hashql.type_sets ON type_sets.id = type_set ORDER BY entity, 4, 5"""


@pytest.fixture
def backed_up(graph, tmp_path):
    graph.load(
        ontology_json=HARBOUR,
        a_links_csv='id,type,source,target\ng,Guided By,d,ghost\nd,Docks At,"a\t""\\\n🏠",p\n',
        vessel_csv='id,name,length,valid_to\n"a\t""\\\n🏠",\\N\u2028,1.10000000000000000000000001,9999-12-31\n',
        port_csv='id,type,name,contact\np,Port,P,"{""email"": ""x""}"\nghost,(none),,\n',
    )
    graph.load(port_csv="id,name,valid_from\np,Q,0001-01-01T00:00:00.000001Z\n")
    assert execute(["backup", str(tmp_path / "b.zip"), "--db", graph.url]) == 0
    return tmp_path / "b.zip"


def assert_same(one, other):
    assert one.sql(STORED) == other.sql(STORED) != []
    for table in ("transactions", "ontology", "entities", "property_keys", "origins"):
        assert one.dump()[table] == other.dump()[table], table
    for axes in ({"decision": ".."}, {"decision": "2019", "transaction": ".."}):
        assert one.timed(EVERYTHING, **axes) == other.timed(EVERYTHING, **axes)


def test_awkward_values_and_corrections_come_back_and_writing_goes_on(
    graph, backed_up, new_database, tmp_path
):
    copy = Graph(new_database(), tmp_path / "copy")
    assert execute(["restore", str(backed_up), "--db", copy.url]) == 0
    assert_same(graph, copy)
    assert copy.load(port_csv="id,name\np,R\nnew,S\n").written.corrected == 2
    assert copy.values("match (p: Port) return p.name") == ["R", "S"]


def test_the_examples_recorded_history_comes_back(example, new_database, tmp_path, capsys):
    copy, file = Graph(new_database()), str(tmp_path / "b.zip")
    assert (
        execute(["backup", file, "--db", example.url])
        == execute(["restore", file, "--db", copy.url])
        == 0
    )
    assert_same(example, copy)
    assert execute(["restore", file, "--db", copy.url]) == 1
    assert "is not empty" in capsys.readouterr().err


def test_a_backup_of_the_first_format_restores(graph, backed_up, new_database):
    with ZipFile(backed_up) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"]) | {"format": 1}
    del manifest["origins"]
    with ZipFile(backed_up, "w") as archive:
        for name, text in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, re.sub(r',"(origin":\d+|author":".*?")', "", text))
    copy = Graph(new_database())
    assert execute(["restore", str(backed_up), "--db", copy.url]) == 0
    assert copy.sql(STORED) == graph.sql(STORED)
    assert copy.sql("SELECT DISTINCT author FROM hashql.transactions") == [("",)]


def test_a_workspace_that_is_not_there_gives_no_backup(tmp_path, capsys):
    for options in ([], ["--workspace", str(tmp_path / "typo")]):
        assert execute(["backup", str(tmp_path / "b.zip"), *options]) == 1
        assert "there is no workspace in" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_a_backup_that_does_not_fit_together_restores_nothing(backed_up, new_database, capsys):
    with ZipFile(backed_up) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    copy, lines = Graph(new_database()), members["versions.jsonl"].split("\n")
    g, d = (next(n for n, line in enumerate(lines) if f'"id":"{id_}"' in line) for id_ in "gd")
    first, second = f"{lines[g]}\n", f"{lines[d]}\n"
    for name, old, new, message in (
        ("manifest.json", '"format": 2', '"format": 3', "written by a newer release"),
        ("manifest.json", "{", "[", "manifest.json: "),
        ("versions.jsonl", first, "", "versions.jsonl: it has 5 lines, but the manifest says 6"),
        ("versions.jsonl", second, first, "versions.jsonl: two versions of `g` overlap"),
        (
            "versions.jsonl",
            '"id":"d"',
            '"id":"e"',
            f"versions.jsonl:{d + 1}: no entity has the id `e`",
        ),
        ("versions.jsonl", '"decision":[null', '"decision":["soon"', "versions.jsonl:1: `soon`"),
        (
            "versions.jsonl",
            first,
            first.replace('"transaction":["2', '"transaction":["3'),
            "later than the last transaction",
        ),
        ("versions.jsonl", "guided-by", "towed-by", f"versions.jsonl:{g + 1}: its types"),
        ("entities.jsonl", '"target":"p"', '"target":"q"', "an end of the link `d`"),
        ("ontology.jsonl", '"title"', '"name"', "ontology.jsonl:1: "),
    ):
        assert old in members[name]
        with ZipFile(backed_up, "w") as archive:
            for each, text in members.items():
                archive.writestr(each, text.replace(old, new, 1) if each == name else text)
        assert execute(["restore", str(backed_up), "--db", copy.url]) == 1
        assert message in capsys.readouterr().err
        assert not any(copy.dump().values())


def test_damage_anywhere_is_refused_or_harmless(graph, backed_up, new_database):
    whole, chance, copy = backed_up.read_bytes(), random.Random(0), Graph(new_database())
    for _ in range(40):
        place = chance.randrange(len(whole))
        flipped = (
            whole[:place] + bytes([whole[place] ^ 1 << chance.randrange(8)]) + whole[place + 1 :]
        )
        backed_up.write_bytes(chance.choice([whole[:place], flipped, flipped]))
        if execute(["restore", str(backed_up), "--db", copy.url]) == 0:
            assert copy.sql(STORED) == graph.sql(STORED)
            copy = Graph(new_database())
        assert not any(copy.dump().values())
