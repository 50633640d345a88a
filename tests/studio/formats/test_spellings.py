"""Files as people save them give the graph of the clean file, or say which flag settles it."""

import csv
import io
import itertools
import json
import zipfile
from datetime import date, datetime
from decimal import Decimal
from random import Random

import pytest
from openpyxl import Workbook

from studio.cli.main import execute
from tests.support.graphs import Graph, write_files
from tests.support.ontologies import HARBOUR

HEADER = ["id", "name", "post code", "height", "salary", "born", "active", "valid_from"]
PEOPLE = [
    [
        "p1",
        'Jörg "Red" Lee',
        "01067",
        Decimal("1.82"),
        Decimal("1234.5"),
        date(1980, 3, 4),
        True,
        date(2020, 3, 4),
    ],
    [
        "p2",
        "Zoë; d'Arc, née",
        "10115",
        Decimal("1.7"),
        52000,
        date(1975, 11, 23),
        False,
        date(2019, 1, 5),
    ],
    ["p3", "Two\nlines", "99998", None, Decimal("-0.25"), date(1990, 7, 1), True, None],
]
EXPECTED = [
    (
        {
            "id": id_,
            "types": ["Person"],
            "properties": {
                name.replace(" ", "_"): str(value) if isinstance(value, date) else value
                for name, value in zip(HEADER[1:], values, strict=False)
                if value is not None
            },
        },
        f"{since or ''}..",
    )
    for id_, *values, since in PEOPLE
]
DATES = ["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%Y/%m/%d", "%d %b %Y", "%B %d, %Y"]


@pytest.fixture(scope="module")
def reused(new_database):
    return new_database()


@pytest.fixture
def blank(reused, tmp_path):
    graph = Graph(reused, tmp_path)
    graph.sql("DROP SCHEMA IF EXISTS hashql CASCADE")
    return graph


@pytest.fixture
def run(blank, tmp_path, capsys):
    """Imports by the command, and gives all that it says."""

    def command(*flags, status=0, **files):
        folder = write_files(tmp_path / "files", files)
        outcome, said = (
            execute(["import", str(folder), "--db", blank.url, *flags]),
            capsys.readouterr(),
        )
        assert outcome == status, said.err
        assert status == 0 or not any(blank.dump().values())
        return (said.out + said.err).replace(f"{folder}/", "")

    return command


def everything(graph):
    return graph.timed("entities()", decision="..")


def properties(graph):
    return [entity["properties"] for entity, _ in everything(graph)]


def saved(chance):
    """The people, with every choice that a spreadsheet or a person makes left to chance."""
    separator, dates, marks = (
        chance.choice(each) for each in (",;\t|", DATES, (".,", ",.", ",\xa0", "."))
    )
    separator = ";" if marks[0] == "," else separator
    case = chance.choice([str, str.upper, str.title])

    def cell(value):
        if isinstance(value, bool | None):
            return "" if value is None else case(str(value))
        if isinstance(value, int | Decimal):
            return f"{value:,}".translate({ord("."): marks[0], ord(","): marks[1:]})
        return value.strftime(dates) if isinstance(value, date) else value

    order = chance.sample(range(len(HEADER)), len(HEADER))
    rows = [[cell(row[n]) for n in order] for row in ([*map(case, HEADER)], *PEOPLE)]
    rows.insert(chance.randrange(1, 5), chance.choice([[], [""] * len(HEADER)]))
    rows[:0] = chance.choice([[], [["Staff, 2024"], []], [["Source", "HR"], ["ID", "7"]]])
    rows += chance.choice([[], [["Total" * (n == 0) or "5" * (n == 3) for n in order]]])
    text, escaping = (
        io.StringIO(),
        {"doublequote": False, "escapechar": "\\", "quoting": csv.QUOTE_ALL},
    )
    style = chance.choice([{}, {"quoting": csv.QUOTE_ALL}, escaping])
    ending = chance.choice(["\n", "\r\n"])
    csv.writer(text, delimiter=separator, lineterminator=ending, **style).writerows(rows)
    return text.getvalue().encode(
        chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
    )


@pytest.mark.parametrize("seed", range(4))
def test_any_way_of_saving_gives_the_same_graph(blank, seed):
    chance = Random(seed)
    blank.load(person_csv=saved(chance))
    assert everything(blank) == EXPECTED
    for _ in range(15):
        content = saved(chance)
        assert blank.load_again(person_csv=content).written.time is None, content


def workbook(**sheets):
    book, stream = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def as_objects():
    rows = [dict(zip(HEADER, row, strict=True)) for row in PEOPLE]
    return json.loads(
        json.dumps(rows, default=lambda v: str(v) if isinstance(v, date) else float(v))
    )


@pytest.mark.parametrize(
    "files",
    [
        {"person_xlsx": workbook(Sheet1=[["Staff"], [], HEADER, *PEOPLE], Notes=[["Read me"]])},
        {"person_json": as_objects()},
        {"person_json": {"count": 3, "data": as_objects()}},
        {"person_jsonl": "\n\n".join(map(json.dumps, as_objects()))},
        {"person_json": "\n".join(map(json.dumps, as_objects()))},
    ],
    ids=range(5),
)
def test_other_formats_give_the_same_graph(blank, files):
    blank.load(**files)
    assert everything(blank) == EXPECTED


def test_each_sheet_or_array_is_a_table(blank):
    ports, docks = (
        [["id", "depth"], ["k", 1.234]],
        [["source", "target", "at"], ["a", "k", datetime.fromisoformat("2020-01-02T03:00")]],
    )
    blank.load(all_xlsx=workbook(Ship=[["id"], ["a"]], Port=ports, Docks=docks))
    found = blank.values("match (:Ship) -[d: Docks]-> (p: Port) return (d.at, p.depth)")
    assert found == [["2020-01-02T03:00:00Z", Decimal("1.234")]]
    nodes = [
        {"id": 1, "code": "007", "tags": ["x"], "mixed": 1},
        {"id": 2, "code": "12", "mixed": "1"},
    ]
    blank.load(graph_json={"directed": True, "nodes": nodes, "links": [{"source": 1, "target": 2}]})
    text = "match (a: Node) -[:Edge]-> (b) return (a.code, a.tags, a.mixed, b.code, b.mixed)"
    assert blank.values(text) == [["007", ["x"], 1, "12", "1"]]


def test_gephis_own_files(blank):
    report = blank.load(
        nodes_csv="Id,Label\n0,Ann\n1,Bo\n",
        edges_csv="\ufeffSource,Target,Type,Id,Weight\n0,1,Directed,0,1.0\n1,0,Undirected,1,2.5\n",
    )
    found = blank.values("match (a) -[e: Edges]-> (b) return (a.label, e.weight)")
    assert sorted(found) == [["Ann", 1], ["Bo", Decimal("2.5")]]
    assert "undirected" in str(report)


@pytest.mark.parametrize(
    ("cell", "flags", "start"),
    [
        ("1331447778", (), "2012-03-11T06:36:18Z"),
        ("1331447778123", (), "2012-03-11T06:36:18.123000Z"),
        ("1331447778123456", (), "2012-03-11T06:36:18.123456Z"),
        ("20200304", (), "2020-03-04"),
        ("2020", (), "2020-01-01"),
        ("4.3.2020 14:30", (), "2020-03-04T14:30:00Z"),
        ("3/14/20 12:05 AM", (), "2020-03-14T00:05:00Z"),
        ("Wed, 04 Mar 2020 10:00:00 +0100", (), "2020-03-04T09:00:00Z"),
        ("04/04/2020", (), "2020-04-04"),
        ("03/04/2020", ("--date-order", "dmy"), "2020-04-03"),
        ("03/04/2020", ("--date-order", "a.csv:mdy"), "2020-03-04"),
        ("43894.5", ("--time-unit", "days"), "2020-03-04T12:00:00Z"),
        ("43894", ("--time-unit", "seconds"), "1970-01-01T12:11:34Z"),
        ("NULL", (), ""),
    ],
)
def test_times(blank, run, cell, flags, start):
    run(*flags, a_csv=f'id,valid_from\na,"{cell}"\n')
    assert everything(blank)[0][1] == f"{start}.."


@pytest.mark.parametrize(
    ("content", "flags", "values"),
    [
        ("id,v\na,708663653625634817\n", (), [708663653625634817]),
        ('id,v\na,"C:\\dir\\"\nb,"x\\n"\n', (), ["C:\\dir\\", "x\\n"]),
        ('"id";"v"\n"a";"Ann \\"Red\\" Lee, C:\\d"\n', (), ['Ann "Red" Lee, C:\\d']),
        ("id,v\na,1.5\nb,n/a\nc,#DIV/0!\n", (), [Decimal("1.5"), None, None]),
        ("id,v\n,[kg]\na,2\n", (), [2]),
        ("id,v\na,NA\nb,DE\n", (), ["NA", "DE"]),
        ("id,v\na,10.100.100.200\nb,10.100.100.201\n", (), ["10.100.100.200", "10.100.100.201"]),
        ("id,v\na,1.2.10\n", (), ["1.2.10"]),
        ("id,v\na,1.234\n", (), [Decimal("1.234")]),
        ("id;v;w\na;1.234;2,5\n", (), [1234]),
        ("id;v\na;1.234\n", ("--decimal", "comma"), [1234]),
        ('id,v\na,"1,234"\n', ("--decimal", "point"), [1234]),
        ("id,v\na,03/04/2020\n", ("--column-type", "V=text"), ["03/04/2020"]),
        ("id,v\na,007\n", ("--column-type", "v=number"), [7]),
        ("id,v\na,yes\n", ("--column-type", "2=boolean"), [True]),
        ("id,v\na,[1]\n", ("--column-type", "v=list"), [[1]]),
        (
            "Key,Source,x\na,b,c\n",
            ("--column", "key=id", "--column", "source=v", "--column", "3=ignore"),
            ["b"],
        ),
        (
            "id v\nx y\nid v\na b\nend\n",
            ("--separator", "space", "--header-row", "3", "--footer-rows", "1"),
            ["b"],
        ),
        ("id,v\na,Łódź\n".encode("cp1250"), ("--encoding", "cp1250"), ["Łódź"]),
        ("id,v\na,Però où Søren\n".encode("cp1252"), (), ["Però où Søren"]),
        ("sep=:\nid:v\na:e\u0301\n", (), ["é"]),
    ],
    ids=itertools.count(),
)
def test_values(blank, run, content, flags, values):
    run(*flags, a_csv=content)
    assert [each.get("v") for each in properties(blank)] == values


def test_declared_types_take_other_spellings_too(blank):
    rows = "ID;Name;Length;Launched;Afloat\na;12;1.234,5;4.3.2020;ja\n"
    blank.load(ontology_json=HARBOUR, vessel_csv=rows)
    assert properties(blank) == [
        {"name": "12", "length": Decimal("1234.5"), "launched": "2020-03-04", "afloat": True}
    ]


def bomb(name):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, b" " * (70 << 20))
    return stream.getvalue()


LAUGHS = (
    '<!DOCTYPE g [<!ENTITY e0 "ha">'
    + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    + "]>"
)


def workbook_with_laughs():
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(A=[["id"], ["a"]]))) as old,
        zipfile.ZipFile(stream, "w") as new,
    ):
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, LAUGHS + text.replace(">a<", ">&e12;<") if ">a<" in text else text)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a_csv",
            "id,v\na,03/04/2020\n",
            "a.csv:2, column `v`: `03/04/2020` may have the day or the month first;"
            " say which with --date-order",
        ),
        ("a_csv", "id,valid_from\na,13/01/2020\nb,01/13/2020\n", "is no date in the order"),
        ("a_csv", "id,valid_to\na,43894\n", "a.csv:2, column `valid_to`: `43894` may count days"),
        ("a_csv", "id;v\na;1.234\n", "a.csv:2, column `v`: `1.234` may have a decimal mark"),
        (
            "a_csv",
            'id,v\na,"x\nb,y\nc,"z"\n',
            "a.csv:2: a quote opened in this row is never closed",
        ),
        (
            "a_csv",
            "id,valid_from\na,2001\nb,\na,2005\n",
            "a.csv:4: `a` overlaps in time its row at a.csv:2",
        ),
        ("a_csv", "name\nx\n", "as with --column 1=id"),
        ("a_csv", "id,v\na,Ларе\n".encode("cp1251"), "--encoding"),
        ("a_csv", "id,v\na,Dvořák\n".encode("cp1250"), "--encoding"),
        ("a_csv", "id,v\na,Němec\n".encode("cp1250"), "--encoding"),
        ("a_csv", workbook(A=[["id"]]), "this is a zip file or a workbook"),
        ("a_json", '[\n{"id": "a"},\n{"id": "\\u0000"}]', "a.json:3: it holds the character NUL"),
        ("a_json", '[\n{"id": "a"},\n{"id": ""}]', "a.json:3, column `id`: an entity that"),
        ("a_json", '{"a": 1}', "it has no array of objects"),
        (
            "a_jsonl",
            '{"id": 1}\n{"id": }\n[]\n',
            "a.jsonl:2: this is not JSON: expecting value (column 8)\n  a.jsonl:3: a row must",
        ),
        ("a_xlsx", "id\na\n", "this is not a whole .xlsx workbook"),
        (
            "a_xlsx",
            workbook(A=[["id", "v"], ["a", "=1+1"]]),
            "the formula in B2 has no saved result",
        ),
        ("a_xlsx", bomb("xl/worksheets/sheet1.xml"), "it would unpack to 70 MB"),
        ("a_xlsx", workbook_with_laughs(), "this is not a whole .xlsx workbook"),
        (
            "a_graphml",
            f"{LAUGHS}<graphml>&e12;</graphml>",
            "a.graphml:1: its DOCTYPE has declarations",
        ),
    ],
    ids=itertools.count(),
)
def test_what_is_ambiguous_or_broken_is_refused_with_its_place(run, name, content, message):
    assert message in run(status=1, **{name: content})


def test_faults_of_several_files_and_unheeded_flags_are_told(run):
    said = run(status=1, a_csv="", b_json="[", c_csv="x\n1\n")
    assert [line.split(":")[0].strip() for line in said.splitlines()[1:]] == [
        "a.csv",
        "b.json",
        "c.csv",
    ]
    skipping = ("--skip", "a.csv", "--skip", "b.json", "--column", "x=id")
    assert "there is no column `y`" in run(*skipping, "--column", "y=id", status=1)
    assert "d.csv: no such file" in run(*skipping, "--type", "d.csv:D", status=1)
    assert "is not `dmy`" in run("--date-order", "soon", status=2)
    assert "Nothing was saved" in run(*skipping, "--dry-run")
    assert "Thing: no properties" in run(*skipping, "--type", "c.csv:Thing")


def test_lines_are_counted_across_chunks_and_cells_of_several_lines(run):
    rows = "".join(f'p{n},"a\nb",2000\n' + "\n" * (n % 100 == 0) for n in range(5000))
    said = run(status=1, a_csv=f"id,v,valid_from\n{rows}q,c,soon\n")
    assert f"a.csv:{rows.count(chr(10)) + 2}, column `valid_from`" in said
