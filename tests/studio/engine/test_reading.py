"""How a program reads: in batches, with few statements, and from one state of the store."""

import asyncio
import gc
from collections import Counter
from contextlib import closing
from functools import partial

import pytest

from compiler.temporal.instants import parse_instant
from compiler.temporal.intervals import piece_at
from compiler.values.json import to_json
from studio.cli.running import with_engine
from studio.engine.engine import Engine
from studio.store.channel import BATCH
from studio.store.store import Store
from tests.support.graphs import Graph, question
from tests.support.ontologies import HARBOUR

FERRIES, PORTS = 2 * BATCH + 100, 50
HEADER = "id,type,name,seats,source,target,decision_from\n"
BUSY = """SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND state <> 'idle' AND pid <> pg_backend_pid()"""


def year_of(ferry):
    return 1900 + ferry % 100


def load_fleet(graph):
    """Two ferries in three dock, at the port of their number."""
    lines = [f"p{n},Port,Port {n},,,,\n" for n in range(PORTS)]
    lines += [f"f{n},Ferry,{year_of(n)},{n},,,{year_of(n)}\n" for n in range(FERRIES)]
    lines += [f"d{n},Docks At,,,f{n},p{n % PORTS},\n" for n in range(FERRIES) if n % 3]
    graph.load(ontology_json=HARBOUR, all_csv=HEADER + "".join(lines))
    return graph


@pytest.fixture(scope="module")
def fleet(new_database, tmp_path_factory):
    return load_fleet(Graph(new_database(), tmp_path_factory.mktemp("fleet")))


def statements_run(graph, text, **axes):
    return sum(step.runs for step in graph.plan(text, **axes).walk() if step.statement)


def ports_of(ferry):
    return [f"Port {ferry % PORTS}"] * bool(ferry % 3)


PER_ROW = {
    "match (f: Ferry) return (f.seats, collect(match (f) -[]-> (p: Port) return p.name))": [
        [n, ports_of(n)] for n in range(FERRIES)
    ],
    "match (f: Ferry) optional match (f) -[]-> (p: Port) return (f.seats, p.name)": [
        [n, *(ports_of(n) or [None])] for n in range(FERRIES)
    ],
    """match (f: Ferry) where exists(match (f) -[]-> (p: Port) where upper(p.name) == "PORT 7")
       return f.seats""": [n for n in range(FERRIES) if ports_of(n) == ["Port 7"]],
    """let ports = f -> outgoing(f) |> flat_map(d -> target(d)) |> collect |> length;
       entities(Ferry) |> filter(f -> ports(f) == 0) |> map(f -> f.seats)""": [
        n for n in range(FERRIES) if not ports_of(n)
    ],
    "match (f: Ferry) where f.seats < count(entities(Port)) return f.seats": [*range(PORTS)],
    'match (f: Ferry) where at(decision: "1910", f.seats) != null return f.seats': [
        n for n in range(FERRIES) if year_of(n) <= 1910
    ],
}


@pytest.mark.parametrize("decision", ["2020", "2020.."])
@pytest.mark.parametrize("text", PER_ROW)
def test_there_is_no_statement_for_each_row(fleet, text, decision):
    assert Counter(map(str, fleet.values(text, decision=decision))) == Counter(
        map(str, PER_ROW[text])
    )
    assert 2 <= statements_run(fleet, text, decision=decision) <= 8


def test_a_time_of_its_own_for_each_row_takes_no_statement_for_each(fleet):
    text = """match (f: Ferry) where f.seats < 100
        return (f.seats, at(decision: f.name, count(entities(Ferry))))"""
    built = Counter(map(year_of, range(FERRIES)))
    expected = [[n, sum(built[year] for year in range(year_of(n) + 1))] for n in range(100)]
    assert sorted(fleet.values(text)) == expected
    assert statements_run(fleet, text) < 12


def test_a_read_that_is_left_early_does_not_spoil_the_next(fleet):
    first = 'first(match (f: Ferry) where upper(f.name) == "1900" return f.name)'
    assert fleet.values(f"({first}, count(entities(Port)), {first})") == [["1900", PORTS, "1900"]]


def test_rows_are_handed_over_in_parts(fleet):
    parts, asked = [], question("match (f: Ferry) return f.seats")
    outcome = with_engine(fleet.location, lambda engine: engine.stream(*asked, parts.append))
    assert [len(part.rows) for part in parts] == [BATCH, BATCH, 100]
    assert sorted(row.value for part in parts for row in part.rows) == [*range(FERRIES)]
    assert not outcome.result.rows


def test_a_write_in_the_middle_of_a_run_is_not_seen_by_its_later_reads(graph):
    """The ports are read again for each batch of ferries. Some ferries dock in between."""
    load_fleet(graph)
    text, rows = next(iter(PER_ROW)), []

    def receive(part):
        if not rows:
            late = "".join(f"d{n},Docks At,,,f{n},p0,\n" for n in range(0, FERRIES, 3))
            graph.load(late_csv=HEADER + late)
        rows.extend(to_json(row.value) for row in part.rows)

    # So far ahead that only the snapshot can hide the write.
    asked = question(text, transaction="9000")
    with_engine(graph.location, lambda engine: engine.stream(*asked, receive))
    assert sorted(rows) == PER_ROW[text]
    assert all(ports for _, ports in graph.values(text, transaction="9000"))


def test_now_is_one_instant_throughout_a_run(fleet):
    text = "match (f: Ferry) return distinct at(transaction: date::now(), date::now())"
    result = fleet.result(f"({text}, date::now())")
    [([inner], outer)] = [row.value for row in result.rows]
    assert inner == outer


@pytest.mark.parametrize("condition", ["a.seats + b.seats + c.seats < 0", 'upper(c.name) == ""'])
def test_a_cancelled_run_leaves_the_server_idle(fleet, condition):
    runaway = question(f"count(match (a: Ferry), (b: Ferry), (c: Ferry) where {condition})")

    async def start_and_cancel(engine):
        running = asyncio.ensure_future(engine.run(*runaway))
        while not await asyncio.to_thread(fleet.sql, f"{BUSY} AND query ~ 'versions'"):
            assert not running.done()
        running.cancel()
        while await asyncio.to_thread(fleet.sql, BUSY):
            pass
        return await engine.run(*question("count(entities(Port))"))

    with closing(Engine(partial(Store, fleet.location))) as engine:
        outcome = asyncio.run(asyncio.wait_for(start_and_cancel(engine), 30))
    assert [row.value for row in outcome.result.rows] == [PORTS]


def test_a_subgraph_has_what_a_group_sums_up_unless_that_is_past_the_limit(fleet):
    text = "match (p: Port) return count()"
    whole = fleet.result(text, with_subgraph=True, row_limit=PORTS)
    assert (len(whole.subgraph.ids), whole.lacks_members) == (PORTS, False)
    bare = fleet.result(text, with_subgraph=True, row_limit=PORTS - 1)
    assert (len(bare.subgraph.ids), bare.lacks_members) == (0, True)
    assert [row.value for row in bare.rows] == [PORTS]


@pytest.fixture
def three_cores(monkeypatch):
    monkeypatch.setattr("studio.store.store._cores", lambda _: 3)
    monkeypatch.setattr("studio.store.snapshot._FEWEST_TO_DIVIDE", 0)


DOCKED = "match (f: Ferry) -[]-> (p: Port) where f.seats >= 0 return (f.seats, p.name)"


@pytest.mark.usefixtures("three_cores")
@pytest.mark.parametrize("decision", ["2020", "2020.."])
def test_a_divided_read_gives_its_rows_in_stored_order(fleet, decision):
    expected, parts = [(n, *ports_of(n)) for n in range(FERRIES) if ports_of(n)], []
    assert [row.value for row in fleet.result(DOCKED, decision).rows] == expected
    asked = question(DOCKED, decision)
    with_engine(fleet.location, lambda engine: engine.stream(*asked, parts.append))
    assert [row.value for part in parts for row in part.rows] == expected


@pytest.mark.usefixtures("three_cores")
def test_a_cancelled_run_ends_on_every_connection_of_a_divided_read(fleet):
    runaway = question(
        """match (p: Port) <-[]- (a), (p) <-[]- (b), (p) <-[]- (c), (p) <-[]- (d)
        where p.name > "" && a.name < b.name && b.name < c.name && c.name < d.name
           && d.name < a.name return 1"""
    )

    async def start_and_cancel(engine):
        running = asyncio.ensure_future(engine.run(*runaway))
        while len(await asyncio.to_thread(fleet.sql, f"{BUSY} AND query ~ 'entity %'")) < 3:
            assert not running.done()
        running.cancel()
        while await asyncio.to_thread(fleet.sql, BUSY):
            pass
        return await engine.run(*question(DOCKED))

    with closing(Engine(partial(Store, fleet.location))) as engine:
        outcome = asyncio.run(asyncio.wait_for(start_and_cancel(engine), 30))
    assert len(outcome.result.rows) == sum(map(bool, map(ports_of, range(FERRIES))))


@pytest.mark.usefixtures("three_cores")
@pytest.mark.parametrize("transaction", ["now", ".."])
def test_a_divided_read_does_not_see_a_write_in_the_middle_of_its_run(graph, transaction):
    load_fleet(graph)
    text = f"""match (f: Ferry) return if f.seats < {FERRIES - 1} then [] else
        collect(match (g: Ferry) -[]-> (:Port) where g.seats < 9 return g.seats)"""
    rows = []

    def receive(part):
        if not rows:
            graph.load(late_csv=HEADER + "".join(f"d{n},Docks At,,,f{n},p0,\n" for n in (0, 3, 6)))
        rows.extend(row.value for row in part.rows)

    asked = question(text, transaction=transaction)
    with_engine(graph.location, lambda engine: engine.stream(*asked, receive))
    assert [row for row in rows if row] == [[1, 2, 4, 5, 7, 8]]


def test_a_query_is_checked_against_types_that_came_since_the_last(graph):
    asked = question("count(entities(Port))")

    async def before_and_after(engine):
        before = await engine.run(*asked)
        await asyncio.to_thread(graph.load, ontology_json=HARBOUR, a_csv=f"{HEADER}p,Port,P,,,,\n")
        return before, await engine.run(*asked)

    before, after = with_engine(graph.location, before_and_after)
    assert before.compilation.errors
    assert [row.value for row in after.result.rows] == [1]


def test_a_ranking_over_time_reads_little_more_than_it_needs(fleet):
    text = "match (f: Ferry) return f.seats order by f.seats desc limit 2"
    [read] = [step for step in fleet.plan(text, decision="..").walk() if step.statement]
    assert read.rows < FERRIES / 4
    rows = fleet.result(text, decision="..").rows
    for year in (1900, 1901, 1950, 2020):
        largest = sorted((n for n in range(FERRIES) if year_of(n) <= year), reverse=True)[:2]
        instant = parse_instant(str(year))
        assert [row.value for row in rows if piece_at(row.during, instant)] == largest


@pytest.mark.parametrize("ending", ["(a: f.seats, b: [f.name])", "upper(f.name)", "f"])
def test_a_streamed_batch_is_freed_without_the_cycle_collector(fleet, ending):
    query, request = question(f"match (f: Ferry) return {ending}", "..")
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        with_engine(fleet.location, lambda engine: engine.stream(query, request, lambda _: None))
        gc.collect()
        held = gc.get_referents(*gc.garbage)
        sizes = [len(each) for each in held if isinstance(each, list | tuple)]
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
    assert max(sizes, default=0) < BATCH // 4
