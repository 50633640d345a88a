"""The files that Quirrel loads give all their rows, or the line and the cause."""

import re

import pytest

from compiler.resolve.surroundings import UnreadableFileError
from studio.cli.main import execute
from studio.formats.data_folder import DataFolder
from tests.support.graphs import write_files


def read(folder, **files):
    return DataFolder(write_files(folder, files)).read("a", lambda: None)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("who,page\nbob,home\nal,help\n", [("bob", "home"), ("al", "help")]),
        ("field,n\nid,3\nname,4\n", [("id", 3), ("name", 4)]),
        ("from,to\nsource,target\nsource,sink\n", [("source", "target"), ("source", "sink")]),
        ("n\nnull\n3\n", [(), (3,)]),
        (
            "Weights\n\nwho;mass;n\n;kg;\nAnn;61;1\nBob;70;1\nTotal;131;2\n",
            [("Ann", 61, 1), ("Bob", 70, 1)],
        ),
    ],
)
def test_only_a_title_units_and_totals_are_left_out(tmp_path, text, rows):
    assert [tuple(each.values()) for each in read(tmp_path, a_csv=text)] == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('a,b\n1,2\n3,"x\n4,5\n', "a.csv:3: a quote opened in this row is never closed"),
        ("a,b\n1,2\n3\n", "a.csv:3: this row has 1 cell, but the header has 2"),
        ("a,,c\n1,2,3\n", "a.csv:2: column 2 has a value but no name"),
        ("a,a\n1,2\n", "a.csv:1: two columns are called `a`"),
        (
            "a\n03/04/2020\n",
            "a.csv:2, column `a`: `03/04/2020` may have the day or the month first",
        ),
    ],
)
def test_a_malformed_table_gives_its_line_and_the_cause(tmp_path, text, message):
    with pytest.raises(UnreadableFileError, match=re.escape(message) + "$"):
        read(tmp_path, a_csv=text)


def test_a_word_among_numbers_leaves_them_numbers(tmp_path):
    rows = read(tmp_path, a_csv="n,zip,name\n1,01067,Al\nsoon,20095,7\n3,10115,Bo\n")
    columns = [[row[name] for row in rows] for name in ("n", "zip", "name")]
    assert columns == [[1, "soon", 3], ["01067", "20095", "10115"], ["Al", "7", "Bo"]]


def test_json_lines_may_have_the_suffix_of_json(tmp_path):
    assert read(tmp_path, a_json='{"a": 1}\r\n{"a": 2}\r\n') == [{"a": 1}, {"a": 2}]


@pytest.mark.parametrize(
    ("events", "first", "last"),
    [
        ([*[{"a": 1}] * 5000, {"b": "x"}], "a,b", ",x"),
        ([*[{"a": 1}] * 5000, 2], "value", "2"),
        ([{str(n): n} for n in range(300)], "value", '"{""299"":299}"'),
    ],
)
def test_the_fields_of_events_are_columns(tmp_path, capsys, events, first, last):
    write_files(tmp_path, {"a_json": events})
    options = ["--syntax", "quirrel", "--data", str(tmp_path), "--format", "csv"]
    assert execute(["run", "-e", "//a", *options]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert (lines[0], len(lines), lines[-1]) == (first, len(events) + 1, last)
