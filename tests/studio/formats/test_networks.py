"""GraphML and GEXF, from networkx, from Gephi's layout, and from our own export."""

from decimal import Decimal

import networkx
import pytest

from studio.cli.main import execute
from studio.errors import ImportRefusedError
from tests.support.graphs import Graph

DYNAMIC = """<?xml version="1.0" encoding="ISO-8859-1"?>
<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph mode="dynamic" timeformat="date" defaultedgetype="directed">
  <attributes class="node" mode="dynamic">
    <attribute id="0" title="size" type="integer"><default>1</default></attribute>
    <attribute id="1" title="source" type="liststring"/>
  </attributes>
  <nodes>
    <node id="0" label="Jörg" start="2009-01-01" end="2009-12-31"><attvalues>
      <attvalue for="0" value="2" start="2009-03-01" endopen="2009-04-01"/>
      <attvalue for="1" value="[a, b]"/>
    </attvalues></node>
    <node id="1" label="Bo"><spells><spell end="2001-01-01"/><spell start="2009-01-01"/></spells></node>
  </nodes>
  <edges><edge id="0" source="0" target="1" weight="2.5" start="2009-06-01"/></edges>
</graph></gexf>"""  # noqa: E501


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_what_networkx_writes(graph, tmp_path, suffix):
    made = networkx.MultiDiGraph(networkx.gnm_random_graph(12, 30, seed=1, directed=True))
    made.add_edges_from([(0, 1), (0, 1), (2, 2)])
    for node, values in made.nodes(data=True):
        values.update(code=f"0{node}", rank=node, odd=bool(node % 2), type="AB"[node % 2])
    for number, (_, _, values) in enumerate(made.edges(data=True)):
        values["weight"] = number / 4
    getattr(networkx, f"write_{suffix}")(made, path := tmp_path / f"g.{suffix}")
    graph.import_paths(path)
    found = graph.values("match (a) -[e: Edge]-> (b) return (a.rank, b.rank, e.weight)")
    assert sorted(found) == sorted(map(list, made.edges(data="weight")))
    assert graph.values("match (n: B) where n.odd return n.code") == [
        f"0{n}" for n in range(1, 12, 2)
    ]
    assert graph.import_paths(path).written.time is None


def test_gexf_includes_its_ends_and_values_have_their_own_times(graph):
    graph.load(g_gexf=DYNAMIC.encode("latin-1"))
    assert graph.timed("match (n: Node) return (n.label, n.size, n.source)", decision="..") == [
        (["Jörg", 1, ["a", "b"]], "2009-01-01..2009-03-01, 2009-04-01..2010-01-01"),
        (["Jörg", 2, ["a", "b"]], "2009-03-01..2009-04-01"),
        (["Bo", 1, None], "..2001-01-02, 2009-01-01.."),
    ]
    found = graph.timed("match () -[e]-> () return e.weight", decision="..")
    assert found == [(Decimal("2.5"), "2009-06-01..2010-01-01")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('value="2"', 'value="two"', r"g.gexf:9, column `size`: `two` is not a number"),
        (
            'target="1"',
            'target="9"',
            r"g.gexf\[edges\]:14, column `target`: no entity has the id `9`",
        ),
        ("</nodes>", "", "g.gexf:15: this is not well-formed XML"),
        ('start="2009-06-01"', 'start="3"', "g.gexf:14: its times are numbers .* --time-unit"),
        ("gexf", "html", "it starts with <html>"),
    ],
)
def test_a_fault_is_told_with_its_line(graph, old, new, message):
    with pytest.raises(ImportRefusedError, match=message):
        graph.load(g_gexf=DYNAMIC.replace(old, new).encode("latin-1"))


def test_yeds_labels_and_groups(graph):
    graph.load(
        g_graphml="""<graphml xmlns:y="y"><key id="d" for="node" yfiles.type="nodegraphics"/><graph>
        <node id="n0"><data key="d"><y:Group><y:NodeLabel>Team</y:NodeLabel></y:Group></data>
          <graph><node id="n1"><data key="d"><y:NodeLabel>Ann</y:NodeLabel></data></node></graph>
        </node></graph></graphml>"""
    )
    assert graph.values("match (a) -[:PartOf]-> (b) return (a.label, b.label)") == [["Ann", "Team"]]


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "json"])
def test_an_export_comes_back_with_its_links_of_links_and_intervals(
    example, new_database, tmp_path, suffix
):
    text = "match (p: Person) -[t: Tenancy]-> (c), (t) -[o: Occupancy]-> (h)"
    text += " return (p.id.entity_id, h.address)"
    path, copy = tmp_path / f"out.{suffix}", Graph(new_database())
    assert (
        execute(["export", "-e", text, "--db", example.url, "--decision", "..", "-o", str(path)])
        == 0
    )
    copy.import_paths(path)
    assert sorted(copy.timed(text, decision=".."), key=str) == sorted(
        example.timed(text, decision=".."), key=str
    )
