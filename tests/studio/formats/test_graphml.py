import json
from random import Random

import networkx
import pytest

from compiler.temporal.instants import parse_instant
from studio.engine.excerpt import Excerpt
from studio.errors import StudioError
from studio.files import replacing
from studio.formats.graphml import write_graphml
from tests.support import naive
from tests.support.ontologies import HARBOUR

TENANTS = """
    match (p: Person) -[t: Tenancy]-> (c: Company), (t) -[:Occupancy]-> (h: Property)
    where h.address == "Musterstraße 12" return (p.name, c.name, t.rent)
"""


def exported(graph, folder, query, instant=None, **axes):
    result = graph.result(query, **axes, with_subgraph=True)
    write_graphml(Excerpt.of(result, instant), folder / "out.graphml")
    return networkx.read_graphml(folder / "out.graphml", force_multigraph=True)


def test_every_t_junction_can_be_followed(example, tmp_path):
    read = exported(example, tmp_path, TENANTS, parse_instant("2019-06"), decision="..")
    found = []
    for node, data in read.nodes(data=True):
        if data["kind"] == "link":
            [(tenant, _, first)] = read.in_edges(node, data=True)
            onward = {
                edge["kind"]: read.nodes[end] for _, end, edge in read.out_edges(node, data=True)
            }
            assert (first["kind"], onward["link"]["address"]) == ("source", "Musterstraße 12")
            found.append([read.nodes[tenant]["name"], onward["target"]["label"], data["rent"]])
    assert found
    assert sorted(found) == sorted(example.values(TENANTS, decision="2019-06"))


@pytest.mark.parametrize("seed", range(3))
def test_any_graph_can_be_rebuilt_from_the_file(graph, tmp_path, seed):
    versions = naive.random_graph(Random(seed))
    graph.load(ontology_json=naive.ONTOLOGY, all_csv=naive.as_csv(versions))
    read = exported(graph, tmp_path, "match (e) return 1", decision="..")
    ends = {node: ["", ""] for node in read}
    for start, end, key, data in read.edges(keys=True, data=True):
        if data["kind"] == "link":
            ends[key] = [start, end]
        elif data["kind"] == "source":
            ends[end][0] = start
        else:
            ends[start][1] = end
    assert ends.keys() >= {each.id for each in versions if each.transaction[1] == naive.AFTER}
    assert ends.items() <= ({each.id: list(each.ends) for each in versions}).items()


def test_awkward_values_survive(graph, tmp_path):
    graph.load(
        ontology_json=HARBOUR,
        vessel_csv='id,name,length,afloat,tag,code,decision_from\n"a<&>","<b>""&\x08",0.5,true,"[""x""]",7,2001\n'
        "b,B,3,,,seven,\n",
    )
    graph.load(
        item_csv="id,label,kind,badge,huge\nc,L,K,708663653625634816,12345678901234567890123\n"
    )
    nodes = exported(graph, tmp_path, "match (e) return e", decision="..").nodes
    assert json.loads(nodes["a<&>"].pop("during")) == [["2001-01-01T00:00:00Z", None]]
    assert nodes["a<&>"] == {
        "kind": "entity",
        "type": "Vessel",
        "label": '<b>"&␈',
        "name": '<b>"&␈',
        "length": 0.5,
        "afloat": True,
        "tag": '["x"]',
        "code": "7",
    }
    assert (nodes["c"]["kind"], nodes["c"]["property_kind"]) == ("entity", "K")
    assert (nodes["c"]["badge"], nodes["c"]["huge"]) == (
        708663653625634816,
        "12345678901234567890123",
    )


def test_a_failed_write_keeps_the_old_file_and_leaves_no_other(tmp_path):
    def run_out_of_space():
        with replacing(tmp_path / "out") as stream:
            stream.write(b"half")
            raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    with pytest.raises(StudioError, match=r"cannot write .*out: no space left"):
        run_out_of_space()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "old"}
