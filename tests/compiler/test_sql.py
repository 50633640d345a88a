import json

import pytest

from compiler.plan.mir import Control
from compiler.plan.operators import Request
from compiler.sql.catalog import Catalog
from compiler.sql.statements import generate
from compiler.temporal.axes import AxesRequest, Period
from tests.support.language import compiled, program_of, reads_of
from tests.support.ontologies import base, url

QUERY = """
    match (v: Vessel) -[:DocksAt]-> (p)
    where v.name == {text} || v.name < {text} || v.length > {number} || [v.code] == [{text}]
       || (`{name}`: p.contact.email) == (`{name}`: {text})
       || exists(match (q: Port) where q.name != {text})
    return (`{name}`: v.name ?? {text})
"""


@pytest.mark.parametrize("variable", ["decision", "transaction", None])
def test_no_value_changes_the_text_of_the_statement(variable):
    def statement(text, number, name, now, key):
        query = QUERY.format(text=json.dumps(text), number=number, name=name)
        [read] = reads_of(compiled(query))
        request = AxesRequest(**({variable: Period(now - 5, now)} if variable else {}))
        catalog = Catalog({int(key): (url("Vessel"),)}, {base("Name"): key})
        return generate(Request(read, request.resolve(now)), catalog)

    hostile = "'; DROP TABLE hashql.versions; -- %s $1 {}"
    first, second = (
        statement("plain", 1, "a", 10**9, "7"),
        statement(hostile, 2.5, "b'--", 10**15, "8"),
    )
    assert first.text == second.text
    assert hostile in second.parameters


@pytest.mark.parametrize(
    ("query", "reads", "guards_left"),
    [
        ('entities(Vessel) |> filter(v -> v.name == "a") |> map(v -> v.length) |> collect', 1, 0),
        (
            'let n = 2 * input("n", Number, 3); entities(Vessel) |> filter(v -> v.length > n)',
            1,
            0,
        ),
        ("let over = n -> v -> v.length > n; entities(Vessel) |> filter(over(2 ** 4))", 1, 0),
        ("let out = v -> !exists(match (v) -[]-> ()); entities(Vessel) |> filter(out)", 1, 0),
        ('(match (v: Vessel) return (n: v.name)) |> filter(row -> starts_with(row.n, "a"))', 1, 0),
        ("match (f: Ferry) where (if f.afloat ?? false then 1 else f.seats) > 0 return f", 1, 0),
        ("match (f: Ferry) where floor(f.seats) % 2 == 0 return f", 1, 0),
        (
            "entities(graph::tmp::decision_time_now()) |> filter(e -> exists(match (e) -[]-> ()))",
            1,
            0,
        ),
        ("exists(match (v: Vessel) where v.length > 1)", 1, 0),
        ("let _unused = collect(entities(Port)); entities(Vessel)", 1, 0),
        (
            'match (f: Ferry) where upper(f.name) == "" && f.seats > 1 && 1 / f.seats < 1 return 1',
            1,
            2,
        ),
        ("match (f: Ferry) where 6 % floor(f.seats) == 0 return f", 1, 1),
        ("match (p: Port) return collect(match (v) -[]-> (p) where v.length > 1 return v)", 2, 0),
    ],
)
def test_what_postgresql_can_do_is_left_to_it(query, reads, guards_left):
    compilation = compiled(query)
    program = program_of(compilation)
    assert len(reads_of(compilation)) == reads
    assert sum(each.operation is Control.GUARD for each in program.walk()) == guards_left


def test_only_the_properties_that_are_used_are_read():
    [read] = reads_of(
        compiled("entities(Ferry) |> filter(f -> f.seats > 1) |> map(f -> upper(f.name))")
    )
    assert [column.urls for column in read.columns] == [(base("Name"),)]
