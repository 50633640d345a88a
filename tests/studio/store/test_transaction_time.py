import threading
from concurrent.futures import ThreadPoolExecutor

from compiler.temporal.instants import clock, format_timestamp
from tests.support.graphs import write_files
from tests.support.processes import eventually

NAMES = "match (p: Person) return p.name"


def test_an_answer_given_during_an_import_still_holds_after_it(graph, tmp_path):
    """The import is held between choosing its transaction time and committing."""
    graph.load(person_csv="id,name\nada,Ada\n")
    files = write_files(tmp_path / "more", {"person_csv": "id,name\nbo,Bo\n"})
    saved, may_commit = threading.Event(), threading.Event()

    def progress(step, done):
        if done == 1:
            saved.set()
            may_commit.wait(60)

    with ThreadPoolExecutor() as pool:
        importing = pool.submit(graph.import_paths, files, progress=progress)
        assert saved.wait(60)
        moment = format_timestamp(clock())
        during = pool.submit(graph.values, NAMES, transaction=moment)
        waiting = "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
        eventually(lambda: during.done() or graph.sql(waiting))
        may_commit.set()
        importing.result()
        assert during.result() == graph.values(NAMES, transaction=moment) == ["Ada", "Bo"]


def test_transaction_time_increases_even_if_the_clock_has_stepped_back(graph):
    graph.load(person_csv="id,name\nada,Ada\n")
    graph.sql("INSERT INTO hashql.transactions VALUES ('2500-01-01Z', 'by a clock that ran ahead')")
    graph.load(person_csv="id,name\nbo,Bo\n")
    assert graph.values(NAMES) == ["Ada", "Bo"]
    assert graph.timed(NAMES, transaction="..")[1] == ("Bo", "2500-01-01T00:00:00.000001Z..")


def test_imports_at_the_same_time_take_turns(graph, tmp_path):
    folders = [
        write_files(tmp_path / f"files-{n}", {"person_csv": f"id,name,extra{n}\np{n},P{n},1\n"})
        for n in range(4)
    ]
    with ThreadPoolExecutor() as pool:
        list(pool.map(graph.import_paths, folders))
    assert sorted(graph.values(NAMES)) == ["P0", "P1", "P2", "P3"]
