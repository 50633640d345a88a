"""What the editor offers in Quirrel text. `‸` marks the cursor."""

import pytest

from compiler.assist.analysis import analyse
from compiler.assist.colouring import colour_line
from compiler.assist.completion import complete, matching
from compiler.assist.edits import RefusalError, edited
from compiler.assist.fixes import quick_fixes
from compiler.assist.hover import hover
from compiler.assist.navigation import definition, rename
from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import compile_query
from compiler.resolve.surroundings import Surroundings
from studio.formats.data_folder import DataFolder
from tests.support.graphs import write_files
from tests.support.language import ONTOLOGY


@pytest.fixture(scope="module")
def surroundings(tmp_path_factory):
    folder = write_files(tmp_path_factory.mktemp("data"), {"clicks_csv": "user,page,ms\n1,a,2\n"})
    write_files(folder / "deep", {"mixed_json": [1]})
    return Surroundings(lambda: ONTOLOGY, data=DataFolder(folder))


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("count(//c‸", "clicks"),
        ("//deep/‸", "mixed"),
        ("//Ves‸", "Vessel"),
        ("c := //clicks\nmean(c.‸", "user page ms"),
        ("v := //Ferry\nlong := v where v.se‸", "seats"),
        ("visits := //clicks\nvis‸", "visits"),
        ("x := nope + 1; (//Ferry union //clicks).us‸", "user"),
        ("std::math::flo‸", "floor"),
    ],
)
def test_completion(surroundings, marked, expected):
    source, offset = Source("query", marked.replace("‸", ""), Syntax.QUIRREL), marked.index("‸")
    found = complete(source, offset, surroundings)
    offered = matching(found.items, source.text[found.start : offset])
    assert " ".join(each.text for each in offered) == expected


def analysed(marked, surroundings):
    source = Source("query", marked.replace("‸", ""), Syntax.QUIRREL)
    return analyse(source, surroundings), marked.index("‸")


@pytest.mark.parametrize(
    ("marked", "code", "about"),
    [
        ("v := //Ferry n := v.seats; ‸n", "n: Number", "Its events come from `//Ferry`."),
        ("(//Ferry).se‸ats", "seats: Number", "Its events come from `//Ferry`."),
        ("f(‸x) := x; f(true)", "x: Boolean", ""),
        ("f(x, 'k) := x; ‸f(1, 2)", "f(x, 'k)", ""),
        ("import std::math::* hy‸pot(nope, 2)", "hypot(Number, Number) -> Number", ""),
    ],
)
def test_hover(surroundings, marked, code, about):
    assert hover(*analysed(marked, surroundings))[2:] == (code, about)


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("a := 1 f(a) := a; {a: f(‸a)}.a", "z := 1 f(a) := a; {a: f(z)}.a"),
        ("f(‸a) := a + a; [f(1), f(2)]", "f(z) := z + z; [f(1), f(2)]"),
        ("solve 'k = //clicks ['‸k]", "solve 'z = //clicks ['z]"),
    ],
)
def test_rename_and_go_to_definition(surroundings, marked, expected):
    analysis, offset = analysed(marked, surroundings)
    edits = rename(analysis, offset, "z", surroundings)
    assert edited(analysis.source.text, edits) == expected
    assert definition(analysis, offset).start == edits[0].start


@pytest.mark.parametrize("name", ["b", "where", "count", "two words"])
def test_a_rename_that_would_change_the_query_is_refused(surroundings, name):
    with pytest.raises(RefusalError):
        rename(*analysed("‸a := 1 b := 2 count(a + b)", surroundings), name, surroundings)


def test_colours():
    text = "solve 'k //a.b where 1 -- c"
    runs = colour_line(text, Syntax.QUIRREL, False).runs
    assert [(text[start:end], role) for start, end, role in runs] == [
        *(("solve", "keyword"), ("'k", "type"), ("//a", "type"), ("b", "property")),
        *(("where", "keyword"), ("1", "number"), ("-- c", "comment")),
    ]


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("//Clicks", "//clicks"),
        ('load("/clics")', 'load("/clicks")'),
        ('(//Ferry)."seets"', '(//Ferry)."seats"'),
        ("//clicks.csv", "//clicks"),
    ],
)
def test_a_quick_fix(surroundings, text, fixed):
    compilation = compile_query(Source("query", text, Syntax.QUIRREL), surroundings)
    [fix] = quick_fixes(compilation, 0, len(text))
    assert edited(text, [fix.edit]) == fixed


def test_a_warning_in_a_function_is_given_once(surroundings):
    source = Source("query", "f(x) := //clicks.csv + x; [f(1), f(2)]", Syntax.QUIRREL)
    found = compile_query(source, surroundings).diagnostics
    assert [each.code for each in found] == ["lint::suffix-as-field"]


def test_only_a_tic_variable_takes_a_name_with_a_tic(surroundings):
    with pytest.raises(RefusalError):
        rename(*analysed("‸a := 1; a", surroundings), "'z", surroundings)
    with pytest.raises(RefusalError):
        rename(analyse(Source("query", "let a = 1; a"), surroundings), 4, "'z", surroundings)
