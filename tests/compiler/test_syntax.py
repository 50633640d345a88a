import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compiler.diagnostics.render import render_json, render_text
from compiler.diagnostics.source import Source
from compiler.pipeline import compile_query, needs_ontology
from compiler.sql.catalog import Catalog
from compiler.sql.statements import generate
from compiler.syntax import limits
from compiler.syntax.hql.lexer import tokenize
from compiler.temporal.axes import AxesRequest, Period
from compiler.values import dump_json, to_json
from compiler.vm.evaluator import row_evaluator
from tests.support.ontologies import HARBOUR, ontology_of

ONTOLOGY = ontology_of(HARBOUR)
QUERY = (
    "match ( v : Vessel ) -[ d : DocksAt ]-> ( p ) , ( x ) <-[ ]- ( d ) where ! exists ( match"
    ' ( v : Ferry ) where v . seats * 2 > - 1 ) && ( v . tag ?? [ "a" ] ) != [ ] || v . length'
    " < 1.5 return ( a : v , b : ( p . contact . email , null ) . 0 )"
)
WORDS = QUERY.split()


def compiled(text):
    return compile_query(Source("query", text), ONTOLOGY)


def survives(text):
    compilation = compiled(text)
    assert compilation.plan or compilation.diagnostics
    for diagnostic in compilation.diagnostics:
        assert 0 <= diagnostic.span.start <= diagnostic.span.end <= len(text)
    render_text(compilation.source, compilation.diagnostics).encode()
    dump_json(render_json(compilation.source, compilation.diagnostics))
    if compilation.plan and compilation.plan.read:
        generate(compilation.plan.read, AxesRequest(Period()).resolve(0), Catalog())
    elif compilation.plan:
        dump_json(to_json(row_evaluator(compilation.plan)(())))


@given(st.text(st.characters(exclude_categories=[])) | st.text('"`\\/*u0\n\ud800 .e1'))
@settings(max_examples=500)
def test_any_text_gives_a_plan_or_diagnostics(text):
    survives(text)


@given(
    st.lists(st.tuples(st.integers(0, len(WORDS) - 1), st.sampled_from(["", *WORDS])), max_size=3)
)
@settings(max_examples=1500)
def test_a_damaged_query_gives_a_plan_or_diagnostics(edits):
    words = list(WORDS)
    for position, word in edits:
        words[position] = word
    survives(" ".join(words))


def test_every_prefix_of_a_query_gives_a_plan_or_diagnostics():
    assert compiled(QUERY).diagnostics == ()
    for length in range(len(QUERY)):
        survives(QUERY[:length])


@given(st.text())
def test_tokens_cover_all_but_white_space(text):
    assert "".join("".join(token.text for token in tokenize(text)).split()) == "".join(text.split())


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3", "7"),
        ("(1 + 2) * 3", "9"),
        ("10 - 3 - 2", "5"),
        ("-2 * -3", "6"),
        ("1<-1", "false"),
        ("true || false && false", "true"),
        ("!false && false", "false"),
        ("null ?? 1 + 1 == 2", "true"),
        ("null == null", "true"),
        ("null < 1", "false"),
        ("null >= null", "false"),
        ('"Z" < "a" && "z" < "é" && "\\uffff" < "😀"', "true"),
        ("[true] == [1]", "false"),
        ("[1] == (1,)", "false"),
        ("(a: 1, b: 2) == (b: 2.0, a: 1)", "true"),
        ("0.1 + 0.2", "0.3"),
        ("1.50 * 1e3", "1500"),
        ("708663653625634816 * 708663653625634816", str(708663653625634816**2)),
        ("((1, 2), 3).0.1", "2"),
        ('(b: [1, "é\\n"], a: ())', '{"b":[1,"é\\n"],"a":[]}'),
        ("core::math::add(1, /* two */ 2,) // three", "3"),
        (" || ".join(["false"] * 3000 + ["true"]), "true"),
    ],
    ids=lambda text: text[:30],
)
def test_value(text, value):
    assert not needs_ontology(Source("query", text))
    assert dump_json(to_json(row_evaluator(compiled(text).plan)(()))) == value


def test_a_number_of_many_thousand_digits_prints():
    value = row_evaluator(compiled(" * ".join(["9" * 1000] * 6)).plan)(())
    assert len(dump_json(to_json(value))) == 6000


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("(" * 50_000, "too-deep"),
        ("!" * 50_000 + "true", "too-deep"),
        ("1" + " + 1" * 50_000, "too-deep"),
        ("(a: 1)" + ".a" * 50_000, "too-deep"),
        ("exists(match () where " * 5_000, "too-deep"),
        ("match (a)" + " -[]-> ()" * 500 + " return a", "too-many-parts"),
        (" " * (limits.MAX_LENGTH + 1), "too-long"),
    ],
    ids=range(7),
)
def test_what_is_too_big_is_refused(text, code):
    assert [diagnostic.code for diagnostic in compiled(text).diagnostics] == [f"syntax::{code}"]


@pytest.mark.parametrize(
    ("opening", "closing"),
    [("[", "]"), ("(a: ", ")"), ("(v.length ?? ", ")"), ("(", " + 1)"), ("-", "")],
)
def test_the_deepest_query_allowed_compiles(opening, closing):
    depth = limits.MAX_DEPTH - 4  # the match, the comparison, and a property with its variable
    text = f"match (v: Vessel) where {opening * depth}1{closing * depth} != null return v"
    assert compiled(text).plan
    survives(text)
