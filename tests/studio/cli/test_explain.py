"""`hashql explain`."""

import json
from functools import partial

import psycopg
import pytest

SPLIT = """match (p: Person) -[:Tenancy]-> () where p.name > "B" && upper(p.name) < "M"
    return (name: p.name, homes: count())"""


@pytest.fixture
def command(hashql, example):
    def run(name, text, *more):
        return hashql(name, "-e", text, "--db", example.url, *more)

    return run


@pytest.fixture
def explain(command):
    return partial(command, "explain")


def steps(step):
    yield step
    for child in step["children"]:
        yield from steps(child)


def test_it_says_what_runs_where_and_why(explain):
    status, printed, _ = explain(SPLIT)
    tree, sql = printed.split("\n\nSQL 1:\n")
    assert status == 0
    assert '[VM] Filter by `upper(p.name) < "M"`' in tree
    assert "why here: `upper(p.name)` has no exact form in SQL" in tree
    assert "why here: it comes after a filter in the VM" in tree
    assert "[PostgreSQL] Match" in tree
    assert sql.startswith("SELECT")
    assert "= B\n" in sql


@pytest.mark.parametrize("axes", [(), ("--decision", "..")])
def test_its_rows_are_those_of_a_run_and_of_its_sql(explain, command, example, axes):
    plan = json.loads(explain(SPLIT, "--format", "json", *axes)[1])["plan"]
    rows = json.loads(command("run", SPLIT, "--format", "json", *axes)[1])["rows"]
    assert plan["rows"] == len(rows) > 0
    [read] = [step for step in steps(plan) if step["sql"]]
    assert (read["place"], read["runs"]) == ("PostgreSQL", 1)
    assert read["estimated_rows"] > 0
    assert plan["seconds"] >= read["seconds"] > 0
    with psycopg.connect(example.url, cursor_factory=psycopg.RawCursor) as connection:
        assert connection.execute(read["sql"], read["parameters"]).rowcount == read["rows"]


def test_an_estimate_runs_nothing(explain):
    runaway = "count(match (a), (b), (c), (d), (e), (f) where a != f)"
    status, printed, _ = explain(runaway, "--estimate", "--format", "json")
    found = list(steps(json.loads(printed)["plan"]))
    assert status == 0
    assert {(step["rows"], step["seconds"]) for step in found} == {(None, None)}
    assert max(step["estimated_rows"] or 0 for step in found) > 10**9


def test_a_query_that_fails_shows_how_far_it_got(explain):
    status, printed, messages = explain("match (p: Person) return 1 / (length(p.name) * 0)")
    assert status == 1
    assert "division-by-zero" in messages
    assert "[PostgreSQL]" in printed


def test_a_query_with_an_error_has_no_plan(explain):
    status, printed, _ = explain("match (p: Persn) return p", "--format", "json")
    document = json.loads(printed)
    assert (status, document["plan"], len(document["diagnostics"])) == (1, None, 1)


def test_a_query_that_reads_no_graph_starts_no_database(hashql, home):
    status, printed, _ = hashql("explain", "-e", "1 + 1")
    assert (status, "the query reads no graph" in printed) == (0, True)
    assert not list(home.rglob("PG_VERSION"))


@pytest.mark.parametrize("form", ["csv", "json"])
def test_a_run_that_fails_late_prints_no_rows(command, form):
    text = """match (a: Person), (b: Person), (c: Company) where upper(a.name) != ""
        return 1 / (if a.name == max(match (p: Person) return p.name) then 0 else 1)
        order by a.name"""
    status, printed, messages = command("run", text, "--format", form)
    assert "division-by-zero" in printed + messages
    assert status == 1
    assert not (json.loads(printed).get("rows") if form == "json" else printed)


def test_a_step_in_the_vm_takes_at_least_as_long_as_those_below_it(explain):
    plan = json.loads(explain(f"{SPLIT} order by homes limit 3", "--format", "json")[1])["plan"]
    times = [step["seconds"] for step in steps(plan) if step["place"] == "VM"]
    assert len(times) > 3
    assert times == sorted(times, reverse=True)
