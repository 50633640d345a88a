"""Quirrel over the graph: HashQL's answers, the one rule of time, and one statement."""

import json
from collections import Counter
from random import Random

import pytest

from compiler.diagnostics.source import Source, Syntax
from compiler.plan.mir import Fetch, Group, guards_of
from compiler.temporal.instants import parse_instant
from compiler.temporal.intervals import piece_at
from compiler.values.json import dump_json, to_json
from studio.cli.main import execute
from studio.cli.running import with_engine
from studio.engine.query import Query
from tests.support.event_sets import frozen, naive_values
from tests.support.graphs import question, write_files
from tests.support.language import program_of
from tests.support.ontologies import entity_type, property_type
from tests.support.quirrel_queries import MISFITS, TYPED_LOADS, RandomQuery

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


@pytest.mark.parametrize("seed", range(2))
def test_random_queries_agree_with_the_naive_evaluator_at_each_time(graph, seed):
    ontology = [property_type(name, "Number") for name in "KVL"]
    ontology += [entity_type(name, "K", "V", "L*") for name in TYPED_LOADS]
    random, years = Random(seed), ("2001", "2002", "2003")
    loads = {
        name: [
            (row | {"id": f"{name}{n}"}, random.choice([years, years, years[:2], years[1:]]))
            for n, row in enumerate(rows)
        ]
        for name, rows in TYPED_LOADS.items()
    }
    files = {
        f"{name}_json": [
            row | {"valid_from": own[0], "valid_to": f"{own[-1]}-07-01"} for row, own in rows
        ]
        for name, rows in loads.items()
    }
    graph.load(ontology_json=ontology, **files)

    def check(text, year, rows):
        then = {name: [row for row, own in loads[name] if year in own] for name in loads}
        found = Counter(frozen(to_json(row.value)) for row in rows)
        assert found == Counter(map(frozen, naive_values(text, then))), text

    async def compare(engine):
        with_rows = 0
        for _ in range(40):
            text = RandomQuery(random).text
            query = Query(Source("query", text, Syntax.QUIRREL))
            found = await engine.run(*question(query, "2002"))
            assert {each.code for each in found.compilation.errors} <= MISFITS, text
            if found.result:
                check(text, "2002", found.result.rows)
                with_rows += bool(found.result.rows)
                rows = (await engine.run(*question(query, "2001..2004"))).result.rows
                for year in years:
                    check(text, year, [e for e in rows if piece_at(e.during, parse_instant(year))])
        return with_rows

    assert with_engine(graph.location, compare) > 18
