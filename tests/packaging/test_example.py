import subprocess
import sys

from studio.locations import EXAMPLE_GRAPH
from tests.support.graphs import ROOT


def test_the_shipped_example_is_what_the_generator_writes(tmp_path):
    subprocess.run(
        [sys.executable, ROOT / "packaging" / "example" / "make.py", tmp_path], check=True
    )
    shipped, written = (
        {path.name: path.read_bytes() for path in folder.iterdir()}
        for folder in (EXAMPLE_GRAPH, tmp_path)
    )
    assert written == shipped


def test_the_town_is_consistent_and_lively(example):
    assert 200 < len(example.sql("SELECT id FROM hashql.entities")) < 1000
    homeless = "match (t: Tenancy) where !exists(match (t) -[:Occupancy]-> ()) return t"
    not_the_owner = """
        match () -[t: Tenancy]-> (landlord), (t) -[:Occupancy]-> (home)
        where !exists(match (landlord) -[:Ownership]-> (home)) return t
    """
    assert example.values(homeless, decision="..") == []
    assert example.values(not_the_owner, decision="..") == []
    tenancies = "match (t: Tenancy) return t.rent"
    assert len(example.result(tenancies, decision="..").changes.instants) > 50
    assert len(example.result(tenancies, decision="2020", transaction="..").changes.instants) > 50
