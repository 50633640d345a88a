import json
import re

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
        [only] = generate(Request(read, request.resolve(now)), catalog)
        return only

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


def texts_of(query, estimate=lambda _: 1, shares=1):
    [read] = reads_of(compiled(query), is_timed=True)
    request = Request(read, AxesRequest(Period()).resolve(0))
    return [each.text for each in generate(request, Catalog(), estimate, shares)]


@pytest.mark.parametrize("rare", ["version_0", "version_2"])
def test_a_pattern_is_followed_from_the_condition_that_fewest_pass(rare):
    [text] = texts_of(
        'match (v: Vessel) -[:DocksAt]-> (p: Port) where v.name == "a" && p.name == "b" return 1',
        estimate=lambda statement: 5 if rare in statement.text else 5000,
    )
    assert re.findall(r"hashql.versions AS (\w+)", text)[:2] == [rare, "version_1"]


@pytest.mark.parametrize(
    ("ending", "statements"),
    [("return v.name", 3), ("return count()", 1), ("return 1 order by v.name", 1)],
)
def test_only_a_read_whose_shares_need_no_more_work_is_divided(ending, statements):
    query = f'match (v: Vessel) -[:DocksAt]-> (p: Port) where p.name == "b" {ending}'
    assert len(texts_of(query, shares=3)) == statements


def test_a_lone_scan_is_not_divided():
    assert len(texts_of('match (p: Port) where p.name > "M" return p.name', shares=3)) == 1
