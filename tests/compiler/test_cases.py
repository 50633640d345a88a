"""The files in `cases/`. `tests/support/compiletest.py` says how to write one."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from compiler.diagnostics.render import render_text
from compiler.diagnostics.source import Syntax
from compiler.pipeline import format_query
from tests.support.compiletest import CASES, FOLDER, Case
from tests.support.graphs import ROOT
from tests.support.language import evaluated

RULES = {
    "E": "NOM STRC TUP",
    "G": "EQUAL LOWER UPPER",
    "I": "ASSOC BOT COMM DIST IDEM INV1 INV2 MONO TOP",
    "J": "ABSORB ASSOC CLO COMM DICT DIST FALL IDEM INTER LIST MONO NOM STRC SUB TUP UNION",
    "K": "ABS APP BOOL BOT CLO CONV DICT INT INTER JOIN LIST MEET NULL NUM REC REDUC STR STRC SUB"
    " SUBST TOP TUP UNION VAR",
    "M": "ABSORB ASSOC CLO COMM DICT DIST FALL IDEM INTER LIST MONO NOM STRC1 STRC2 STRC3 SUB TUP"
    " UNION",
    "Q": "APP CONV GEN SUB",
    "R": "UNFOLD",
    "S": "ANTI BOT CLO DICT INT INTER1 INTER2 INTER3 JOIN1 JOIN2 JOIN3 LIST MEET1 MEET2 MEET3 NOM"
    " REC1 REC2 REFL STRC1 STRC2 TOP TRANS TUP UNION1 UNION2 UNION3",
    "T": "ABS APP AS DICT1 DICT2 FALSE INF INTER1 INTER2 INTER3 INTLIT LIST1 LIST2 NULL NUMLIT PROJ"
    " STRC1 STRC2 STRLIT SUB SUBS TRUE TUP UNION VAR",
    "U": "ASSOC BOT COMM DIST IDEM INV1 INV2 MONO TOP",
    "V": "VAR1 VAR2",
}
LISTINGS = set(range(2, 49)) - {16}  # that one only explains the notation


def each_case(cases):
    names = [str(case.path.relative_to(FOLDER)) for case in cases]
    return pytest.mark.parametrize("case", cases, ids=names)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@each_case(CASES)
def test_case(case):
    if case.one("run", "fail") == "skip":
        pytest.skip(case.one("description", ""))
    printed, diagnostics = case.outcome()
    assert not (faults := case.faults(diagnostics)), "\n".join(faults)
    if case.one("snapshot", "yes") == "yes":
        case.compare(".stdout", printed)
        case.compare(".stderr", render_text(diagnostics))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("oops", "not annotated"),
        ("1 //~ ERROR", "nothing matches"),
        ("oops\n//~ ERROR", "nothing matches"),
        ("oops //~ WARNING", "nothing matches"),
        ("oops //~ ERROR[syntax::too-deep]", "nothing matches"),
        ("oops //~ ERROR other words", "nothing matches"),
        ("(oops, oops) //~ ERROR", "more diagnostics"),
        ("//@ run: pass\noops //~ ERROR", "should pass"),
        ("1", "should fail"),
    ],
)
def test_the_harness_fails_a_wrong_case(text, fault):
    case = Case(Path("x.hql"), text)
    assert fault in "".join(case.faults(case.outcome()[1]))


def test_every_code_has_a_case():
    """Quirrel's are in `test_quirrel.py`."""
    paths = (path for path in (ROOT / "compiler").rglob("*.py") if path.parent.name != "quirrel")
    sources = "".join(path.read_text("utf-8") for path in paths)
    words = set(re.findall(r'"([a-z-]+::[a-z-]+)"', sources))
    codes = {
        word for word in words if word.split("::")[0] not in ("core", "kernel", "graph", "std")
    }
    assert len(codes) > 80
    assert codes == {each.code for case in CASES for each in case.annotations if each.code}
    manual = (ROOT / "docs" / "diagnostics.md").read_text("utf-8")
    groups = {"quirrel", *(code.split("::")[0] for code in codes)}
    assert groups == set(re.findall(r"^\| `([a-z-]+)::…` \|", manual, re.MULTILINE))


def test_every_rule_and_example_of_the_thesis_has_a_case():
    rules = {f"{letter}-{name}" for letter, names in RULES.items() for name in names.split()}
    covered = {name for case in CASES for line in case.every("covers") for name in line.split(", ")}
    assert covered == rules | {f"Listing {number}" for number in LISTINGS}


def with_fixes():
    """Those in `fixes/` have nothing wrong with them that a fix does not mend."""
    return [case for case in CASES if case.path.parent.name == "fixes"]


@each_case(with_fixes())
def test_applying_the_fixes_leaves_no_diagnostic(case):
    source = case.source()
    text = source.text
    for diagnostic in reversed(case.compile(source).diagnostics):
        span, replacement = diagnostic.fix.span, diagnostic.fix.replacement
        text = text[: span.start] + replacement + text[span.end :]
    assert case.compile(replace(source, text=text)).diagnostics == ()


@each_case([case for case in CASES if case.one("snapshot", "yes") == "yes"])
def test_in_the_other_syntax_a_case_means_the_same(case):
    def meaning(source):
        compilation = case.compile(source)
        if case.one("suite", "run") == "run":
            compilation = evaluated(compilation).compilation
        return str(compilation.type), [each.code for each in compilation.errors]

    source = case.source()
    other = Syntax.HQL if source.syntax is Syntax.JEXPR else Syntax.JEXPR
    text, errors = format_query(source, other)
    if text is None:
        assert {each.code.split("::")[0] for each in errors} <= {"syntax", "jexpr", "format"}
        assert case.one("run", "fail") == "fail" or source.text.rstrip().endswith(";")
    else:
        (ours, our_codes), (theirs, their_codes) = (
            meaning(source),
            meaning(replace(source, text=text, syntax=other)),
        )
        assert (ours, sorted(our_codes)) == (theirs, sorted(their_codes)), text
