"""Times a histogram and a keyed join in Quirrel, beside SQL by hand on the same tables."""

import argparse
import json
import random
import tempfile
import time
from pathlib import Path
from statistics import median

from compiler.diagnostics.source import Source, Syntax
from compiler.temporal.axes import AxesRequest
from studio.cli.running import with_engine
from studio.engine.query import Query
from studio.formats.importer import import_files
from studio.formats.sources import find_files
from studio.store.store import Store
from studio.store.workspace import Workspace
from tests.support.graphs import write_files
from tests.support.ontologies import base, entity_type, property_type

ONTOLOGY = [
    *(property_type(name, "Number") for name in ("User", "Millis", "Age")),
    entity_type("Click", "User!", "Millis!"),
    entity_type("Account", "User!", "Age!"),
]
CURRENT = "{0}.decision_time @> now() AND {0}.transaction_time @> now()"
CASES = {
    "histogram": (
        "c := //Click solve 'b ['b, count(c where std::math::floor(c.millis / 100) = 'b)]",
        "SELECT floor((c.properties -> '{Millis}')::numeric * 0.01), count(*)"
        " FROM hashql.versions c WHERE c.type_set = {Click}"
        f" AND {CURRENT.format('c')} GROUP BY 1",
    ),
    "join": (
        "c := //Click a := //Account c ~ a"
        " solve 'age ['age, sum(c.millis where c.user = a.user & a.age = 'age)]",
        "SELECT (a.properties -> '{Age}')::numeric, sum((c.properties -> '{Millis}')::numeric)"
        " FROM hashql.versions c JOIN hashql.versions a"
        " ON (c.properties -> '{User}')::numeric = (a.properties -> '{User}')::numeric"
        " WHERE c.type_set = {Click} AND a.type_set = {Account}"
        f" AND {CURRENT.format('c')} AND {CURRENT.format('a')} GROUP BY 1",
    ),
}


def fill(store, folder, events):
    pick, users = random.Random(1).randrange, events // 50
    files = {
        "ontology_json": ONTOLOGY,
        "click_csv": "id,user,millis\n"
        + "".join(f"c{n},{pick(users)},{pick(5000)}\n" for n in range(events)),
        "account_csv": "id,user,age\n" + "".join(f"a{n},{n},{pick(80)}\n" for n in range(users)),
    }
    import_files(store, find_files([write_files(folder, files)]), lambda *_: None)


def stored_numbers(connection):
    keys = dict(connection.execute("SELECT url, id FROM hashql.property_keys"))
    sets = connection.execute("SELECT id, types FROM hashql.type_sets").fetchall()
    kinds = {k: n for k in ("Click", "Account") for n, urls in sets if k.lower() in "".join(urls)}
    return kinds | {name: keys[base(name)] for name in ("User", "Millis", "Age")}


def measure(events, rounds):
    """For each case, the median seconds of Quirrel and of the SQL. Their rows must be the same."""

    async def race(engine):
        figures = {}
        for name, (text, statement) in CASES.items():
            query, times = Query(Source("query", text, Syntax.QUIRREL)), []
            for _ in range(rounds + 1):
                started = time.perf_counter()
                rows = (await engine.run(query, AxesRequest())).result.rows
                middle = time.perf_counter()
                by_hand = connection.execute(statement.format(**numbers)).fetchall()
                times.append((middle - started, time.perf_counter() - middle))
            assert sorted(tuple(row.value) for row in rows) == sorted(by_hand)
            figures[name] = ours, theirs = [median(each) for each in zip(*times[1:], strict=True)]
            print(f"{events:9,} {name:10} {ours:11.3f} {theirs:9.3f}", flush=True)
        return figures

    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder, "workspace"))
        with Store(workspace) as store, store.connect() as connection:
            fill(store, Path(folder, "files"), events)
            connection.execute("VACUUM ANALYZE")
            numbers = stored_numbers(connection)
            return with_engine(workspace, race)


def main():
    parser = argparse.ArgumentParser("packaging/bench quirrel")
    parser.add_argument("--events", type=int, default=1_000_000)
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()
    print("   events case       Quirrel (s)   SQL (s)")
    small, large = (measure(options.events // each, options.rounds) for each in (10, 1))
    figures = {
        "vs_hand_sql": max(ours / theirs for ours, theirs in large.values()),
        "growth_10x": max(large[name][0] / small[name][0] for name in CASES),
    }
    print(json.dumps({name: round(figure, 2) for name, figure in figures.items()}))


if __name__ == "__main__":
    main()
