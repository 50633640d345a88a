"""Each function of the library on chosen values, and its page in the manual."""

import os
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from compiler.ontology.names import ENTITY_FIELDS
from compiler.stdlib.function import Function
from compiler.stdlib.graph.entity import FIELDS
from compiler.stdlib.library import MODULES, PRELUDE
from compiler.types.kinds import Definition, Opaque
from tests.support.graphs import ROOT
from tests.support.language import compiled, error_codes, evaluated, json_of, value_of
from tests.support.programs import has_type


def read_examples():
    """Each paragraph is a `use`, then pairs of lines: an expression, and its value as JSON."""
    text = Path(__file__).with_name("library-examples.txt").read_text("utf-8")
    paragraphs = (paragraph.splitlines() for paragraph in text.split("\n\n"))
    return {
        use[len("use ") : -len("::*;")]: dict(
            zip(lines[::2], map(str.strip, lines[1::2]), strict=True)
        )
        for use, *lines in paragraphs
    }


EXAMPLES = read_examples()


def functions_of(module):
    items = MODULES[module].items.values()
    return list(dict.fromkeys(each for each in items if type(each) is Function))


@pytest.mark.parametrize(
    ("module", "text", "expected"),
    [(module, *example) for module, own in EXAMPLES.items() for example in own.items()],
    ids=lambda text: text[:24],
)
def test_value(module, text, expected):
    program = f"use {module}::*; {text}"
    assert json_of(program) == expected
    assert has_type(value_of(program), compiled(program).type)


def test_every_function_that_reads_no_graph_has_an_example():
    shown = {module: "".join(own) for module, own in EXAMPLES.items()}
    shown["std::option"] += shown["core::option"]
    for module in MODULES.keys() - {"std"}:
        for function in functions_of(module) if not module.startswith("graph") else ():
            assert f"{function.names[0]}(" in shown[module], function


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("1 / 0.0", "division-by-zero"),
        ("1 % 0", "division-by-zero"),
        ("mod(1, 0)", "division-by-zero"),
        ("0 ** -1", "division-by-zero"),
        ("(-8) ** 0.5", "undefined"),
        ("core::math::root(1, 0)", "undefined"),
        ("core::math::root(-1, 2)", "undefined"),
        ("1 << -1", "undefined"),
        ('date::add_months(date::of("9999-12"), 1)', "invalid-date"),
        ('date::sub(date::of("0001"), duration::days(1e100))', "invalid-date"),
    ],
)
def test_failure(text, code):
    assert error_codes(text) == [f"evaluate::{code}"]


def test_arithmetic_agrees_with_fractions():
    random = Random(0)

    def number():
        whole = random.randint(1, 10 ** random.randint(1, 40))
        return f"{random.choice(['', '-'])}{whole}{random.choice(['', '.25', 'e-30'])}"

    for _ in range(200):
        left, right = number(), number()
        a, b = Fraction(left), Fraction(right)
        text = f"let a = {left}; let b = {right}; [a + b, a - b, a * b, a * b / b, a / b]"
        *exact, quotient = map(Fraction, value_of(text))
        assert exact == [a + b, a - b, a * b, a]
        assert abs(quotient - a / b) <= abs(a / b) * Fraction("5e-34")


ARGUMENTS = [
    *("0", "-1", "7", "-100000000000000000000000000", "10 ** 30", "0.5", "-1e-999999", "1e999999"),
    *("null", '""', '"2019"', "true", '{"a": 1}', "Some(1)", "None()", "x -> x", "x -> true"),
    *("[]", '[1, "a", null]', "[1e999999, -2]", '["a"]', "[[1]]", "[(1, 2)]", "(a, b) -> b"),
    *("date::now()", 'date::of("9999-12-31")', "duration::days(-1e30)"),
]


@pytest.mark.parametrize(
    "module", [name for name in MODULES if functions_of(name) and not name.startswith("graph")]
)
def test_no_well_typed_call_raises_or_gives_a_value_of_another_type(module, monkeypatch):
    monkeypatch.setattr("compiler.vm.budget.MAX_STEPS", 100_000)
    random, ran = Random(module), 0
    for function in functions_of(module):
        count = len(function.overloads[0].signature.parameters)
        fitting = [
            [each for each in ARGUMENTS if accepts(module, function, count, position, each)]
            for position in range(count)
        ]
        for _ in range(25 if all(fitting) else 0):
            compilation = compiled(call(module, function, map(random.choice, fitting)))
            if rows := evaluated(compilation).rows:
                ran += 1
                assert has_type(rows[0].value, compilation.type), compilation.source.text
    assert ran > 10


def call(module, function, arguments):
    return f"{module}::{function.names[0]}({', '.join(arguments)})"


def accepts(module, function, count, position, argument):
    arguments = [argument if each == position else 'input("any", Never)' for each in range(count)]
    return compiled(call(module, function, arguments)).type


def test_the_fields_of_an_entity_are_the_names_that_a_property_cannot_have():
    assert set(FIELDS) == ENTITY_FIELDS


def spell(definition):
    name = definition.name + f"<{', '.join(map(str, definition.parameters))}>" * bool(
        definition.parameters
    )
    if definition.is_built_in:
        return name
    is_new = isinstance(definition.body, Opaque)
    return (
        f"newtype {name} = {definition.body.inner}"
        if is_new
        else f"type {name} = {definition.body}"
    )


def signature(function, overload):
    generics = ", ".join(
        f"{each}: {each.bound}".removesuffix(": Unknown") for each in overload.generics
    )
    pairs = zip(overload.signature.labels, overload.signature.parameters, strict=True)
    parameters = ", ".join(f"{label}: {type_}" for label, type_ in pairs)
    name = function.names[0] + f"<{generics}>" * bool(generics)
    return f"{name}({parameters}) -> {overload.signature.result}"


def section(path, module):
    def code(text):
        return f"`{text}`".replace("|", "\\|")

    lines = [f"## `{path}`", ""]
    types = dict.fromkeys(each for each in module.items.values() if isinstance(each, Definition))
    lines += ["```text", *map(spell, types), "```", ""] if types else []
    functions = functions_of(path)
    lines += ["| Function | Meaning | SQL |", "|---|---|---|"] if functions else []
    for function in functions:
        in_prelude = [name for (_, name), item in PRELUDE.items() if item is function]
        signatures = "<br>".join(code(signature(function, each)) for each in function.overloads)
        short = f" Prelude: {', '.join(map(code, in_prelude))}." if in_prelude else ""
        has_sql = any(each.implementation.sql for each in function.overloads)
        lines.append(f"| {signatures} | {function.summary}{short} | {'yes' * has_sql} |")
    return "\n".join(lines).rstrip() + "\n" if types or functions else None


def test_the_manual_lists_the_library_as_it_is():
    """All but the introduction comes from `compiler/stdlib`. `BLESS=1` writes it."""
    page = ROOT / "docs" / "library.md"
    introduction = page.read_text("utf-8").partition("\n## ")[0]
    expected = "\n".join(
        [introduction, *filter(None, (section(*each) for each in MODULES.items()))]
    )
    if os.environ.get("BLESS"):
        page.write_text(expected, encoding="utf-8")
    assert page.read_text("utf-8") == expected
