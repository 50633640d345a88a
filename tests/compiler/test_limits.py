"""What is long works, and what is too big or never ends is a diagnostic."""

import json
from decimal import Decimal

import pytest

from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import format_query
from compiler.syntax import limits
from compiler.vm import budget
from tests.support.language import compiled, error_codes, json_of, reads_of, value_of


def chain(first, step, last, length):
    steps = (step.format(new=f"a{n + 1}", old=f"a{n}") for n in range(length))
    return "\n".join([first, *steps, last.format(old=f"a{length}")])


@pytest.mark.parametrize(
    ("first", "step", "last"),
    [
        ("let a0 = 0;", "let {new} = {old} + 1;", "{old}"),
        ("let a0 = x -> x;", "let {new} = x -> {old}(x) + 1;", "{old}(0)"),
        ("let a0 = (n: 0);", "let {new} = (n: {old}.n + 1);", "{old}.n"),
        ("type a0 = Integer;", "type {new} = {old};", "2000 as {old}"),
        ("type a0 = Integer;", "type {new} = {old} | Null;", "2000 as {old}"),
        ("let a0 = x -> x;", "let {new} = {old};", "{old}(2000)"),
    ],
    ids=["values", "closures", "structs", "types", "unions", "aliases"],
)
def test_a_chain_of_two_thousand_declarations_works_in_both_syntaxes(first, step, last):
    text = chain(first, step, last, 2000)
    as_jexpr, _ = format_query(Source("query", text), Syntax.JEXPR)
    assert value_of(text) == value_of(as_jexpr, "jexpr") == 2000
    assert format_query(Source("query", as_jexpr, Syntax.JEXPR), Syntax.HQL)[0] == text + "\n"


@pytest.mark.parametrize(
    "text",
    [
        chain(
            "let a0 = 0;",
            "let {new} = {old} + 1;",
            "match (f: Ferry) where f.seats > {old} return f",
            2000,
        ),
        chain(
            "match (f: Ferry) where (let a0 = f.seats;",
            "let {new} = {old} + 1;",
            "{old} > 0) return f",
            2000,
        ),
        chain(
            "match (f: Ferry) where (let a0 = f.seats;",
            "let {new} = {old} + {old};",
            "{old} > 0) return f",
            60,
        ),
        chain(
            "let a0 = entities(Ferry);",
            "let {new} = filter({old}, f -> f.seats > 1);",
            "{old}",
            2000,
        ),
        chain(
            "let a0 = (f: Ferry) -> f.seats > 1;",
            "let {new} = (f: Ferry) -> {old}(f) && {old}(f);",
            "filter(entities(Ferry), {old})",
            60,
        ),
        "entities(Ferry) |> filter(e -> (f -> f(f))(f -> f(f)))",
    ],
    ids=range(6),
)
def test_planning_ends_however_far_inlining_could_go(text):
    assert len(reads_of(compiled(text))) == 1


@pytest.mark.parametrize(
    ("syntax", "text", "code"),
    [
        ("hql", "(" * 50_000, "too-deep"),
        ("hql", "!" * 50_000 + "true", "too-deep"),
        ("hql", "1" + " - 1" * 50_000, "too-deep"),
        ("hql", "(a: 1)" + ".a" * 50_000, "too-deep"),
        ("hql", "x -> " * 50_000 + "x", "too-deep"),
        ("hql", "let a = " * 50_000, "too-deep"),
        ("hql", "1 as " + "List<" * 50_000, "too-deep"),
        ("hql", "exists(match () where " * 5_000, "too-deep"),
        ("hql", "match (a)" + " -[]-> ()" * 500 + " return a", "too-many-parts"),
        ("hql", "é" * (limits.MAX_BYTES // 2 + 1), "too-long"),
        ("jexpr", "[" * 500_000, "too-deep"),
        ("jexpr", '["Some", ' * 150 + '"None"' + "]" * 150, "too-deep"),
        ("jexpr", '["let", "a", ' * 5000, "too-deep"),
        ("jexpr", '{"#list": [' * 5000, "too-deep"),
        ("jexpr", json.dumps("a" + "[a" * 50_000), "too-deep"),
        ("jexpr", json.dumps("a" + ".a" * 50_000), "too-deep"),
        ("jexpr", json.dumps("List<(" * 50_000), "too-deep"),
        (
            "jexpr",
            '["let", "a", "+", ["let", "let", "a", '
            + '["let", "a", "a", ' * 5000
            + '"a"'
            + "]" * 5002,
            "too-deep",
        ),
        ("jexpr", " " * (limits.MAX_BYTES + 1), "too-long"),
    ],
    ids=range(19),
)
def test_what_is_too_big_is_refused(syntax, text, code):
    assert error_codes(text, syntax) == [f"syntax::{code}"]


@pytest.mark.parametrize(
    ("opening", "closing"),
    [
        ("[", "]"),
        ("(a: ", ")"),
        ("{1: ", "}"),
        ("(v.length ?? ", ")"),
        ("(", " - 1)"),
        ("abs(", ")"),
        ("Some(", ")"),
        ("if v.length > 1 then 0 else ", ""),
        ("(x: Null) -> ", ""),
    ],
)
def test_the_deepest_query_allowed_compiles_and_converts(opening, closing):
    depth = limits.MAX_DEPTH - 6
    text = f"match (v: Vessel) where ({opening * depth}1{closing * depth}) != null return v"
    assert reads_of(compiled(text))
    as_jexpr, _ = format_query(Source("query", text), Syntax.JEXPR)
    assert reads_of(compiled(as_jexpr, "jexpr"))


@pytest.mark.parametrize(
    "text",
    [
        chain("let a0 = 1;", "let {new} = ({old}, {old});", "{old}", 60),
        chain("let a0 = 1;", "let {new} = [{old}];", "{old}", 2000),
        chain(
            "let a0 = fn<T>(x: T) -> (x, x);",
            "let {new} = fn<T>(x: T) -> {old}({old}(x));",
            "{old}(1)",
            9,
        ),
        chain("let a0 = x -> x;", "let {new} = x -> {old}((x, x));", "{old}(1)", 60),
        chain(
            "type a0<T> = (T, T);",
            "type {new}<T> = {old}<{old}<T>>;",
            "(x: {old}<Null>) -> x as {old}<?>",
            30,
        ),
        "(x: " + " & ".join(f"(#(a{n}: Null) | #(b{n}: Null))" for n in range(40)) + ") -> x.a1",
    ],
    ids=range(6),
)
def test_a_type_that_blows_up_is_a_diagnostic(text):
    assert error_codes(text) == ["limit::type-too-complex"]


def test_a_type_that_doubles_under_a_name_is_no_trouble():
    types = chain("type a0 = Integer;", "type {new} = ({old}, {old});", "", 60)
    assert error_codes(f"{types}{types.replace('a', 'b')} (x: a60) -> x as b60") == []


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (chain("let a0 = 2;", "let {new} = {old} * {old};", "{old}", 60), "number-too-large"),
        (chain("let a0 = 0.3;", "let {new} = {old} * {old};", "{old}", 60), "number-too-large"),
        ("1 << 10000000000", "number-too-large"),
        ("1.5 ** 1e100", "number-too-large"),
        ("0.5 ** 1e100", "number-too-large"),
        (
            chain('let a0 = "ab";', "let {new} = string::concat({old}, {old});", "{old}", 60),
            "too-much-work",
        ),
        (
            chain("let a0 = [1];", "let {new} = list::concat({old}, {old});", "{old}", 60),
            "too-much-work",
        ),
        (chain("let a0 = 1;", "let {new} = ({old}, {old}) as ?;", "{old}", 60), "too-much-work"),
        (
            chain("let a0 = 1;", "let {new} = ({old}, {old}) as ?;", "{old} == {old}", 60),
            "too-much-work",
        ),
        (
            chain(
                "let a0 = (x: Null) -> x;",
                "let {new} = (x: Null) -> {old}({old}(x));",
                "{old}(null)",
                60,
            ),
            "too-much-work",
        ),
        ('string::repeat("a", 10000000000000000000000)', "too-much-work"),
        ("let n = list::range(0, 9999); map(n, a -> map(n, b -> list::sum(n)))", "too-much-work"),
        (chain("let a0 = 1;", "let {new} = [{old}] as ?;", "{old}", 2000), "too-deep"),
        ("(f -> f(f))(f -> map([1], n -> f(f)))", "too-deep"),
    ],
    ids=range(14),
)
def test_a_runaway_is_a_diagnostic(text, code, monkeypatch):
    if code == "too-much-work":
        monkeypatch.setattr(budget, "MAX_STEPS", 300_000)
    assert error_codes(text) == [f"evaluate::{code}"]


def test_integers_are_exact_far_past_pythons_own_limit_for_printing():
    digits = "1234567890" * 2000
    assert json_of(f"{digits} * 10 + 7") == f"{digits}7"
    assert json_of('input("n", Integer) - 1', n=f"-{digits}") == f"-{digits[:-1]}1"
    assert Decimal(json_of("7 ** 20000")) == Decimal(7**20000)
    assert value_of(f"floor({digits}0 / 10) == {digits}") is True
