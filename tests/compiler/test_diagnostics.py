"""Each `cases/x.hql` has its rendered diagnostics in `x.expected`.

To write those again, run with BLESS=1, and read the difference.
"""

import os
import re
from pathlib import Path

import pytest

from compiler.diagnostics.diagnostic import Severity
from compiler.diagnostics.render import render_html, render_json, render_text
from compiler.diagnostics.source import Source
from compiler.pipeline import compile_query
from tests.support.graphs import ROOT
from tests.support.ontologies import HARBOUR, entity_type, ontology_of, property_type

CASES = sorted(Path(__file__).with_name("cases").glob("*.hql"))
ONTOLOGY = ontology_of(
    [
        *HARBOUR,
        entity_type("Buoy"),
        entity_type("Other Buoy") | {"title": "Buoy"},
        property_type("Colour", "Text"),
        property_type("Light Colour", "Text") | {"title": "Colour"},
        entity_type("Beacon", "Colour", "Light Colour"),
    ]
)


def compiled(text, name="query"):
    return compile_query(Source(name, text), ONTOLOGY)


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_case(case):
    compilation = compiled(case.read_text(encoding="utf-8"), case.name)
    shown = render_text(compilation.source, compilation.diagnostics)
    if os.environ.get("BLESS"):
        case.with_suffix(".expected").write_text(shown, encoding="utf-8")
    assert shown == case.with_suffix(".expected").read_text(encoding="utf-8")
    assert (compilation.plan is None) == shown.startswith("error")


def test_every_code_has_a_case():
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "compiler").rglob("errors.py"))
    expected = "".join(case.with_suffix(".expected").read_text("utf-8") for case in CASES)
    codes = set(re.findall(r'"([a-z-]+::[a-z-]+)"', sources))
    assert len(codes) > 15
    assert codes - set(re.findall(r"\[([a-z-]+::[a-z-]+)\]", expected)) == set()


@pytest.mark.parametrize(
    "name",
    [
        "misspelt-type",
        "misspelt-link-type",
        "misspelt-type-url",
        "misspelt-property",
        "misspelt-nested-property",
        "misspelt-variable",
        "misspelt-function",
        "string-ordered-against-number",
        "number-ordered-against-string",
        "never-equal",
        "link-of-the-wrong-type",
        "link-to-the-wrong-type",
        "link-from-the-wrong-part",
        "missing-return",
    ],
)
def test_the_suggested_fix_makes_the_query_check(name):
    text = CASES[0].with_stem(name).read_text(encoding="utf-8")
    [diagnostic] = compiled(text).diagnostics
    start, end = diagnostic.fix.span.start, diagnostic.fix.span.end
    assert compiled(text[:start] + diagnostic.fix.replacement + text[end:]).diagnostics == ()


def test_json_gives_the_place_in_characters():
    compilation = compiled('match (v: Vessel)\nreturn ("🚢", v.nme)')
    [record] = render_json(compilation.source, compilation.diagnostics)
    assert record["code"] == "type-check::field-not-found"
    assert record["severity"] == Severity.ERROR
    assert [record[key] for key in ("line", "column", "end_line", "end_column")] == [2, 16, 2, 19]
    assert record["fix"]["replacement"] == "name"


def test_text_in_a_query_cannot_become_markup_or_steer_a_terminal():
    compilation = compiled('"<script>\x1b[2J" < 1')
    assert "<script>" not in render_html(compilation.source, compilation.diagnostics)
    assert "&lt;script&gt;" in render_html(compilation.source, compilation.diagnostics)
    assert "\x1b" not in render_text(compilation.source, compilation.diagnostics)


def test_a_very_long_line_is_shown_around_the_mark():
    compilation = compiled(f"[{'1, ' * 5000}oops, {'1, ' * 5000}]")
    lines = render_text(compilation.source, compilation.diagnostics).splitlines()
    assert max(map(len, lines)) < 200
    assert lines[3].index("oops") == lines[4].index("^^^^")
