"""Quirrel over the graph: HashQL's answers, the one rule of time, and one statement."""

import json

import pytest

from compiler.diagnostics.source import Source, Syntax
from compiler.plan.mir import Fetch, Group, guards_of
from compiler.temporal.instants import parse_instant
from compiler.temporal.intervals import piece_at
from compiler.values.json import dump_json, to_json
from studio.cli.main import execute
from studio.cli.running import with_engine
from studio.engine.query import Query
from tests.support.graphs import question, write_files
from tests.support.language import program_of

NAMES = "p := //Person t := //Tenancy q := new p "
SAME = {
    "solve 'b ['b, count(t where std::math::floor(t.rent / 100) = 'b)]": (
        "match ()-[t: Tenancy]->() return [floor(t.rent / 100), count()]"
    ),
    "p.occupation": "match (p: Person) where p.occupation != null return p.occupation",
    "p ~ q [p.name, q.name] where p.birth_year = q.birth_year + 1": (
        "match (p: Person), (q: Person) where p.birth_year == q.birth_year + 1"
        " return [p.name, q.name]"
    ),
    "p ~ t [p.name, t.rent] where t.source = p.id": (
        "match (p: Person) -[t: Tenancy]-> () return [p.name, t.rent]"
    ),
    "t.rent where t.rent > mean(t.rent)": (
        "let usual = mean(match (t: Tenancy) return t.rent);"
        " match (t: Tenancy) where t.rent > usual return t.rent"
    ),
    'load(std::string::concat("/Com", "pany")).name': "match (c: Company) return c.name",
}
OTHERS = [
    "median(t.rent)",
    "distinct(t.rent)",
    "solve 'w {w: 'w, s: stdDev(t.rent where t.target = 'w)}",
    "std::stats::rank(t.rent)",
    "t.rent union p.birth_year",
]


def quirrel(text):
    return Query(Source("query", NAMES + text, Syntax.QUIRREL))


def texts(rows):
    return sorted(dump_json(to_json(row.value)) for row in rows)


@pytest.mark.parametrize(("text", "hashql"), SAME.items())
def test_it_agrees_with_hashql(example, text, hashql):
    found = texts(example.result(quirrel(text), "2019-06-01").rows)
    assert found == texts(example.result(hashql, "2019-06-01").rows) != []


@pytest.mark.parametrize("text", [*SAME, *OTHERS])
def test_an_interval_has_the_answer_of_each_instant(example, text):
    rows = example.result(quirrel(text), "2018..2020").rows
    for day in ("2018-02-01", "2019-10-15"):
        holding = [row for row in rows if piece_at(row.during, parse_instant(day))]
        assert texts(holding) == texts(example.result(quirrel(text), day).rows) != []


@pytest.mark.parametrize("text", [*SAME][:4])
def test_a_histogram_and_a_join_are_one_statement(example, text):
    outcome = with_engine(example.location, lambda engine: engine.run(*question(quirrel(text))))
    program = program_of(outcome.compilation)
    operations = [each.operation for each in program.walk()]
    assert sum(isinstance(each, Fetch) for each in operations) == 1
    assert not any(isinstance(each, Group) for each in operations)
    assert not any(guards_of(block) for each in program.walk() for block in each.blocks)


def test_the_command_joins_a_file_with_the_graph(example, tmp_path, capsys):
    write_files(tmp_path, {"visits_csv": "who,times\nThea Quast,3\nNobody,1\n"})
    (tmp_path / "q.qrl").write_text(
        "p := //Person v := //visits p ~ v v.times where v.who = p.name"
    )
    arguments = [str(tmp_path / "q.qrl"), "--data", str(tmp_path), "--db", example.url]
    assert execute(["run", *arguments, "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["rows"] == [{"value": 3}]
    assert execute(["explain", *arguments]) == 0
    assert "Person" in capsys.readouterr().out
