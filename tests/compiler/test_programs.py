"""Random programs: the right value, no type error at run time, and formatting that keeps both."""

import re
from random import Random

import pytest

from compiler.diagnostics.render import render_text
from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import format_query
from compiler.values.json import to_json
from tests.support.language import compiled, evaluated
from tests.support.programs import RandomProgram, as_plain, has_type
from tests.support.unannotated import StuckError, UnannotatedProgram, as_python


def checked_programs(seed, count):
    random = Random(seed)
    for _ in range(count):
        program = RandomProgram(random)
        compilation = compiled(program.text)
        assert compilation.type, program.text + render_text(compilation.errors)
        yield program, compilation


def value(compilation):
    [row] = evaluated(compilation).rows
    assert has_type(row.value, compilation.type), (compilation.source.text, compilation.type)
    return as_plain(to_json(row.value))


@pytest.mark.parametrize("seed", range(5))
def test_a_program_has_the_value_that_python_gives_it(seed):
    for program, compilation in checked_programs(seed, 100):
        assert value(compilation) == as_plain(program.value()), program.text


@pytest.mark.parametrize("seed", range(5))
def test_rewriting_changes_no_value(seed):
    for program, _ in checked_programs(seed, 40):
        # Only a program that mentions the graph is rewritten.
        compilation = compiled(f"let _stream = entities(Vessel); {program.text}")
        assert value(compilation) == as_plain(program.value()), program.text


@pytest.mark.parametrize("seed", range(5))
def test_a_program_that_checks_meets_no_type_error_when_it_runs(seed):
    """Each has slips, and the checker alone decides which are harmless."""
    random, accepted, refused = Random(seed), 0, 0
    for _ in range(250):
        compilation = compiled(RandomProgram(random, slips=0.06).text)
        if compilation.type:
            value(compilation)
        accepted, refused = accepted + bool(compilation.type), refused + (not compilation.type)
    assert min(accepted, refused) > 50


@pytest.mark.parametrize("seed", range(5))
def test_a_round_trip_keeps_the_meaning_and_the_comments(seed):
    def comments(text):
        return re.findall(r"(?://|/\*) c\d+", text)

    for program, compilation in checked_programs(seed, 40):
        source = Source("query", program.text)
        for syntax in (Syntax.HQL, Syntax.JEXPR, Syntax.HQL):
            source = Source("query", format_query(source, syntax)[0], syntax)
            again = compiled(source.text, syntax)
            assert str(again.type) == str(compilation.type), program.text + source.text
            assert value(again) == value(compilation), program.text + source.text
            assert comments(source.text) == comments(program.text)
            assert format_query(source, syntax)[0] == source.text


@pytest.mark.parametrize("seed", range(6))
def test_a_program_with_no_annotation_is_refused_or_has_its_value_and_its_type(seed):
    random, accepted, stuck = Random(seed), 0, 0
    for _ in range(300):
        program = UnannotatedProgram(random)
        # Only a program that mentions the graph is rewritten.
        compilation = compiled("let _stream = entities(Vessel); " * (seed % 2) + program.text)
        try:
            expected = program.value()
        except StuckError:
            stuck += 1
            assert not compilation.type, program.text
            continue
        if compilation.type:
            accepted += 1
            [row] = evaluated(compilation).rows
            assert as_python(row.value) == expected, program.text
            assert has_type(row.value, compilation.type), (program.text, compilation.type)
    assert min(accepted, stuck) > 40


@pytest.mark.parametrize("seed", range(2))
def test_any_function_that_checks_has_a_type_to_show(seed):
    random, general = Random(seed), 0
    for _ in range(150):
        compilation = compiled(f"(a, b) -> {UnannotatedProgram(random, ['a', 'b']).text}")
        general += "fn<" in str(compilation.type)
        assert "_" not in str(compilation.type).replace("#_", "").replace("merge_", "")
    assert general > 20
