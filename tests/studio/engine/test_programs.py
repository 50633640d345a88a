"""Programs that use the graph in ways that no single statement can answer."""

from collections import Counter
from random import Random

import pytest

from compiler.diagnostics.source import Source, Syntax
from compiler.temporal.instants import parse_instant
from compiler.values.json import to_json
from studio.engine.query import Query
from tests.support import naive
from tests.support.graphs import Graph
from tests.support.ontologies import HARBOUR, base, url

YEARS = range(naive.YEARS[0], naive.YEARS[-1] + 2)


def of(world, type_):
    return [each for each in world.values() if each.type in naive.SUBTYPES[type_]]


def sizes(versions):
    return sorted(each.value("size") for each in versions)


def leaving(world, version):
    return [tie for tie in of(world, "Tie") if tie.ends[0] == version.id and tie.ends[1] in world]


def smaller_than_some_thing(world):
    things = sizes(of(world, "Thing"))
    return [size for size in sizes(of(world, "Tie")) if any(size < each for each in things)]


def of_the_chosen_type(world):
    chosen = "Knot" if any(size > 2 for size in sizes(of(world, "Knot"))) else "Thing"
    return sizes(of(world, chosen))


PROGRAMS = {
    "length(collect(entities(Tie)))": lambda world: [len(of(world, "Tie"))],
    """let all = entities(Thing) |> map(t -> t.size) |> collect;
       if length(all) > 2 then all else []""": (
        lambda world: sizes(of(world, "Thing")) * (len(of(world, "Thing")) > 2)
    ),
    "(things: entities(Gadget) |> map(g -> 1), n: graph::tail::count(entities()))": lambda world: [
        {"things": [1] * len(of(world, "Gadget")), "n": len(world)}
    ],
    """let most = entities(Thing) |> map(t -> t.size) |> collect |> list::max;
       match (t: Tie) where t.size < most return t.size""": smaller_than_some_thing,
    "match (t: Thing) return list::sort(collect(match (t) -[tie]-> () return tie.size))": (
        lambda world: [sizes(leaving(world, each)) for each in of(world, "Thing")]
    ),
    "entities(Thing) |> flat_map(t -> match (t) -[tie]-> () return t.size + tie.size)": (
        lambda world: [
            each.value("size") + size
            for each in of(world, "Thing")
            for size in sizes(leaving(world, each))
        ]
    ),
    'entities(Tie) |> filter_map(t -> t.word) |> filter(w -> w > "B") |> map(upper)': (
        lambda world: [
            word.upper() for tie in of(world, "Tie") if (word := tie.value("word")) and word > "B"
        ]
    ),
    """(if exists(match (k: Knot) where k.size > 2) then entities(Knot) else entities(Thing))
       |> map(e -> e.size)""": of_the_chosen_type,
    """let large = fn<T: #(size: Number)>(kind: graph::Kind<T>) ->
         filter(entities(kind), e -> e.size > 1);
       map([Gadget, Knot], kind -> graph::tail::count(large(kind)))""": lambda world: [
        [sum(size > 1 for size in sizes(of(world, each))) for each in ("Gadget", "Knot")]
    ],
    """let tests = [e -> e.size > 1, e -> exists(match (e) -[]-> ())];
       entities(Thing) |> filter(t -> list::all(tests, test -> test(t))) |> map(t -> t.size)""": (
        lambda world: [
            size for t in of(world, "Thing") if (size := t.value("size")) > 1 and leaving(world, t)
        ]
    ),
}


@pytest.mark.parametrize("seed", range(3))
def test_cut_at_any_instant_a_program_gives_its_answer_at_that_instant(graph, seed):
    versions = naive.random_graph(Random(seed))
    graph.load(ontology_json=naive.ONTOLOGY, all_csv=naive.as_csv(versions))
    for text, answer in PROGRAMS.items():
        for variable, pinned in (("decision", "transaction"), ("transaction", "decision")):
            rows = graph.result(text, **{variable: "..", pinned: "2005"}).rows
            for year in YEARS:
                instant = parse_instant(str(year))
                cut = [row for row in rows if any(piece.contains(instant) for piece in row.during)]
                world = naive.world_at(versions, **{variable: year, pinned: 2005})
                found = Counter(naive.tagged(to_json(row.value)) for row in cut)
                assert found == Counter(map(naive.tagged, answer(world))), (text, variable, year)
            for row in rows:
                bounds = [bound for piece in row.during for bound in piece]
                assert bounds == sorted(set(bounds)), text


WEB, SHIP = "0a1b2c3d-0000-4000-8000-000000000001", "0a1b2c3d-0000-4000-8000-000000000002"


@pytest.fixture(scope="module")
def harbour(new_database, tmp_path_factory):
    graph = Graph(new_database(), tmp_path_factory.mktemp("harbour"))
    graph.load(
        ontology_json=HARBOUR,
        all_csv=(
            "id,type,name,seats,contact,source,target,decision_from,decision_to,transaction_from\n"
            f"{WEB}~{SHIP},Ferry,Anna,40,,,,2000,2005,2001\n"
            f"{WEB}~{SHIP},Ferry,Anna,0,,,,2005,,2006\n"
            'kiel,Port,Kiel,,"{""email"": ""k@example.org""}",,,,,2001\n'
            f"d,Docks At,,,,{WEB}~{SHIP},kiel,2003,,2006\n"
        ),
    )
    return graph


def test_ids_and_link_data(harbour):
    query = """match (f) -[d: DocksAt]-> (p)
        return (f.id.entity_id, d.link_data.right_entity_id.entity_uuid, p.link_data,
                d.link_data.left_entity_id == f.metadata.record_id.entity_id)"""
    id_ = {"web_id": WEB, "entity_uuid": SHIP, "draft_id": None}
    assert harbour.values(query) == [[id_, "kiel", None, True]]
    assert len(harbour.values("match (f: Ferry) return f.id.edition_id", decision="..")) == 2


def test_metadata(harbour):
    def milliseconds(year):
        return parse_instant(year) // 1000

    [metadata] = harbour.values("match (f: Ferry) return f.metadata")
    assert metadata["entity_type_ids"] == [{"base_url": base("Ferry"), "version": "1"}]
    assert metadata["temporal_versioning"] == {
        "decision_time": {"start": milliseconds("2005"), "end": None},
        "transaction_time": {"start": milliseconds("2006"), "end": None},
    }
    assert metadata["provenance"]["created_at_transaction_time"] == milliseconds("2001")
    assert metadata["provenance"]["created_at_decision_time"] == milliseconds("2000")


def test_properties_by_every_way(harbour):
    query = f"""
        use graph::entity::property;
        let name = (thing: #(name: String)) -> thing.name;
        match (p: Port)
        return (p.properties.name, name(p), p.properties, property(p, ["contact", "email"]),
                property(p, ["{base("Name")}"]), property(p, ["name", 0]) == None())"""
    properties = {"name": "Kiel", "contact": {"email": "k@example.org"}}
    assert harbour.values(query) == [["Kiel", "Kiel", properties, "k@example.org", "Kiel", True]]


@pytest.mark.parametrize(("depth", "found"), [(0, []), (1, ["Anna"])])
def test_a_jexpr_query_as_the_thesis_would_write_it(harbour, depth, found):
    text = f"""
    ["use", "::graph::types::ontology", "*",
    ["let", "vessel", ["VersionedUrl", {{"#struct": {{
      "base_url": ["BaseUrl", ["Url", {{"#literal": "{url("Vessel").removesuffix("v/1")}"}}]],
      "version": ["OntologyTypeVersion", {{"#literal": "1"}}]}}}}],
    ["::graph::tail::collect", ["::graph::body::filter",
      ["::graph::head::entities", ["input", "axes", "::graph::QueryTemporalAxes"]],
      ["fn", {{"#tuple": []}}, {{"#struct": {{"vertex": "_"}}}}, "_",
        ["::graph::entity::is_of_type", "vertex", {{"#literal": {depth}}}, "vessel"]]]]]]"""
    rows = harbour.values(Query(Source("query", text, Syntax.JEXPR)))
    assert [row["properties"]["name"] for row in rows] == found


def test_with_axes_of_its_own_a_query_has_each_version_whatever_the_axes_of_the_run(harbour):
    query = """
        use graph::temporal::*;
        let since_1970 = year -> date::between(date::of("1970"), date::of(year));
        let at = year -> Timestamp(round(duration::in_seconds(since_1970(year)) * 1000));
        entities(Ferry, PinnedTransactionTimeTemporalAxes(
          pinned: TransactionTime(at("{}")),
          variable: DecisionTime(
            Interval(start: UnboundedTemporalBound(), end: {}TemporalBound(at("2005")))
          ),
        )) |> map(f -> f.name)"""
    assert harbour.values(query.format(2010, "Inclusive"), decision="1900") == ["Anna", "Anna"]
    assert harbour.timed(query.format(2010, "Exclusive"), decision="1900..") == [
        ("Anna", "1900-01-01..")
    ]
    assert harbour.values(query.format(2002, "Inclusive")) == ["Anna"]


def test_a_failure_in_a_row_is_a_diagnostic_and_a_guard_prevents_it(harbour):
    with pytest.raises(AssertionError, match=r"(?s)division-by-zero.*query:1:24"):
        harbour.values("match (f: Ferry) where 80 / f.seats > 1 return f", decision="..")
    guarded = 'match (f: Ferry) where upper(f.name) != "" && f.seats != 0 return 80 / f.seats'
    assert harbour.timed(guarded, decision="..") == [(2, "2000-01-01..2005-01-01")]


def test_the_subgraph_has_the_entities_in_the_rows(harbour):
    query = "match (p: Port) return collect(match (f) -[]-> (p) return (ship: f))"
    subgraph = harbour.result(query, "..", with_subgraph=True).subgraph
    for year, expected in (("2001", ["kiel"]), ("2004", [f"{WEB}~{SHIP}", "kiel"])):
        present, _ = subgraph.at(parse_instant(year))
        assert (
            sorted(id_ for id_, shown in zip(subgraph.ids, present, strict=True) if shown)
            == expected
        )


def test_a_row_limit_counts_the_rows_that_pass_a_guard_in_the_machine(example):
    query = 'match (p: Person) where upper(p.name) > "M" return p.name'
    whole = example.result(query)
    part = example.result(query, row_limit=5)
    assert (part.rows, part.truncated) == (whole.rows[:5], True)
    assert not example.result(query, row_limit=len(whole.rows)).truncated
