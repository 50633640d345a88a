from decimal import Decimal
from itertools import combinations
from random import Random

import pytest

from studio.errors import ImportRefusedError, StudioError
from tests.support.graphs import Graph, write_files
from tests.support.ontologies import HARBOUR, entity_type, link_type, to

BERTHS = "id,type,name\nanna,Vessel,Anna\nkiel,Port,Kiel\nlaboe,Port,Laboe\n"
LINKS = "id,type,source,target,decision_from,decision_to\n"


@pytest.fixture(scope="module")
def harbour(new_database, tmp_path_factory):
    """Only refused imports go here."""
    graph = Graph(new_database(), tmp_path_factory.mktemp("harbour"))
    graph.load(
        ontology_json=HARBOUR,
        berths_csv=BERTHS,
        links_csv=f"{LINKS}d,Docks At,anna,kiel,2000,2010\n",
    )
    return graph


def refusal(graph, **files):
    before = graph.dump()
    with pytest.raises(StudioError) as failure:
        graph.load(**files)
    assert graph.dump() == before
    return str(failure.value)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "vessel.csv: the file is empty"),
        ("name\nAnna\n", "vessel.csv:1: the header needs an `id` column"),
        ("id,source\na,b\n", "vessel.csv:1: links need both"),
        ("id,Name,name\na,b,c\n", "vessel.csv:1: the columns `Name` and `name` are the same"),
        ("id,name\na,A\nb,B,extra\n", "vessel.csv:3: this row has 3 cells, but the header has 2"),
        ("id,name,\na,A,x\n", "vessel.csv:2: column 3 has a value but no name"),
        (
            'id,name\na,"two\nlines"\nb,"Bo\nc,C\n',
            "vessel.csv:4: a quote opened in this row is never",
        ),
        (b"id,name\na,\xc3\x84\nb,J\xf6rg\n", "vessel.csv:3: this line is not UTF-8 text"),
        ("id,name\na,A\x00\n", "vessel.csv:2: it holds a NUL character"),
        ("id,name\n,A\n", "vessel.csv:2, column `id`: an entity that is not a link needs an id"),
        (
            "id,type,name\na,Vesel,A\n",
            ":2, column `type`: the ontology has no type `Vesel`; did you mean `Vessel`?",
        ),
        (
            "id,name,lenght\na,A,3\n",
            ":2, column `lenght`: `Vessel` has no such property; did you mean `length`?",
        ),
        ("id,length\na,3\n", "vessel.csv:2: `Vessel` requires `name`"),
        ("id,type,seats\na,Ferry,3\n", "vessel.csv:2: `Ferry` requires `name`"),
        ("id,name,length\na,A,long\n", ':2, column `length`: expected a number, found "long"'),
        ("id,type,name,seats\na,Ferry,A,NaN\n", ":2: `Ferry` requires `seats`"),
        ("id,name,length\na,A,-1\n", ":2, column `length`: -1 is not a valid `Metres` (minimum 0)"),
        ("id,name,launched\na,A,2021-02-29\n", "is not a valid `Day`"),
        ("id,name,afloat\na,A,maybe\n", "column `afloat`: expected true or false"),
        ('id,name,tag\na,A,"[""x"", 1]"\n', "column `tag`: item 2: expected text, found 1"),
        ('id,name,tag\na,A,"[""\\u0000""]"\n', "column `tag`: expected a list"),
        ("id,type,name,contact\na,Port,A,{}\n", "column `contact`: `email` is required"),
        (
            "id,name,valid_from\na,A,03/04/2020\n",
            ":2, column `valid_from`: `03/04/2020` may have the day or the month first",
        ),
        (
            "id,name,valid_from,valid_to\na,A,2020,2020\n",
            ":2: the decision interval 2020-01-01..2020-01-01 is empty",
        ),
        (
            "id,name,transaction_from\na,A,2020\n",
            ":2: recorded transaction times need a workspace with no entities",
        ),
        ("id,name,transaction_to\na,A,2020\n", ":2, column `transaction_to`: a row with"),
        ("id,name,source,target\na,A,kiel,laboe\n", ":2: `Vessel` is not a link type"),
        ("id,type\na,Docks At\n", ":2: `Docks At` is a link: it needs a source and target"),
        (f"{LINKS}e,Docks At,anna,,,\n", ":2, column `target`: a link needs both ends"),
        (f"{LINKS}e,Docks At,anna,keil,,\n", ":2, column `target`: no entity has the id `keil`"),
        (
            f"{LINKS}e,Docks At,kiel,anna,,\n",
            ":2: the ontology lets no `Docks At` link go from `Port`",
        ),
        (f"{LINKS}e,Guided By,d,kiel,,\n", "go from `Docks At` to `Port`, only to `Pilot`"),
        (
            f"{LINKS}d,Docks At,anna,laboe,2010,\n",
            ":2: `d` has another source or target in the workspace",
        ),
        (
            f"{LINKS}e,Docks At,anna,laboe,2009,\n",
            ":2: `anna` has 2 `Docks At` links from 2009-01-01, but must have at most 1",
        ),
    ],
)
def test_a_bad_file_is_refused_with_its_place_and_changes_nothing(harbour, rows, message):
    good = "id,type,name\nfine,Pilot,Fine\n"
    assert message in refusal(harbour, a_csv=good, vessel_csv=rows, ontology_json=HARBOUR)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[\n{"kind": }]', "types.json:2: this is not JSON"),
        ("[" * 100_000, "types.json: this JSON cannot be read"),
        (
            [entity_type("Raft"), entity_type("Tug", "Power")],
            "types.json:14: `Tug`: it refers to the type `https://example.org/power/v/1`",
        ),
        ([entity_type("Pilot")], "is already defined differently"),
    ],
    ids=range(4),
)
def test_a_bad_ontology_is_refused_with_its_place(harbour, content, message):
    assert message in refusal(harbour, types_json=content)


def test_several_problems_are_listed_together_and_a_repeated_one_once(harbour):
    rows = "id,name,length,mast\na,A,x,\nb,,1,\n" + "c,C,1,tall\n" * 50
    assert len(refusal(harbour, vessel_csv=rows).splitlines()) == 1 + 3
    links = LINKS + "".join(f"e{n},Docks At,anna,keil,,\n" for n in range(50))
    assert len(refusal(harbour, links_csv=links).splitlines()) == 1 + 1


def test_overlapping_rows_are_found_whenever_two_rectangles_meet(graph):
    random, outcomes = Random(0), set()
    for _ in range(25):
        boxes = [[sorted(random.sample(range(2001, 2009), 2)) for _ in "dt"] for _ in range(4)]
        meeting = {
            (later + 2, first + 2)
            for (first, one), (later, other) in combinations(enumerate(boxes), 2)
            if all(a[0] < b[1] and b[0] < a[1] for a, b in zip(one, other, strict=True))
        }
        rows = "".join(f"a,{d[0]},{d[1]},{t[0]},{t[1]}\n" for d, t in boxes)
        found = set()
        try:
            graph.load(
                box_csv=f"id,decision_from,decision_to,transaction_from,transaction_to\n{rows}"
            )
            graph.sql("DROP SCHEMA hashql CASCADE")
        except ImportRefusedError as error:
            found = {
                (each.place.line, int(each.cause.rpartition(":")[2])) for each in error.problems
            }
        assert found == meeting
        outcomes.add(bool(found))
    assert outcomes == {True, False}


def test_a_new_version_may_not_break_a_link_that_is_there(graph):
    rows = "id,type,name,decision_from,decision_to\nanna,Vessel,Anna,,\nkiel,Port,Kiel,,2005\n"
    graph.load(ontology_json=HARBOUR, all_csv=rows, links_csv=f"{LINKS}d,Docks At,anna,kiel,,\n")
    assert "only to `Port`" in refusal(graph, pilot_csv="id,name,decision_from\nkiel,Kiel,2005\n")


def test_a_least_number_of_links_must_hold_throughout(graph):
    files = {
        "ontology_json": [link_type("Tie"), entity_type("Boat", links={"Tie": to(minItems=1)})],
        "boat_csv": "id,decision_from,decision_to\na,2000,2010\n",
    }
    gap = f"{LINKS}x,Tie,a,a,,2004\ny,Tie,a,a,2005,\n"
    assert "0 `Tie` links from 2004-01-01, but must have at least 1" in refusal(
        graph, **files, tie_csv=gap
    )
    assert graph.load(**files, tie_csv=gap.replace("2005", "2004")).written.versions == 3


def test_recorded_history_cannot_lie_in_the_future(graph):
    assert "2999-01-01 lies in the future" in refusal(graph, a_csv="id,transaction_from\na,2999\n")


def test_an_import_that_is_stopped_at_any_step_leaves_nothing(graph, tmp_path):
    files = write_files(tmp_path / "files", {"ontology_json": HARBOUR, "berths_csv": BERTHS})
    before, steps = graph.dump(), []
    for allowed in range(50):
        steps = []

        def progress(step, done, steps=steps, allowed=allowed):
            if len(steps) == allowed:
                raise KeyboardInterrupt
            steps.append(done)

        try:
            graph.import_paths(files, progress=progress)
            break
        except KeyboardInterrupt:
            assert graph.dump() == before
    assert len(steps) > 5
    assert (steps, steps[-1]) == (sorted(steps), 1)


def test_later_imports_extend_earlier_ones_and_a_repeat_changes_nothing(graph):
    files = {
        "ontology_json": HARBOUR,
        "berths_csv": BERTHS,
        "DOCKS-AT_csv": "Source,TARGET,Valid From,Valid To\nanna,kiel,2000,2010\n",
    }
    graph.load(**files)
    before = graph.dump()
    assert str(graph.load(**files)).startswith("Nothing new")
    assert graph.dump() == before
    graph.load(more_csv=f"{LINKS}e,https://example.org/docks-at/,anna,laboe,2010,\n")
    assert graph.timed("match () -[:DocksAt]-> (p) return p.name", decision="..") == [
        ("Kiel", "2000-01-01..2010-01-01"),
        ("Laboe", "2010-01-01.."),
    ]


def test_without_an_ontology_types_are_inferred_and_reported(graph):
    report = graph.load(
        person_csv="id,name,Post Code,badge,height,active\n"
        "a,Ada,01067,708663653625634816,1.70,TRUE\nb,Bo,10115,1,,false\n",
        works_at_csv="source,target,since\na,x,2020\na,x,2020\n",
        firms_csv="id,type,title\nx,company,Acme\n",
    )
    assert sorted(report.inferred) == [
        "Company: title (text)",
        "Person: name (text), post_code (text), badge (number),"
        " height (number, optional), active (boolean)",
        "WorksAt, a link from Person to Company: since (number)",
    ]
    query = "match (p) -[:WorksAt]-> (c) return (p.post_code, p.badge, p.height, p.active, c.title)"
    assert graph.values(query) == [["01067", 708663653625634816, Decimal("1.7"), True, "Acme"]] * 2


def test_an_inferred_type_widens_for_later_files(graph):
    graph.load(person_csv="id,age\na,1\n", knows_csv="source,target\na,a\n")
    graph.load(
        person_csv="id,age,town\nb,old,Kiel\n",
        dog_csv="id\nrex\n",
        knows_csv="source,target\na,a\nb,rex\n",
    )
    assert graph.values("match (p: Person) return (p.age, p.town)") == [[1, None], ["old", "Kiel"]]
    assert graph.values("match (p) -[:Knows]-> (:Dog) return p.town") == ["Kiel"]
    assert len(graph.values("match (k: Knows) return k")) == 2


def test_an_edge_list_creates_its_nodes_but_a_missing_end_among_nodes_is_an_error(graph):
    assert "no entity has the id `b`" in refusal(
        graph, node_csv="id\na\n", edges_csv="source,target\na,b\n"
    )
    graph.load(edges_csv="source,target,transaction_from\na,b,2020\nb,c,2021\n")
    query = "match (a: Node) -[:Edges]-> (b) return (a.name, b.name)"
    assert graph.values(query, transaction="2020-06") == [["a", "b"]]


def test_odd_ids_and_titles_are_kept(graph):
    long_id = "".join(Random(0).choices("abcdefghij", k=20_000))
    graph.load(things_csv=f'id,type,名前,%\n"\\N",人,x,1\n{long_id},人,y,2\n')
    assert [
        entity["id"] for entity in graph.values("match (e: 人) where e.名前 != null return e")
    ] == ["\\N", long_id]
