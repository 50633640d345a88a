"""Any text gives a result or diagnostics, and never an exception."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compiler.diagnostics.render import render_html, render_json, render_text
from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import format_query
from compiler.plan.operators import Request
from compiler.sql.catalog import Catalog
from compiler.sql.statements import generate
from compiler.syntax.hql.lexer import tokenize
from compiler.temporal.axes import AxesRequest, Period
from compiler.values.json import dump_json, to_json
from tests.support.language import compiled, evaluated, json_of, reads_of

QUERIES = {
    "pattern": (
        "hql",
        """
        match ( v : Vessel ) -[ d : DocksAt ]-> ( p ) , ( x ) <-[ ]- ( d ) where ! exists ( match
        ( v : Ferry ) where v . seats * 2 > - 1 ) && ( v . tag ?? [ "a" ] ) != [ ] || v . length <
        1.5 return ( a : v , b : ( p . contact . email , null ) . 0 )
        """,
    ),
    "clauses": (
        "hql",
        """
        match ( v : Vessel ) -[ way ]-> { 1 , 3 } ( p : Port ) optional match ( o ) -[ ]-> ( p )
        where ever ( o != v ) return distinct ( a : p , n : count ( distinct o ) , m : max ( at (
        decision : "2010" , v . length ) ) , l : length ( way ) ) order by n desc , p . name limit 2
        """,
    ),
    "program": (
        "hql",
        """
        use std :: list :: { fold as f , sum } ; type L< T : Number > = ( h : T , t : L< T > |
        Null ) ; newtype N = # ( a : _ ) & ? ; let g = fn < T > ( x : T , y ) : T -> if y then x
        else x ; let l : L< Integer > = ( h : input ( "n" , Integer , 2 ) , t : null ) ; ( [ l . h
        ] |> f ( 0 , ( a , b ) -> a + b ) , g :: < N > ( N ( a : 1 ) , y : true ) , { "k" : sum }
        [ "k" ] as Unknown )
        """,
    ),
    "jexpr": (
        "jexpr",
        """
        [ "use" , "core::math" , { "#struct" : { "add" : "plus" } } , [ "newtype" ,
        "Box<T:Number>" , [ "|" , "T" , "Null" ] , [ "let" , "f" , [ "fn" , { "#tuple" : [ "T" ] }
        , { "#struct" : { "x" : "T" } } , "_" , "x" ] , { "#list" : [ [ "Box" , [ "plus" , {
        ":left" : { "#literal" : 1 } } , [ "input" , "n" , "_" , { "#literal" : 2 , "#type" :
        "Integer|(Number)" } ] ] ] , [ "if" , [ "exists" , { "#match" : "(v:Vessel)" , "#where" :
        [ "==" , "v.tag" , "v.name" ] } ] , { "#dict" : [ [ "f<Null>" , "Some" ] ] } ] ] } ] ] ]
        """,
    ),
}


def survives(text, syntax):
    compilation = compiled(text, syntax)
    assert compilation.type or compilation.errors
    if compilation.type and (reads := reads_of(compilation, is_timed=True)):
        for read in reads:
            assert list(generate(Request(read, AxesRequest(Period()).resolve(0)), Catalog()))
    elif compilation.type:
        evaluation = evaluated(compilation)
        compilation = evaluation.compilation
        assert compilation.errors or dump_json([to_json(row.value) for row in evaluation.rows])
        assert compilation.errors or evaluation.rows or syntax is Syntax.QUIRREL  # an empty set
    diagnostics = list(compilation.diagnostics)
    for other in (Syntax.HQL, Syntax.JEXPR):
        formatted, errors = format_query(compilation.source, other)
        assert formatted or errors
        diagnostics += errors
    for diagnostic in diagnostics:
        assert 0 <= diagnostic.span.start <= diagnostic.span.end <= len(text)
    (render_text(diagnostics, colour=True) + render_html(diagnostics)).encode()
    dump_json(render_json(diagnostics))


@pytest.mark.parametrize("syntax", list(Syntax))
@given(st.text(st.characters(exclude_categories=[])) | st.text('"`\\/*u0\n\ud800 .e1[]{}:,#'))
@settings(max_examples=400)
def test_any_text(syntax, text):
    survives(text, syntax)


@pytest.mark.parametrize("frame", ['"{}"', '{{"#list": [], "#type": "{}"}}', '{{"#match": "{}"}}'])
@given(
    st.lists(st.sampled_from([*"ab_1é😀+<>()[].,:|&#` ", "::", "fn", "->", "\\u0061", "\\ud83d"]))
)
@settings(max_examples=300)
def test_any_string_in_jexpr(frame, pieces):
    survives(frame.format("".join(pieces)), "jexpr")


@pytest.mark.parametrize("name", QUERIES)
@given(st.data())
@settings(max_examples=600)
def test_a_damaged_query(name, data):
    syntax, words = QUERIES[name][0], QUERIES[name][1].split()
    edit = st.tuples(st.integers(0, len(words) - 1), st.sampled_from(["", *words]))
    for position, word in data.draw(st.lists(edit, max_size=3)):
        words[position] = word
    survives(" ".join(words), syntax)


@pytest.mark.parametrize(("syntax", "text"), QUERIES.values(), ids=QUERIES)
def test_every_prefix_of_a_query(syntax, text):
    assert compiled(text, syntax).errors == []
    for length in range(len(text)):
        survives(text[:length], syntax)


@given(st.text())
def test_tokens_cover_all_but_white_space(text):
    tokens = tokenize(Source("", text))
    assert "".join("".join(token.text for token in tokens).split()) == "".join(text.split())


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
        ("2 ** 3 ** 2", "512"),
        ("-2 ** 2", "-4"),
        ("2 ** -1", "0.5"),
        ("100 / 10 / 5", "2"),
        ("1 | 6 ^ 3 & 2 << 1 + 1", "7"),
        ("1 & 3 == 1", "true"),
        ("1 + 2 as Number * 3", "7"),
        ("[1, 2] |> length > 1", "true"),
        ("1 + 2 |> Some |> (o -> [o])", "[3]"),
        ("if 1 > 2 then if true then 1 else 2 else 3", "3"),
        ("(x -> y -> x - y)(5)(3)", "2"),
        ("(x -> let y = x; y * y)(3)", "9"),
        ("let x: List<List<Integer>>= [[1]]; x", "[[1]]"),
        ("1 as Integer < 2", "true"),
        ("let é = 1; e\u0301", "1"),
        (" + ".join(["1"] * 3000), "3000"),
        (" || ".join(["false"] * 3000 + ["true"]), "true"),
    ],
    ids=lambda text: text[:30],
)
def test_value(text, value):
    assert json_of(text) == value
