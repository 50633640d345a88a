"""Each format, read back by code that is not ours, or by importing it."""

import csv
import io
import json
import zipfile
from collections import Counter
from pathlib import Path, PurePosixPath
from random import Random

import networkx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compiler.temporal.instants import parse_instant
from studio.engine.excerpt import Excerpt
from studio.engine.threads import AbandonedError
from studio.errors import StudioError
from studio.files import ArchivedFile
from studio.formats.exporter import WRITERS
from studio.formats.import_options import ImportOptions
from studio.formats.rows_csv import csv_lines
from studio.formats.sources import open_sources
from studio.formats.tables.cells import cell_for
from studio.formats.tables.survey import Survey
from studio.formats.tables.values import PropertyReader
from tests.support import naive
from tests.support.graphs import Graph
from tests.support.ontologies import HARBOUR, entity_type, link_type, to

EVERYTHING = "match (e) return e"
LABEL = '=<b a="1">&\'\x08'
AWKWARD = [
    ["id", "type", "name", "tag", "code", "contact", "metadata"],
    ["-a", "Vessel", LABEL, '["x", "=y"]', "708663653625634816", "", ""],
    ["b", "Vessel", "'t Hooft", "[]", '\'"7"', "", ""],
    [
        "c",
        "Port",
        '\'" two\\r\\nlines "',
        "",
        "",
        '{"email": "e", "contact": {"email": "f"}}',
        '\'""',
    ],
]


@pytest.fixture
def export(tmp_path):
    def write(graph, suffix, query=EVERYTHING, **axes):
        path = tmp_path / f"out{suffix}"
        WRITERS[suffix](Excerpt.of(graph.result(query, **axes, with_subgraph=True)), path)
        return path

    return write


@pytest.fixture
def awkward(graph):
    csv.writer(text := io.StringIO()).writerows(AWKWARD)
    graph.load(ontology_json=HARBOUR, all_csv=text.getvalue())
    return graph


@pytest.fixture
def copy_of(new_database):
    def imported(path):
        (copy := Graph(new_database())).import_paths(path)
        return copy

    return imported


def random_versions(graph, seed):
    versions = naive.random_graph(Random(seed))
    graph.load(ontology_json=naive.ONTOLOGY, all_csv=naive.as_csv(versions))
    return versions


@pytest.mark.parametrize(
    ("seed", "axes"),
    [
        *enumerate(
            {"decision": decision, "transaction": transaction}
            for decision, transaction in [
                ("..", "now"),
                ("2003..2006", "2004"),
                ("2004", ".."),
                ("2005", "2003..2090"),
                ("2003", "2005"),
                ("now", "now"),
            ]
        )
    ],
)
def test_a_zip_imports_again_to_the_same_answers(graph, export, copy_of, seed, axes):
    random_versions(graph, seed)
    for query in (
        EVERYTHING,
        "match (a) -[l]-> (b) return (a, l, b)",
        "match (a: Thing) where !exists(match (a) -[:Knot]-> ()) return a",
    ):
        copy = copy_of(export(graph, ".zip", query, **axes))
        ours, theirs = (
            Counter((naive.tagged(value), during) for value, during in each.timed(query, **axes))
            for each in (graph, copy)
        )
        assert ours == theirs
        assert ours or query != EVERYTHING


def test_awkward_values_come_back_unchanged_and_are_no_formulas(awkward, export, copy_of):
    path = export(awkward, ".zip")
    assert [each["properties"] for each in copy_of(path).values(EVERYTHING)] == [
        {"name": LABEL, "tag": ["x", "=y"], "code": 708663653625634816},
        {"name": "'t Hooft", "tag": [], "code": "7"},
        {
            "name": " two\r\nlines ",
            "contact": {"email": "e", "contact": {"email": "f"}},
            "metadata": "",
        },
    ]
    with zipfile.ZipFile(path) as archive:
        rows = csv.reader(io.StringIO(archive.read("vessel.csv").decode("utf-8-sig")))
    assert [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))] == []
    assert str(awkward.import_paths(path)).startswith("Nothing new")


@given(
    st.text(st.sampled_from(" \r\n\t'\"=-[{1.a\\\x08"), max_size=5)
    | st.sampled_from(["null", "true", "#NULL!", "[1]", None, True, -1, [1], {"a": "="}])
    | st.sampled_from(["3/4/2020", "2020-01-01 10:00", "e\u0301", "n/a", "1,5", ['"']]),
    st.sets(st.sampled_from(["number", "boolean", "null", "array", "object"])),
)
def test_any_value_survives_a_cell(value, others):
    own = {bool: "boolean", int: "number", list: "array", dict: "object", type(None): "null"}
    kinds = {"string", own.get(type(value), "string"), *others}
    text = csv_lines([["id", "value"], ["a", cell_for(value, kinds)]])
    file = ArchivedFile(Path("x.zip"), PurePosixPath("x.csv"), text.encode())
    [table] = open_sources([file], ImportOptions(), lambda _: None).tables
    reader = PropertyReader(Survey(table, lambda _: None), "x", 1, kinds, (), lambda same: same)
    assert repr([*reader.read(next(table.chunks()).columns[1])]) == repr([value])


def test_a_zip_imports_without_the_links_that_its_types_require(graph, export, copy_of):
    ontology = [entity_type("Boat", links={"Tows": to(minItems=1)}), link_type("Tows")]
    graph.load(ontology_json=ontology, boat_csv="id\na\n", tows_csv="source,target\na,a\n")
    query = "match (b: Boat) return b"
    assert copy_of(export(graph, ".zip", query)).values(query) == graph.values(query)


def test_a_broken_or_swollen_zip_is_refused(graph, tmp_path):
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", b"0" * 70 * 2**20)
    (tmp_path / "cut.zip").write_bytes((tmp_path / "big.zip").read_bytes()[:500])
    for name, cause in (("big.zip", "would unpack to 70 MB"), ("cut.zip", "not a whole zip")):
        with pytest.raises(StudioError, match=f"{name}: .*{cause}"):
            graph.import_paths(tmp_path / name)


@pytest.mark.parametrize("seed", range(3))
def test_gexf_has_each_value_while_it_holds(graph, export, seed):
    versions = random_versions(graph, seed)
    read = networkx.MultiDiGraph(networkx.read_gexf(export(graph, ".gexf", decision="..")))
    data = dict(read.nodes(data=True))
    data |= {each.get("id", key): each for *_, key, each in read.edges(keys=True, data=True)}
    for year in naive.YEARS:
        day = f"{year}-06-01"
        words = {
            id_: word
            for id_, each in data.items()
            for word, start, end in each.get("word", ())
            if (start == "None" or start <= day) and day < end
        }
        world = naive.world_at(versions, decision=year, transaction=2020)
        assert words == {id_: v.cells["word"] for id_, v in world.items() if v.cells["word"]}


def test_gexf_has_spells_and_awkward_values(awkward, export):
    awkward.load(pilot_csv="id,name,valid_from,valid_to\np,P,1953-07-04,2001-01-01T12:00Z\n")
    nodes = networkx.read_gexf(export(awkward, ".gexf", decision="..")).nodes
    assert nodes["p"]["spells"] == [("1953-07-04", "2001-01-01T12:00:00Z")]
    nodes = networkx.read_gexf(export(awkward, ".gexf")).nodes
    assert nodes["-a"]["label"] == LABEL.replace("\x08", "␈")
    assert [nodes[id_]["code"] for id_ in ("-a", "b")] == ["708663653625634816", "7"]
    assert json.loads(nodes["c"]["contact"])["contact"] == {"email": "f"}
    assert (
        networkx.read_graphml(export(awkward, ".graphml")).nodes["c"]["name"] == nodes["c"]["name"]
    )
    assert nodes["c"]["name"] == " two\r\nlines "


def test_a_hash_subgraph_can_be_walked(example, export, awkward):
    query = "match (p: Person) -[t: Tenancy]-> (c) return (p.name, c.name)"
    document = json.loads(export(example, ".json", query, decision="2019").read_text())

    def step(id_, kind, is_reversed):
        edges = (edge for some in document["edges"][id_].values() for edge in some)
        wanted = (each for each in edges if (each["kind"], each["reversed"]) == (kind, is_reversed))
        return [edge["rightEndpoint"]["entityId"] for edge in wanted]

    def name(id_):
        [vertex] = document["vertices"][id_].values()
        return next(v for key, v in vertex["inner"]["properties"].items() if key.endswith("/name/"))

    found = [
        [name(root["baseId"]), name(end)]
        for root in document["roots"]
        for link in step(root["baseId"], "HAS_LEFT_ENTITY", True)
        for end in step(link, "HAS_RIGHT_ENTITY", False)
    ]
    assert sorted(found) == sorted(example.values(query, decision="2019")) != []
    text = export(awkward, ".json").read_text()
    assert json.dumps(LABEL) in text
    assert ":708663653625634816" in text


def test_a_selection_has_its_ends_and_the_links_between(graph):
    graph.load(tie_csv="id,source,target,valid_to\nx,a,b,\ny,b,c,\nz,c,d,\nold,a,b,2000\n")
    result = graph.result(EVERYTHING, "..", with_subgraph=True)
    ids = result.subgraph.ids
    excerpt = Excerpt.of(result, parse_instant("2010"), np.isin(ids, ["a", "b", "z"]))
    assert {ids[entity] for entity in excerpt.entities()} == {*"abxzcd"}


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_stopped_export_harms_no_file(example, tmp_path, suffix):
    def stop():
        raise AbandonedError

    (path := tmp_path / f"out{suffix}").write_text("old")
    excerpt = Excerpt.of(example.result(EVERYTHING, with_subgraph=True), check_in=stop)
    with pytest.raises(AbandonedError):
        WRITERS[suffix](excerpt, path)
    assert {each: each.read_text() for each in tmp_path.iterdir()} == {path: "old"}
