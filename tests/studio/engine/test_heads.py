"""Questions about the ontology, and graph queries as the public implementation writes them."""

import json

import pytest

from compiler.diagnostics.source import Source, Syntax
from compiler.temporal.instants import parse_instant
from studio.engine.query import Query
from tests.support.graphs import Graph
from tests.support.ontologies import HARBOUR, entity_type

WEB, ANNA, KIEL, DOCKS = (f"0a1b2c3d-0000-4000-8000-00000000000{n}" for n in range(4))


@pytest.fixture(scope="module")
def harbour(new_database, tmp_path_factory):
    graph = Graph(new_database(), tmp_path_factory.mktemp("harbour"))
    graph.load(
        ontology_json=HARBOUR,
        all_csv=(
            "id,type,name,seats,source,target,decision_from,decision_to,"
            "transaction_from,transaction_to\n"
            f"{WEB}~{ANNA},Ferry,Ana,40,,,2000,,2001,2002\n"
            f"{WEB}~{ANNA},Ferry,Anna,40,,,2000,2005,2002,\n"
            f"{WEB}~{ANNA},Ferry,Anna II,60,,,2005,,2002,\n"
            f"{WEB}~{KIEL},Port,Kiel,,,,2003,,2002,\n"
            f"{WEB}~{DOCKS},Docks At,,,{WEB}~{ANNA},{WEB}~{KIEL},2006,,2002,\n"
        ),
    )
    graph.load(later_json=[entity_type("Tug", parents=["Vessel"])])
    return graph


def titles(kind):
    return {each["title"] for each in HARBOUR if each["kind"] == kind}


@pytest.mark.parametrize(
    ("head", "own", "built_in"),
    [
        ("entity_types", {*titles("entityType"), "Tug"}, {"Link"}),
        ("property_types", titles("propertyType"), set()),
        ("data_types", titles("dataType"), {"Text", "Number", "Boolean"}),
    ],
)
def test_a_head_for_each_kind_of_type(harbour, head, own, built_in):
    found = set(harbour.values(f"{head}() |> map(t -> t.title)"))
    assert found >= own | built_in
    assert not found & (set().union(*map(titles, ("entityType", "propertyType", "dataType"))) - own)


@pytest.mark.parametrize(
    ("head", "title", "step", "expected"),
    [
        ("entity_types", "Ferry", "inherits_from", ["Vessel"]),
        ("data_types", "Metres", "inherits_from", ["Number"]),
        ("entity_types", "Pilot", "constrains_properties_on", ["Name"]),
        ("property_types", "Contact", "constrains_properties_on", ["Contact", "Email"]),
        ("property_types", "Code", "constrains_values_on", ["Number", "Text"]),
        ("entity_types", "Ferry", "constrains_links_on", ["Docks At"]),
        ("entity_types", "Docks At", "constrains_link_destinations_on", ["Pilot"]),
    ],
)
def test_a_step_within_the_ontology(harbour, head, title, step, expected):
    text = f"""{head}() |> filter(t -> t.title == "{title}")
        |> flat_map(graph::ontology::{step}) |> map(t -> t.title)"""
    assert sorted(harbour.values(text)) == expected


def test_from_an_entity_to_its_types_and_on_to_their_parents(harbour):
    text = """match (f: Vessel)
        return (types_of(f) |> map(t -> t.title),
                types_of(f) |> flat_map(graph::ontology::inherits_from) |> map(t -> t.title))"""
    assert harbour.timed(text, decision="..") == [([["Ferry"], ["Vessel"]], "2000-01-01..")]


def test_a_type_is_there_from_the_transaction_that_brought_it(harbour):
    text = 'entity_types() |> filter(t -> t.title == "Tug") |> map(t -> t.title)'
    [(since,)] = harbour.sql(
        "SELECT (extract(epoch FROM max(time)) * 1000000)::bigint FROM hashql.transactions"
    )
    [row] = harbour.result(text, transaction="..").rows
    assert [piece.start for piece in row.during] == [since]
    assert harbour.values(text, transaction="2020") == []


def literal(value):
    return {"#literal": value}


def read(condition, axes=("::graph::tmp::decision_time_now",)):
    test = ["fn", {"#tuple": []}, {"#struct": {"vertex": "_"}}, "_", condition]
    return [
        "::graph::tail::collect",
        ["::graph::body::filter", ["::graph::head::entities", axes], test],
    ]


def uuid(text):
    return ["::graph::types::knowledge::entity::EntityUuid", ["::core::uuid::Uuid", literal(text)]]


def stamp(year):
    return ["Timestamp", literal(parse_instant(year) // 1000)]


def axes(pinned_axis, pinned, start, end):
    variable_axis = "Decision" if pinned_axis == "Transaction" else "Transaction"
    interval = ["Interval", {"#struct": {"start": start, "end": end}}]
    fields = {
        "pinned": [f"{pinned_axis}Time", stamp(pinned)],
        "variable": [f"{variable_axis}Time", interval],
    }
    built = [f"Pinned{pinned_axis}TimeTemporalAxes", {"#struct": fields}]
    return ["use", "::graph::temporal", "*", built]


PRINCIPAL = "::graph::types::principal::actor_group"
WEB_ID = [
    f"{PRINCIPAL}::web::WebId",
    [f"{PRINCIPAL}::ActorGroupEntityUuid", ["::core::uuid::Uuid", literal(WEB)]],
]
ANNAS_ID = [
    "::graph::types::knowledge::entity::EntityId",
    {"#struct": {"web_id": WEB_ID, "entity_uuid": uuid(ANNA), "draft_id": ["None"]}},
]
IS_ANNA = ["==", "vertex.metadata.record_id.entity_id.entity_uuid", uuid(ANNA)]
EVER, UP_TO = ["UnboundedTemporalBound"], "InclusiveTemporalBound"
EVERYTHING = ["Anna II", "Kiel", None]


@pytest.mark.parametrize(
    ("program", "names"),
    [
        (read(literal(True)), EVERYTHING),
        (read(literal(False)), []),
        (read(IS_ANNA), ["Anna II"]),
        (read(["==", "vertex.id.entity_id.entity_uuid", uuid(KIEL)]), ["Kiel"]),
        (read(["==", "vertex.metadata.record_id.entity_id", ANNAS_ID]), ["Anna II"]),
        (read(["==", "vertex.id.entity_id.web_id", WEB_ID]), EVERYTHING),
        (read(["==", "vertex.id.entity_id.draft_id", ["None"]]), EVERYTHING),
        (read(["!=", "vertex.link_data", ["None"]]), [None]),
        (read(["&&", ["!", "vertex.metadata.archived"], ["!", IS_ANNA]]), ["Kiel", None]),
        (read(["if", IS_ANNA, literal(False), ["==", "vertex.link_data", ["None"]]]), ["Kiel"]),
        (read(IS_ANNA, ["input", "axes", "::graph::temporal::QueryTemporalAxes"]), ["Anna II"]),
        (
            read(IS_ANNA, axes("Transaction", "2010", EVER, [UP_TO, stamp("2010")])),
            ["Anna", "Anna II"],
        ),
        (read(IS_ANNA, axes("Decision", "2001", EVER, [UP_TO, stamp("2010")])), ["Ana", "Anna"]),
        (
            read(literal(True), axes("Transaction", "2010", *[[UP_TO, stamp("2004")]] * 2)),
            ["Anna", "Kiel"],
        ),
    ],
)
def test_a_public_graph_query_runs_unchanged(harbour, program, names):
    rows = harbour.values(Query(Source("query", json.dumps(program), Syntax.JEXPR)))
    assert sorted((row["properties"].get("name") for row in rows), key=str) == names
