"""Principal types, paths and relations, with the examples of the papers in our own syntax."""

from itertools import product

import pytest

from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import format_query
from compiler.types.subtyping import is_subtype
from compiler.values.kinds import structural_tag
from tests.support.language import compiled, error_codes, json_of, type_of, value_of
from tests.support.programs import has_type

EVALUATE = """let rec evaluate = e -> case e {
  #Add(r) => evaluate(r.fst) + evaluate(r.snd),
  #Mul(r) => evaluate(r.fst) * evaluate(r.snd),
  #_(r) => r.default,
};"""
PAIRS = """let rec stutter = xs -> case xs {
  #Nil => #Nil,
  #Cons(c) => #Cons(head: c.head, tail: #Cons(head: c.head, tail: stutter(c.tail))),
};
let rec pairwise = xs -> case xs {
  #Nil => #Nil,
  #Cons(a) => case a.tail { #Cons(b) => #Cons(head: (a.head, b.head), tail: pairwise(b.tail)) },
};"""
COUNTING = """type Nat = #Zero | #Succ(Nat);
type Even = #Zero | #Succ(#Succ(Even));
type Chain<T> = #Nil | #Cons(T, Chain<T>);
type Sized<T> = (#Zero, #Nil) | {(#Succ(N), #Cons(T, L)) for (N, L): Sized<T>};
type Paired<T> = (#Zero, #Nil) | {(#Succ(#Succ(N)), #Cons(T, #Cons(T, L))) for (N, L): Paired<T>};
type Repeat = {fn(String, N) -> L for (N, L): Sized<String>};
let rec repeat = (x, n) -> case n { #Zero => #Nil, #Succ(m) => #Cons(x, repeat(x, m)) };
"""


def in_both_syntaxes(text):
    jexpr = format_query(Source("query", text), Syntax.JEXPR)[0]
    back = format_query(Source("query", jexpr, Syntax.JEXPR), Syntax.HQL)[0]
    return [(text, "hql"), (jexpr, "jexpr"), (back, "hql")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("r -> (r.name, r.age + 1)", "fn<A, B: Number>(#(name: A, age: B)) -> (A, B | Integer)"),
        ("(f, g) -> x -> g(f(x))", "fn<A, B, C>(fn(A) -> B, fn(B) -> C) -> fn(A) -> C"),
        ("x -> x(x)", "fn<A, B>((fn(A) -> B) & A) -> B"),
        ("let rec f = _x -> f; f", "(rec R = fn(Unknown) -> R)"),
        (
            "let grow = (v, by) -> set v.length = by; match (v: Ferry) return grow(v, 1)",
            "Graph<Write>",
        ),
        ("x -> (upper(x), x)", "fn(String) -> (String, String)"),
        ("x -> if x != null then x else 0", "fn<A>(A | Null) -> A | Integer"),
        ("x -> if x is Number then x else 0", "fn(Unknown) -> Number"),
        ("r -> (..r, x: 1)", "fn<A: #(:)>(A) -> (..A, x: Integer)"),
        ("r -> without(r, x)", "fn<A: #(:)>(A) -> without(A, x)"),
        ("r -> r?.x", "fn<A>(#(x?: A)) -> A | Null"),
        ("r -> upper((..r, x: 1).y)", "fn(#(y: String)) -> String"),
        ("r -> upper(merge_deep((x: 1), r).y)", "fn(#(y: String)) -> String"),
        (
            "let uno = r -> r.uno; let dos = r -> r.dos; x -> (uno(x), dos(x))",
            "fn<A, B>(#(uno: A, dos: B)) -> (A, B)",
        ),
        (
            "x -> case x { #Hello => #World, #Good => #Morning }",
            "(fn(#Good(?)) -> #Morning) & (fn(#Hello(?)) -> #World)",
        ),
        (
            "let rec f = n -> if n < 1 then 1 else n * f(n - 1); f",
            "fn<A: Number>(A) -> A | Integer",
        ),
        (
            f"{EVALUATE} evaluate",
            "fn<A: Number>((rec R = #Add(#(fst: R, snd: R)) | #Mul(#(fst: R, snd: R))"
            " | #_(#(default: A)))) -> A",
        ),
        (
            f"{COUNTING} repeat",
            "{fn<A>(A, N) -> L for (N, L):"
            " (rec R = (#Zero(?), #Nil) | {(#Succ(N), #Cons(A, L)) for (N, L): R})}",
        ),
        ('let size = x -> length(x); (size("a"), size([0.5]))', "(Integer, Integer)"),
        ("let f = x -> case x { #Hello => #World, #Good => #Morning }; f(#Good)", "#Morning"),
        (
            "let f: (fn(String) -> Integer) & (fn(Number) -> Null) ="
            " x -> case x { String => length(x), _ => null }; "
            ' (f("a"), f(1), map([1, "a"], f))',
            "(Integer, Null, List<Integer | Null>)",
        ),
        (
            "let f = fn<R: #(:)>(r: R) -> (..r, x: 1); f((a: null, x: null))",
            "(a: Null, x: Integer)",
        ),
        (
            "(..(a: 1) as (a: Integer) | (b?: Null), ..(:) as (a?: String))",
            "(a: Integer | String) | (b?: Null, a?: String)",
        ),
        (f'{COUNTING} repeat("a", #Succ(#Succ(#Zero)))', "#Cons(String, #Cons(String, #Nil))"),
        (f'{COUNTING} (repeat as Repeat)("a", #Succ(#Zero))', "#Cons(String, #Nil)"),
        (
            f'{COUNTING} (repeat as Repeat)("a", #Zero as Even)',
            "(rec R = #Cons(String, #Cons(String, R)) | #Nil)",
        ),
        (f"{COUNTING} repeat(1, #Zero as Nat) as Chain<Number>", "Chain<Number>"),
        (f"{COUNTING} #Zero as Even as Nat", "Nat"),
    ],
)
def test_the_type(text, expected):
    assert [type_of(*each) for each in in_both_syntaxes(text)] == [expected] * 3


def test_figure_4_1_gives_7_and_refuses_a_literal_with_no_default():
    product_ = "#Mul(fst: #Lit(default: 2), snd: #Lit(default: 3))"
    text = f"{EVALUATE} evaluate(#Add(fst: {product_}, snd: #Var(default: 1, foo: (:))))"
    assert [value_of(*each) for each in in_both_syntaxes(text)] == [7] * 3
    [error] = compiled(f"{EVALUATE} evaluate(#Lit(:))").errors
    assert (error.span.text, error.labels[0].span.text) == ("default", "#Lit(:)")


def test_figure_4_2_takes_a_list_of_even_length_and_no_other():
    assert compiled(f"{PAIRS} xs -> pairwise(stutter(xs))").type
    once = json_of(f"{PAIRS} pairwise(stutter(#Cons(head: 1, tail: #Nil)))")
    assert once == '{"Cons":{"head":[1,1],"tail":"Nil"}}'
    [error] = compiled(f"{PAIRS} xs -> pairwise(#Cons(head: 0, tail: stutter(xs)))").errors
    assert error.message == "this `case` has no pattern for `#Nil`"


@pytest.mark.parametrize(
    "step", ["#Cons(x, #Cons(x, f(x, m)))", "f(x, m)", "#Cons(x, f(x, #Zero))", "#Cons(1, f(x, m))"]
)
def test_a_function_that_breaks_the_relation_is_refused(step):
    function = f"let rec f: Repeat = (x, n) -> case n {{ #Zero => #Nil, #Succ(m) => {step} }};"
    assert error_codes(f"{COUNTING} {function} f")
    assert not error_codes(f"{COUNTING} {function.replace(step, '#Cons(x, f(x, m))')} f")


def test_subtyping_of_relations_agrees_with_their_tuples():
    zero, succ, nil, cons = map(structural_tag, ("Zero", "Succ", "Nil", "Cons"))
    numbers, chains = [zero()], [nil()]
    for _ in range(5):
        numbers.append(succ(numbers[-1]))
        chains.append(cons((1, chains[-1])))
    names = ["Sized<Integer>", "Paired<Integer>", "Sized<String>", "(#Zero, #Nil)"]
    names += [
        "(Nat, Chain<Number>)",
        "(Even, Chain<Integer>)",
        "(#Succ(#Zero), #Cons(Integer, #Nil))",
    ]
    types = compiled(f"{COUNTING} fn(_all: ({', '.join(names)})) -> 0").type.parameters[0].parts
    held = [{each for each in product(numbers, chains) if has_type(each, t)} for t in types]
    assert held[0] == set(zip(numbers, chains, strict=True))
    for lower, upper in product(range(len(names)), repeat=2):
        if "String" not in names[lower]:  # the sample has no list of strings
            assert is_subtype(types[lower], types[upper]) == (held[lower] <= held[upper])


@pytest.mark.parametrize(
    ("condition", "is_enough"),
    [
        ("x != null && x is String", True),
        ("!(x == null || x is Number)", True),
        ("x is String || x is #Text", True),
        ("x != null", False),
        ("x is String || y", False),
        ("(x is String && y) || (x is String && !y)", True),
    ],
)
def test_what_a_condition_shows(condition, is_enough):
    head = "(x: String | Number | Null, y: Boolean) ->"
    assert bool(compiled(f'{head} if {condition} then upper(x) else ""').type) == is_enough
    assert bool(compiled(f'{head} !({condition}) || upper(x) == ""').type) == is_enough
    assert not compiled(f'{head} if {condition} then "" else upper(x)').type


@pytest.mark.parametrize(
    "later",
    ['at("2001", upper(v.launched))', "exists(match (v) where upper(v.launched) == v.name)"],
)
def test_a_test_says_nothing_of_an_entity_that_is_read_again(later):
    assert compiled("match (v: Vessel) where v.launched != null return upper(v.launched)").type
    assert not compiled(f"match (v: Vessel) where v.launched != null return {later}").type


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("let rec f = n -> f(n + 1); f(0)", "evaluate::too-deep"),
        (
            "let rec f = n -> if n < 1 then 0 else f(n - 1) + f(n - 1); f(99)",
            "evaluate::too-much-work",
        ),
        ("let rec f = x -> f(#Succ(x)); f(#Zero)", "evaluate::too-deep"),
        ("let rec f = r -> f(merge_deep(r, (a: r))); f((a: (:)))", "limit::type-too-complex"),
    ],
)
def test_the_search_ends_and_so_does_the_run(text, code):
    assert error_codes(text) == [code]


def test_functions_that_double_at_each_step_still_check():
    steps = "".join(f"let f{n + 1} = x -> if true then f{n}(x) else f{n}(x);" for n in range(300))
    assert value_of(f"let f0 = x -> x + 1; {steps} f300(1)") == 2


def test_the_new_words_are_still_names():
    text = "let case = x -> x; let is = 1; let rec = 2; let merge = 3; case(is) + rec + merge"
    assert [value_of(*each) for each in in_both_syntaxes(text)] == [6] * 3


def test_tags_and_optional_fields_leave_and_arrive_as_json():
    text = 'input("x", List<#A | #B(a?: Integer)>)'
    assert json_of(text, x='["A", {"B": {}}, {"B": {"a": 1}}]') == '["A",{"B":{}},{"B":{"a":1}}]'
    assert error_codes(text, x='["C"]') == ["input::type-mismatch"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("let x: Integer | Null = 1; if x != null then {x: 1}[null] else 2", None),
        ('let same = p -> p; {same(1): "a"}[same("b")]', None),
        (
            "let _f = (f: (fn(Integer) -> Number) & (fn(String) -> Integer)) -> f(1) as Integer; 1",
            1,
        ),
        ("let none = _p -> []; length(none(1))", 0),
    ],
)
def test_what_the_rules_of_the_thesis_accept_still_checks(text, expected):
    assert [value_of(*each) for each in in_both_syntaxes(text)] == [expected] * 3


def test_a_query_that_fails_both_ways_shows_the_errors_of_the_finer_rules():
    [error] = compiled('let x: Integer | Null = 1; if x != null then {x: x + "a"} else 2').errors
    assert error.span.text == '"a"'
