from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compiler.temporal.intervals import ALWAYS, Interval, coalesce
from studio.engine.spans import Spans
from tests.support.graphs import Graph
from tests.support.ontologies import HARBOUR, entity_type, property_type


@pytest.fixture(scope="module")
def harbour(new_database, tmp_path_factory):
    graph = Graph(new_database(), tmp_path_factory.mktemp("harbour"))
    graph.load(
        ontology_json=HARBOUR,
        vessels_csv=(
            "id,type,name,length,seats,tag,decision_from,decision_to\n"
            'a,Ferry,Anna,20,40,"[""red""]",2000,2005\n'
            'a,Ferry,Anna,25.50,40,"[""red""]",2005,\n'
            "b,Vessel,Anna,,,,0001-01-01,9999-12-31T23:59:59.999999\n"
            "c,Vessel,'); DROP SCHEMA hashql; --,,,,2100,\n"
        ),
        port_csv='id,name,contact,decision_to\nkiel,Kiel,"{""email"": ""k@example.org""}",2010\n',
        **{"docks at_csv": "id,source,target,decision_from,decision_to\nd,a,kiel,2003,2012\n"},
    )
    return graph


def test_equal_values_of_one_binding_coalesce_and_those_of_two_do_not(harbour):
    assert harbour.timed(
        'match (v: Vessel) where v.name == "Anna" return v.name', decision="1990..2020"
    ) == [
        ("Anna", "2000-01-01..2020-01-01"),
        ("Anna", "1990-01-01..2020-01-01"),
    ]
    assert harbour.timed("match (f: Ferry) return f.length > 1", decision="..") == [
        (True, "2000-01-01..")
    ]


def test_a_pattern_holds_only_while_its_unnamed_end_exists(harbour):
    assert harbour.timed("match (v) -[:DocksAt]-> () return v.name", decision="..") == [
        ("Anna", "2003-01-01..2010-01-01")
    ]


def test_a_value_has_a_row_for_each_value_that_it_takes(harbour):
    assert harbour.timed("exists(match () -[:DocksAt]-> ())", decision="..") == [
        (False, "..2003-01-01, 2010-01-01.."),
        (True, "2003-01-01..2010-01-01"),
    ]
    assert harbour.timed("1", transaction="2000..2001") == [(1, "2000-01-01..2001-01-01")]
    assert harbour.values("true ?? exists(match ())") == [True]


def test_the_first_and_the_last_year_come_back_exactly(harbour):
    rows = harbour.timed("match (v: Vessel) where v.length == null return 1", decision="..")
    assert rows[0] == (1, "0001-01-01..9999-12-31T23:59:59.999999Z")


def test_text_that_looks_like_sql_is_text(harbour):
    name = "'); DROP SCHEMA hashql; --"
    assert harbour.values(
        f'match (v: Vessel) where v.name == "{name}" return v.name', decision="2200"
    ) == [name]


def test_entities_lists_and_objects_as_values(harbour):
    assert harbour.values(
        'match (f) -[d: DocksAt]-> (p) where f.tag == ["red"] && p.contact.email != null'
        " return (f, d, p.contact, p.contact.contact.email)",
        decision="2006",
    ) == [
        [
            {
                "id": "a",
                "types": ["Ferry"],
                "properties": {
                    "name": "Anna",
                    "length": Decimal("25.5"),
                    "seats": 40,
                    "tag": ["red"],
                },
            },
            {"id": "d", "types": ["Docks At"], "source": "a", "target": "kiel", "properties": {}},
            {"email": "k@example.org"},
            None,
        ]
    ]


def test_every_instant_after_now_is_believed_as_now(harbour):
    query = "match (f: Ferry) return f.name"
    assert harbour.values(query, transaction="2999") == ["Anna"]
    assert harbour.timed(query, transaction="2998..2999") == [("Anna", "2998-01-01..2999-01-01")]
    assert harbour.values(query, transaction="2001") == []


def test_the_subgraph_has_the_ends_of_a_link_even_when_one_has_gone(harbour):
    graph = harbour.result("match (d: DocksAt) return 1", "2011", with_subgraph=True).subgraph
    _, versions = graph.at(ALWAYS)
    types = {
        id_: graph.type_titles(version) for id_, version in zip(graph.ids, versions, strict=True)
    }
    assert types == {"a": ("Ferry",), "d": ("Docks At",), "kiel": ()}


def test_a_row_limit_is_reported_and_cuts_no_row_short(example):
    query = "match (t: Tenancy) return t.rent"
    whole = example.result(query, "..")
    assert not example.result(query, "..", row_limit=len(whole.rows)).truncated
    for limit in range(20, 26):
        part = example.result(query, "..", row_limit=limit)
        assert part.truncated
        assert 0 < len(part.rows) <= limit
        assert part.rows == whole.rows[: len(part.rows)]


def test_a_property_that_is_text_in_another_type_does_not_break_a_comparison(graph):
    graph.load(
        ontology_json=[
            property_type("Size", "Number"),
            property_type("Size@2", "Text"),
            entity_type("Box", "Size!"),
            entity_type("Shirt", "Size@2!"),
        ],
        all_csv="id,type,size\nshirt,Shirt,XL\nbox,Box,3\n",
    )
    assert graph.values("match (b: Box) where b.size * 2 > 1 return b.size") == [3]


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 8), st.integers(1, 3))))
def test_spans_coalesce_as_interval_sets_do(pieces):
    owner, start, length = np.array(pieces, np.int64).reshape(-1, 3).T
    spans = Spans.coalesced(owner, start, start + length)
    for wanted in range(3):
        own = (Interval(at, at + size) for who, at, size in pieces if who == wanted)
        assert spans.intervals_of(wanted) == coalesce(own)
