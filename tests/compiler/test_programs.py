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

# The generator does not see to it that every closure with no annotation is called.
UNDECIDED = {"type-check::unconstrained-type-variable", "type-check::unresolved-selection"}


def checked_programs(seed, count):
    random, found = Random(seed), 0
    for _ in range(count):
        program = RandomProgram(random)
        compilation = compiled(program.text)
        if compilation.type:
            found += 1
            yield program, compilation
        else:
            codes = {each.code for each in compilation.errors}
            assert codes <= UNDECIDED, program.text + render_text(compilation.errors)
    assert found > 0.8 * count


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
