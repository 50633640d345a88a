"""Files that are imported again after a change."""

import random
from itertools import pairwise

import pytest

from compiler.temporal.instants import format_timestamp, parse_instant
from compiler.values.json import to_json
from studio.errors import ImportRefusedError
from tests.support.ontologies import HARBOUR, entity_type, link_type, to

YEARS = range(2000, 2008)


def last_write(graph):
    [(microseconds,)] = graph.sql(
        "SELECT extract(epoch FROM max(time)) * 1000000 FROM hashql.transactions"
    )
    return format_timestamp(int(microseconds))


def beliefs(graph, transaction):
    """Each pilot's name in each year."""
    result = graph.result(
        "match (p: Pilot) return (p.id.entity_id.entity_uuid, p.name)", "..", transaction
    )
    return {
        (to_json(row.value)[0], year): row.value[1]
        for row in result.rows
        for year in YEARS
        if any(piece.contains(parse_instant(str(year))) for piece in row.during)
    }


@pytest.mark.parametrize("seed", range(3))
def test_random_imports_agree_with_a_table_of_years_at_every_past_belief(graph, seed):
    chance, model, history = random.Random(seed), {}, {}
    graph.load(ontology_json=HARBOUR)
    for _ in range(10):
        rows, before = ["id,name,valid_from,valid_to"], dict(model)
        for pilot in chance.sample("abc", 2):
            bounds = sorted(chance.sample(range(YEARS.start, YEARS.stop + 1), 4))
            for start, end in chance.sample(list(pairwise(bounds)), 2):
                name = chance.choice("XY")
                bounds_shown = (
                    year if YEARS.start < year < YEARS.stop else "" for year in (start, end)
                )
                rows.append(",".join(map(str, (pilot, name, *bounds_shown))))
                model |= {(pilot, year): name for year in range(start, end)}
        written = graph.load(pilot_csv="\n".join(rows)).written
        assert bool(written.versions) == (model != before)
        assert bool(written.corrected) == any(model[key] != before[key] for key in before)
        history[last_write(graph)], stored = dict(model), graph.dump()
        assert graph.load(pilot_csv="\n".join(rows)).written.unchanged == 4
        assert graph.dump() == stored
    assert {time: beliefs(graph, time) for time in history} == history


def test_only_the_row_that_differs_is_recorded(graph):
    rows = "id,name,valid_from\na,Anna,2000\nb,Bo,2000\n"
    graph.load(pilot_csv=rows, ontology_json=HARBOUR)
    assert str(graph.load(pilot_csv=rows.replace("Bo", "Bob"))) == (
        "Imported 1 version, 0 new entities and 0 types."
        " That corrects 1 earlier version. The workspace already held 1 version."
    )


def test_link_rules_are_checked_against_what_a_correction_leaves(graph):
    tug = entity_type("Tug", "Name", links={"Moors": to("Port", minItems=1, maxItems=1)})
    link = "id,type,source,target,name,valid_from\nm,Moors,t,p,{}\n"
    graph.load(
        ontology_json=[*HARBOUR, tug, link_type("Moors", "Name")],
        tug_csv="id,name\nt,T\n",
        port_csv="id,name\np,P\n",
        links_csv=link.format("old,"),
    )
    for changed in ("new,2010", "newer,2005", "newest,"):
        assert graph.load(links_csv=link.format(changed)).written.corrected
    assert graph.load(tug_csv="id,name\nt,Renamed\n").written.corrected == 1
    stored = graph.dump()
    with pytest.raises(ImportRefusedError, match=r"pilot\.csv:2: .* to `Pilot`, only to `Port`"):
        graph.load(pilot_csv="id,name,valid_from\np,P,2020\n")
    assert graph.dump() == stored


@pytest.mark.parametrize("seed", range(3))
def test_a_file_imported_again_is_believed_as_it_now_stands(graph, seed):
    chance, history = random.Random(seed), {}
    graph.load(ontology_json=HARBOUR, pilot_csv="id,name,valid_from,valid_to\nz,Z,2001,2002")
    graph.load(pilot_csv="id,name\na,X")
    for _ in range(8):
        rows, model = ["id,name,valid_from,valid_to"], {("z", 2001): "Z"}
        for pilot in chance.sample("abc", 2):
            bounds = sorted(chance.sample(YEARS, 4))
            for start, end in chance.sample(list(pairwise(bounds)), 2):
                rows.append(f"{pilot},{(name := chance.choice('XY'))},{start},{end}")
                model |= {(pilot, year): name for year in range(start, end)}
        graph.load_again(pilot_csv="\n".join(rows))
        history[last_write(graph)], stored = model, graph.dump()
        assert graph.load_again().written.time is None
        assert graph.dump() == stored
    assert {time: beliefs(graph, time) for time in history} == history


def test_a_row_that_has_gone_is_withdrawn_unless_it_is_to_be_kept(graph):
    graph.load(pilot_csv="id,name\na,Anna\nb,Bo\n", ontology_json=HARBOUR)
    assert graph.load_again(keeps_missing=True, pilot_csv="id,name\na,Anna\n").written.time is None
    assert "in part: 1 row" in str(graph.load_again())
    assert graph.values("match (p: Pilot) return p.name") == ["Anna"]


def test_a_changed_link_of_an_edge_list_replaces_the_old_and_leaves_the_nodes_in_use(graph):
    graph.load(knows_csv="source,target,weight\na,b,1\nb,c,2\nd,e,3\n")
    graph.load_again(likes_csv="source,target\nd,a\n")
    graph.load_again(knows_csv="source,target,weight\na,b,5\nb,c,2\n")
    assert sorted(graph.values("match (a) -[k: Knows]-> (b) return (a.name, k.weight)")) == [
        ["a", 5],
        ["b", 2],
    ]
    assert sorted(graph.values("match (n: Node) return n.name")) == ["a", "b", "c", "d"]


def test_a_link_that_its_source_needs_cannot_go_missing(graph):
    tug = entity_type("Tug", "Name", links={"Moors": to("Port", minItems=1)})
    graph.load(
        ontology_json=[*HARBOUR, tug, link_type("Moors")],
        port_csv="id,name\np,P\n",
        tug_csv="id,name\nt,T\n",
        moors_csv="id,source,target,valid_to\nm,t,p,\n",
    )
    with pytest.raises(ImportRefusedError, match="`t` has 0 `Moors` links from 2010"):
        graph.load_again(moors_csv="id,source,target,valid_to\nm,t,p,2010\n")


def test_a_file_of_recorded_history_can_be_imported_again_but_not_changed(graph):
    rows = "id,name,transaction_from,transaction_to\na,A,2001,2002\na,B,2002,\nb,C,,\n"
    graph.load(pilot_csv=rows)
    graph.write('match (p: Pilot) where p.name == "B" set p.name = "D"')
    stored = graph.dump()
    assert graph.load_again().written.unchanged == 3
    with pytest.raises(ImportRefusedError, match=r"pilot.csv:2: recorded transaction times need"):
        graph.load_again(pilot_csv=rows.replace("A", "E"))
    assert graph.dump() == stored
