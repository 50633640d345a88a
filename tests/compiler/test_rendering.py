import json

import pytest

from compiler.diagnostics.render import render_html, render_json, render_text
from tests.support.language import compiled, evaluated


def test_json_gives_the_place_in_characters():
    [record] = render_json(compiled('match (v: Vessel)\nreturn ("🚢", v.nme)').diagnostics)
    assert (record["code"], record["severity"]) == ("type-check::field-not-found", "error")
    assert [record[key] for key in ("line", "column", "end_line", "end_column")] == [2, 16, 2, 19]
    assert record["fix"]["replacement"] == "name"
    assert "pointer" not in record


def test_an_escape_in_a_jexpr_string_does_not_move_the_mark():
    text = '["let", "𝒙", {"#tuple": []}, "\\ud835\\udc99.\\u0030"]'  # noqa: RUF001
    [diagnostic] = compiled(text, "jexpr").diagnostics
    assert diagnostic.span.text == "\\u0030"


@pytest.mark.parametrize(
    ("document", "culprit"),
    [
        ("oops", "oops"),
        (["Some", {"#dict": {"a/b~": {"#list": ["None", "oops.a"]}}}], "oops.a"),
        (["Some", {":value": {"#list": [], "#type": "List<Oops>"}}], "List<Oops>"),
        (["let", "a", {"#literal": 0}, ["Some", ["/", "a", "a"]]], ["/", "a", "a"]),
        (["Some", {"#struct": {"a b": "None"}}], "None"),
        (["Some", 12], 12),
    ],
)
def test_the_json_pointer_leads_to_the_value_at_fault(document, culprit):
    compilation = evaluated(compiled(json.dumps(document, indent=1), "jexpr")).compilation
    [record] = render_json(compilation.diagnostics)
    for step in record["pointer"].split("/")[1:]:
        key = step.replace("~1", "/").replace("~0", "~")
        document = document[int(key) if isinstance(document, list) else key]
    assert document == culprit


def test_text_in_a_query_cannot_become_markup_or_steer_a_terminal():
    diagnostics = compiled('"<script>\x1b[2J" < 1').diagnostics
    assert "<script>" not in render_html(diagnostics)
    assert "&lt;script&gt;" in render_html(diagnostics)
    assert "\x1b" not in render_text(diagnostics)
    assert "\x1b[2J" not in render_text(diagnostics, colour=True)


def test_a_very_long_line_is_shown_around_the_mark():
    lines = render_text(compiled(f"[{'1, ' * 5000}oops, {'1, ' * 5000}]").diagnostics).splitlines()
    assert max(map(len, lines)) < 200
    assert lines[3].index("oops") == lines[4].index("^^^^")
