"""Syntaxes, inputs, modules and `fmt`, from the command line."""

import json

import pytest

SUM = '["+", {"#literal": 1}, {"#literal": 2}]'
GREETING = """
    let times = input("times", Integer, 2);
    string::repeat(input("word", String), times)
"""


@pytest.fixture
def answer(hashql):
    def run(*arguments):
        status, output, _ = hashql("run", "--format", "json", *arguments)
        document = json.loads(output)
        return status, [row["value"] for row in document["rows"]], document["diagnostics"]

    return run


def test_the_suffix_chooses_the_syntax_and_the_option_overrules_it(answer, tmp_path, home):
    for name, text in {"a.JSONC": SUM, "b.txt": SUM, "c.jsonc": "1 + 2"}.items():
        (tmp_path / name).write_text(text)
    assert answer(tmp_path / "a.JSONC") == (0, [3], [])
    assert answer(tmp_path / "b.txt", "--syntax", "jexpr") == (0, [3], [])
    assert answer(tmp_path / "c.jsonc", "--syntax", "hql") == (0, [3], [])
    assert answer("-e", SUM, "--syntax", "jexpr") == (0, [3], [])
    assert not home.exists()


def test_inputs(answer):
    assert answer("-e", GREETING, "--input", 'word="a=b"') == (0, ["a=ba=b"], [])
    assert answer("-e", GREETING, "--input", 'word="é"', "--input", "times=3") == (0, ["ééé"], [])
    large = 10**40 + 1
    assert answer("-e", 'input("n", Integer) + 1', "--input", f"n={large}")[1] == [large + 1]


@pytest.mark.parametrize(
    ("inputs", "status", "code", "message"),
    [
        ([], 1, "input::missing", "`word` has no value"),
        (["word=1"], 1, "input::type-mismatch", "not of the type `String`"),
        (['word=""', "times=1.5"], 1, "input::type-mismatch", "not of the type `Integer`"),
        (['wort="a"'], 1, "input::undeclared", "no input `wort`"),
        (["word=Ada"], 2, "usage", "text needs double quotes"),
        (["word"], 2, "usage", "NAME=JSON"),
        (["word=NaN"], 2, "usage", "not JSON"),
        (["word=" + "[" * 100_000], 2, "usage", "not JSON"),
        (['word="a"', 'word="b"'], 2, "usage", "given twice"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_wrong_input(answer, inputs, status, code, message):
    found, rows, [diagnostic] = answer("-e", GREETING, *(f"--input={each}" for each in inputs))
    assert (found, rows, diagnostic["code"]) == (status, [], code)
    assert message in diagnostic["message"]


def test_an_input_reaches_sql_as_a_value(answer, example):
    query = 'match (c: Company) where c.name == input("name", String) return c.founded'
    run = ("--db", example.url, "-e", query, "--input")
    assert answer(*run, 'name="Musterwohnen AG"') == (0, [1962], [])
    assert answer(*run, "name=\"' OR ''='\"") == (0, [], [])


def test_a_failure_while_running_has_a_place(answer):
    query = '["/", {"#literal": 1},\n  {"#literal": 0}]'
    status, rows, [failure] = answer("-e", query, "--syntax", "jexpr")
    assert (status, rows, failure["code"]) == (1, [], "evaluate::division-by-zero")
    assert (failure["line"], failure["column"], failure["pointer"]) == (1, 1, "")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_query_and_its_modules_read_the_same_however_they_were_saved(
    hashql, answer, tmp_path, encoding, line_end
):
    files = {
        "query.hql": '// é\nuse town::rules::house;\nhouse("ß")\n',
        "town/rules.hql": '// ü\nlet house = name -> string::concat("🏠", name);\n',
        "wrong.jsonc": '// é\n["+", {"#literal": 1},\n  "nope"]\n',
    }
    (tmp_path / "town").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.replace("\n", line_end).encode(encoding))
    assert answer(tmp_path / "query.hql") == (0, ["🏠ß"], [])
    assert hashql("fmt", tmp_path / "query.hql") == (0, files["query.hql"], "")
    [error] = answer(tmp_path / "wrong.jsonc")[2]
    assert (error["line"], error["column"], error["pointer"]) == (3, 4, "/2")


def test_an_error_in_a_module_names_its_file(answer, tmp_path, monkeypatch):
    (tmp_path / "rules.hql").write_text('let a = 1;\nlet b = 1 + "x";')
    monkeypatch.chdir(tmp_path)
    [error] = answer("-e", "rules::b")[2]
    assert (error["file"], error["line"], error["column"]) == ("rules.hql", 2, 13)


@pytest.mark.parametrize("command", ["run", "check", "fmt"])
def test_a_file_that_is_too_long_is_refused(hashql, tmp_path, command):
    (tmp_path / "long.hql").write_text("1 + " * 3_000_000 + "1")
    status, output, messages = hashql(command, tmp_path / "long.hql")
    assert (status, output) == (1, "")
    assert "syntax::too-long" in messages
    assert len(messages) < 1000


def test_fmt_keeps_comments_and_converts_both_ways(hashql, answer, tmp_path, home):
    tidy = "// Twice.\nlet double = x -> x * 2; // here\ndouble(21)\n"
    (tmp_path / "q.hql").write_text("// Twice.\nlet   double=x->x*2; // here\ndouble( 21 )")
    assert hashql("fmt", tmp_path / "q.hql") == (0, tidy, "")
    status, converted, _ = hashql("fmt", tmp_path / "q.hql", "--to", "jexpr")
    (tmp_path / "q.jsonc").write_text(converted)
    assert (status, answer(tmp_path / "q.jsonc")) == (0, (0, [42], []))
    assert hashql("fmt", tmp_path / "q.jsonc") == (0, converted, "")
    assert hashql("fmt", tmp_path / "q.jsonc", "--to", "hql") == (0, tidy, "")
    assert hashql("fmt", "-e", "match(a:Nowhere)return a")[0] == 0
    assert not home.exists()


def test_fmt_prints_nothing_for_a_text_that_it_cannot_read(hashql):
    status, output, messages = hashql("fmt", "-e", "let x = ; x")
    assert (status, output) == (1, "")
    assert "query:1:9" in messages


def test_the_window_takes_inputs_only_with_a_file(hashql):
    status, _, messages = hashql("studio", "--input", "n=1")
    assert (status, "need a FILE" in messages) == (2, True)
