"""Real data: the facts that its README gives, and its files read again in plain Python."""

import csv
from collections import Counter

import pytest

from compiler.temporal.instants import parse_instant
from compiler.temporal.intervals import piece_at
from tests.support.graphs import CONGRESS

ARIZONA = """
    match (p: Person) -[t: SenateTerm]-> (s: State), (t) -[:Affiliation]-> (party: Party)
    where s.name == "AZ"
    return (p.name, party.name)
"""


def file_rows():
    for path in CONGRESS.glob("*.csv"):
        with path.open(encoding="utf-8", newline="") as stream:
            yield from csv.DictReader(stream)


def test_it_loads_whole(congress):
    ids = [row["id"] for row in file_rows()]
    assert (congress.report.written.versions, congress.report.written.entities) == (
        len(ids),
        len(set(ids)),
    )


def test_mccain_was_believed_to_serve_in_2019_and_no_longer_is(congress):
    mccain = ["John McCain", "Republican"]
    assert mccain in congress.values(ARIZONA, decision="2019-06-01", transaction="2018-01-01")
    assert sorted(congress.values(ARIZONA, decision="2019-06-01")) == [
        ["Kyrsten Sinema", "Democrat"],
        ["Martha McSally", "Republican"],
    ]
    believed = (mccain, "2017-01-03T20:22:55Z..2018-08-26T23:57:53Z")
    assert believed in congress.timed(ARIZONA, decision="2019-06-01", transaction="..")


def test_sinema_changes_party_in_december_2022(congress):
    rows = congress.timed(ARIZONA, decision="2022-12..2023")
    assert [(party, during) for (name, party), during in rows if name == "Kyrsten Sinema"] == [
        ("Democrat", "2022-12-01..2022-12-08"),
        ("Independent", "2022-12-09..2023-01-01"),
    ]


@pytest.mark.parametrize(
    ("decision", "transaction"), [("1990-05-05", "2013-06-15"), ("2021-02-03", "2024-07-09")]
)
def test_a_moment_holds_what_the_files_say(congress, decision, transaction):
    def holds(row, axis, day):
        start, end = row[f"{axis}_from"], row[f"{axis}_to"] or "9"
        return start <= (day if axis == "decision" else f"{day}T00:00:00Z") < end

    expected = Counter(
        (row["id"], row["type"], row.get("name"))
        for row in file_rows()
        if holds(row, "decision", decision) and holds(row, "transaction", transaction)
    )
    entities = congress.values("match (e) return e", decision=decision, transaction=transaction)
    assert (
        Counter((e["id"], *e["types"], e["properties"].get("name")) for e in entities) == expected
    )


def test_senate_seats_by_party_are_what_the_files_say_on_each_day(congress):
    result = congress.result(
        """match (:SenateTerm) -[:Affiliation]-> (party: Party)
        return (party.name, count())""",
        decision="..",
    )
    believed = [row for row in file_rows() if not row["transaction_to"]]
    for day in ("1975-05-05", "1995-01-20", "2009-07-15", "2022-12-08", "2022-12-09"):
        true = {
            row["id"]: row
            for row in believed
            if row["decision_from"] <= day < (row["decision_to"] or "9")
        }
        expected = Counter(
            true[row["target"]]["name"]
            for row in true.values()
            if row["type"] == "Affiliation"
            and true.get(row["source"], {}).get("type") == "Senate Term"
        )
        instant = parse_instant(day)
        cut = [row.value for row in result.rows if piece_at(row.during, instant)]
        assert expected
        assert cut == sorted(expected.items())
