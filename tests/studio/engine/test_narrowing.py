"""Tests, cases and merges over the graph: the rows, and that PostgreSQL does the work."""

import pytest

from compiler.plan.mir import guards_of
from tests.support.graphs import Graph
from tests.support.language import compiled, program_of
from tests.support.ontologies import HARBOUR

SIZE = "let size = v -> if v.length > 20 then #Long(metres: v.length) else #Short;"
CONDITIONS = {
    'v.launched != null && starts_with(v.launched, "19")': "A",
    '!(v.launched == null || starts_with(v.launched, "19"))': "B",
    "v is Ferry && v.seats > 50": "B",
    "!(v is Ferry)": "CD",
    "v.code is Number && v.code + 1 > 7": "A",
    'v.code is String && starts_with(v.code, "x")': "B",
    "v.name is Number && v.name + 1 > 0": "",
    "(v?.seats ?? 0) < 50": "ACD",
    "case v { Ferry => v.seats < 50, _ => v.length == null }": "AD",
    'case v.code { null => false, 7 => true, s is String => s > "x", n => n < 2 }': "AC",
    "case size(v) { #Long(metres: m) => m < 40, #Short => false }": "B",
    "case (size(v), v.afloat) { (#Short, true) => true, _ => false }": "A",
    "size(v) is #Long": "BC",
    "without((..(a: v.name, b: 1), b: v.length), a).b == 10": "A",
    "merge_deep((p: (a: v.length)), (p: (b: 1))).p.a > 40": "C",
    '(..v, mark: 1).name == "D"': "D",
}


@pytest.fixture(scope="module")
def harbour(new_database, tmp_path_factory):
    graph = Graph(new_database(), tmp_path_factory.mktemp("harbour"))
    graph.load(
        ontology_json=HARBOUR,
        vessels_csv=(
            "id,type,name,length,seats,launched,code,afloat\n"
            "a,Ferry,A,10,40,1990-01-01,7,true\n"
            "b,Ferry,B,30,90,2001-01-01,x,\n"
            "c,Vessel,C,50,,,1,false\n"
            "d,Vessel,D,,,,,\n"
        ),
    )
    return graph


@pytest.mark.parametrize(("condition", "names"), CONDITIONS.items())
def test_a_condition_goes_into_sql_and_has_the_same_value_outside(harbour, condition, names):
    text = f"{SIZE} match (v: Vessel) where {condition} return v.name"
    assert sorted(harbour.values(text)) == list(names)
    blocks = (block for each in program_of(compiled(text)).walk() for block in each.blocks)
    assert not any(map(guards_of, blocks))
    for source in ("entities(Vessel)", "collect(entities(Vessel))"):
        pairs = harbour.values(f"{SIZE} {source} |> map(v -> (v.name, {condition}))")
        pairs = pairs[0] if "collect" in source else pairs
        assert sorted(name for name, holds in pairs if holds) == list(names)


def test_a_value_that_a_test_guards_is_grouped_and_ordered(harbour):
    text = """match (v: Vessel)
        return (next: if v.code is Number then v.code + 1 else 0, count: count()) order by next"""
    assert harbour.values(text) == [{"next": n, "count": c} for n, c in ((0, 2), (2, 1), (8, 1))]
    kinds = "match (v: Vessel) return (kind: case v { Ferry => #Ferry, _ => #Other }, n: count())"
    assert sorted(harbour.values(kinds), key=str) == [
        {"kind": k, "n": 2} for k in ("Ferry", "Other")
    ]


def test_an_entity_that_is_spread_has_all_the_properties_of_its_type(harbour):
    [row] = harbour.values(
        'match (v: Vessel) where v.name == "D" return (..v, name: 1) |> map(r -> without(r, tag))'
    )
    assert row == {"name": 1, "length": None, "launched": None, "afloat": None, "code": None}
