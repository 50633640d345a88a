"""What `create`, `set` and `archive` do, in both syntaxes."""

import json

import pytest

from compiler.diagnostics.source import Source, Syntax
from compiler.ontology.schemas import read_schema
from compiler.pipeline import format_query
from compiler.temporal.instants import format_timestamp
from studio.cli.main import execute
from studio.engine.query import Query
from studio.engine.writing import NewTypes, Undo
from studio.errors import StudioError
from tests.support.ontologies import HARBOUR, entity_type, link_type, to, url

LENGTHS = "match (v: Vessel) return (v.name, v.length)"


@pytest.fixture
def harbour(graph):
    graph.load(
        ontology_json=HARBOUR,
        vessel_csv="id,name,length,valid_from,valid_to\na,Ada,1,2000,2010\na,Ada,2,2010,2020\n",
        port_csv="id,name\nk,Kiel\nw,Wismar\n",
    )
    return graph


def over_time(graph, text, **axes):
    return sorted(graph.timed(text, decision="..", **axes), key=str)


@pytest.mark.parametrize("syntax", list(Syntax)[:2])
def test_a_program_makes_entities_links_and_links_to_links_in_one_transaction(harbour, syntax):
    text = """
        match (k: Port) where k.name == "Kiel"
        create (:Ferry(name: "Bo", seats: 3, tag: ["x"])) -[d: DocksAt]-> (k),
               (d) -[:GuidedBy]-> (:Pilot(name: "Cy"))
        set k.contact.email = "k@example.org";
        create Port & Pilot(name: "Both", id: "both")"""
    converted, _ = format_query(Source("query", text), syntax)
    receipt = harbour.write(Query(Source("query", converted, syntax)), "2030")
    assert receipt.effect.entities == 6
    assert len(harbour.sql("TABLE hashql.transactions")) == 2
    guided = (
        "match (v) -[d: DocksAt]-> (p), (d) -[:GuidedBy]-> (g) return (v.name, p.contact, g.name)"
    )
    assert over_time(harbour, guided) == [
        (["Bo", {"email": "k@example.org"}, "Cy"], "2030-01-01..")
    ]
    [both] = harbour.values('match (p: Pilot) where p.name == "Both" return p', decision="2031")
    assert (both["id"], both["types"]) == ("both", ["Pilot", "Port"])


def test_an_interval_changes_just_that_portion_and_the_earlier_belief_stays(harbour):
    before = over_time(harbour, LENGTHS)
    receipt = harbour.write("match (v: Vessel) set v.length = (v.length ?? 0) * 10", "2005..2012")
    assert over_time(harbour, LENGTHS) == [
        (["Ada", 10], "2005-01-01..2010-01-01"),
        (["Ada", 1], "2000-01-01..2005-01-01"),
        (["Ada", 20], "2010-01-01..2012-01-01"),
        (["Ada", 2], "2012-01-01..2020-01-01"),
    ]
    assert over_time(harbour, LENGTHS, transaction=format_timestamp(receipt.time - 1)) == before


def test_an_instant_holds_until_the_next_recorded_change(harbour):
    harbour.write("match (v: Vessel) set v.length = null", "2005")
    harbour.write("match (v: Vessel) archive v", "2015")
    assert over_time(harbour, LENGTHS) == [
        (["Ada", 1], "2000-01-01..2005-01-01"),
        (["Ada", 2], "2010-01-01..2015-01-01"),
        (["Ada", None], "2005-01-01..2010-01-01"),
    ]


@pytest.mark.parametrize("ending", ["", '; create Port(name: "Other")'])
def test_what_is_created_over_an_interval_is_one_entity_while_its_binding_holds(harbour, ending):
    harbour.write(f'match (v: Vessel) create Ferry(name: "F", seats: v.length ?? 0){ending}', "..")
    rows = harbour.timed("match (f: Ferry) return f", decision="..")
    assert [(each["properties"]["seats"], during) for each, during in rows] == [
        (1, "2000-01-01..2010-01-01"),
        (2, "2010-01-01..2020-01-01"),
    ]
    assert len({each["id"] for each, _ in rows}) == 1


@pytest.mark.parametrize("decision", ["now", "2000..2030"])
def test_equal_writes_make_as_many_entities_as_there_are_rows(harbour, decision):
    harbour.write('let one = create Pilot(name: "P"); match (:Port) return [one, one]', decision)
    harbour.write(
        'match (:Port) create Pilot(name: "P"); [1, 2] |> map(n -> create Pilot(name: "P"))',
        decision,
    )
    assert harbour.values("count(entities(Pilot))") == [8]


def test_a_write_can_use_aggregates_limits_and_what_may_be_absent(harbour):
    harbour.write(
        "match (v: Vessel), (p: Port) create (v) -[:DocksAt]-> (p) order by p.name limit 1", "2015"
    )
    harbour.write("match (v: Vessel), (p: Port) set v.length = count() + 40", "2015")
    harbour.write(
        "match (p: Port) optional match (v) -[d: DocksAt]-> (p)"
        " set v.code = p.name create (d) -[:GuidedBy]-> (:Pilot(name: p.name))",
        "2015",
    )
    text = "match (v) -[d: DocksAt]-> (), (d) -[:GuidedBy]-> (g) return (v.length, v.code, g.name)"
    assert harbour.values(text, decision="2015") == [[42, "Kiel", "Kiel"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("match (v: Vessel) set v.length = 0 - 1", "Vessel `Ada`: `length`: "),
        ("match (v: Vessel) set v.launched = v.name", "`launched`: "),
        ("match (v: Vessel), (p: Port) create (v) -[:DocksAt]-> (p)", "must have at most 1"),
        ("match (v: Vessel), (p: Port) set v.name = p.name", "two different values"),
        ('match (p: Port) set p.contact.contact.email = "x"', "`email` is required"),
        ('let c = (mail: "x"); match (p: Port) set p.contact = c', "no property `mail`"),
        ('create Pilot(name: "A", id: "k")', "the id `k` is taken at 2015-01-01"),
        ('create Pilot(name: "A", id: "")', "the id is empty"),
        ('create Pilot(name: "A\\u0000")', "NUL"),
        ("match (v: Vessel) set v.length = 10 ** 2000", "at most 1,000 digits"),
        ('create Pilot(name: "A"); match (v: Vessel) set v.length = 1 / 0', "zero"),
    ],
)
def test_one_fault_refuses_the_whole_program(harbour, text, message):
    assert message in harbour.refusal(text, "2015")


def test_a_link_that_its_source_needs_cannot_be_archived_alone(harbour):
    tug = entity_type("Tug", "Name", links={"Moors": to("Port", minItems=1)})
    harbour.transact(NewTypes("Add tugs", [*map(read_schema, [tug, link_type("Moors")])]))
    assert "must have at least 1" in harbour.refusal("create Tug")
    harbour.write("match (p: Port) create (:Tug) -[:Moors]-> (p)")
    assert "must have at least 1" in harbour.refusal("match () -[m: Moors]-> () archive m")
    harbour.write("match (t) -[m: Moors]-> () archive m, t")
    assert harbour.values("count(entities(Tug))") == [0]


def test_an_entity_keeps_its_version_until_it_needs_the_new_one(harbour):
    harbour.transact(NewTypes("Add", [read_schema(entity_type("Port@2", "Name!", "Code"))]))
    harbour.write("match (p: Port) set p.name = upper(p.name)")
    harbour.write('match (p: Port) where p.name == "KIEL" set p.code = 7')
    rows = harbour.result("match (p: Port) return p").rows
    assert {row.value.id: row.value.type_urls for row in rows} == {
        "k": (url("Port@2"),),
        "w": (url("Port"),),
    }


def test_a_trial_tells_what_the_write_then_does(harbour):
    text, stored = "match (v: Vessel) set v.length = 2", harbour.dump()
    trial = harbour.write(text, "2005..", is_trial=True)
    assert harbour.dump() == stored
    [change] = trial.effect.changes
    assert (str(change.during), change.before, change.after) == (
        "2005-01-01..2010-01-01",
        {"length": 1},
        {"length": 2},
    )
    assert harbour.transact(trial.intent, previewed=trial).effect == trial.effect
    with pytest.raises(StudioError, match="someone has written since"):
        harbour.transact(trial.intent, previewed=trial)
    assert harbour.write(text, "2005..").time is None


def test_an_undo_is_refused_where_it_would_overwrite_a_later_change(harbour):
    first = harbour.write("match (v: Vessel) set v.length = 5", "2001..2003")
    harbour.write("match (v: Vessel) set v.length = 6", "2002..2004")
    with pytest.raises(StudioError, match=r"`a` was changed again at .*; undo that first"):
        harbour.transact(Undo(first.time))


def test_recorded_history_cannot_be_undone(graph):
    report = graph.load(pilot_csv="id,name,transaction_from\na,A,2001\nb,B,\n")
    with pytest.raises(StudioError, match="recorded history cannot be undone"):
        graph.transact(Undo(report.written.time))


def test_the_commands_write_only_when_told_and_log_who_and_why(harbour, capsys, monkeypatch):
    def command(*arguments, status=0):
        assert execute([*arguments, "--db", harbour.url, "--format", "json"]) == status
        printed = json.loads(capsys.readouterr().out)
        return [row["value"] for row in printed["rows"]] or printed["diagnostics"]

    monkeypatch.setenv("HASHQL_AUTHOR", "Harbour Office")
    text, stored = 'match (p: Port) where p.name == "Kiel" set p.name = "K"', harbour.dump()
    assert command("run", "-e", text, status=1)[0]["code"] == "write::not-allowed"
    refused = command("run", "-e", text, "--write", "--transaction", "2020", status=1)
    assert refused[0]["code"] == "write::past-belief"
    change = {"change": "changed", "id": "k", "type": "Port", "from": "2001-01-01", "to": None}
    change |= {"before": {"name": "Kiel"}, "after": {"name": "K"}}
    assert command("run", "-e", text, "--dry-run", "--decision", "2001") == [change]
    assert execute(["explain", "-e", text, "--db", harbour.url]) == 0
    assert execute(["export", "-e", text, "--db", harbour.url, "-o", "x.graphml"]) == 1
    assert harbour.dump() == stored
    capsys.readouterr()

    command("run", "-e", text, "--write", "--decision", "2001", "--reason", "short")
    command("run", "-e", 'create Pilot(name: "P")', "--write")
    entry = command("log")[1]
    assert (entry["reason"], entry["description"]) == ("short", text)
    assert entry["author"].startswith("Harbour Office (as ")
    assert command("log", entry["time"]) == [change]
    assert command("undo")[0]["change"] == "archived"
    assert command("undo")[0]["after"] == {"name": "Kiel"}
    assert command("log")[0]["undoes"] == entry["time"]
    assert command("undo", status=1)[0]["code"] == "write::nothing-to-undo"
    assert command("undo", "2001", status=1)[0]["code"] == "write::no-such-transaction"
