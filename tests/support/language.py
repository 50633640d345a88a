"""The compiler and the VM, for programs that read no graph."""

from compiler.diagnostics.render import render_text
from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import compile_query, run_query
from compiler.plan.inputs import GivenInputs
from compiler.plan.mir import Fetch
from compiler.plan.planner import Strategy
from compiler.resolve.surroundings import Surroundings
from compiler.temporal.axes import AxesRequest
from compiler.temporal.instants import parse_instant
from compiler.values.json import dump_json, to_json
from tests.support.ontologies import HARBOUR, ontology_of

ONTOLOGY = ontology_of(HARBOUR)
NOW = parse_instant("2020-02-29T12:00:00Z")


class NoGraph:
    """A host for which every read is a mistake in the test."""

    def check_in(self):
        pass


def compiled(text, syntax="hql", ontology=ONTOLOGY, **inputs):
    source = Source("query", text, Syntax(syntax))
    return compile_query(source, Surroundings(lambda: ontology), GivenInputs(inputs))


def evaluated(compilation):
    return run_query(compilation, NoGraph(), AxesRequest().resolve(NOW))


def program_of(compilation, is_timed=False, **strategy):
    assert compilation.make_plan, render_text(compilation.diagnostics)
    return compilation.make_plan(is_timed, Strategy(**strategy)).program


def reads_of(compilation, is_timed=False):
    operations = (each.operation for each in program_of(compilation, is_timed).walk())
    return [each.read for each in operations if isinstance(each, Fetch)]


def value_of(text, syntax="hql", **inputs):
    evaluation = evaluated(compiled(text, syntax, **inputs))
    assert evaluation.rows is not None, render_text(evaluation.compilation.diagnostics)
    [row] = evaluation.rows
    return row.value


def json_of(text, syntax="hql", **inputs):
    return dump_json(to_json(value_of(text, syntax, **inputs)))


def type_of(text, syntax="hql", ontology=ONTOLOGY):
    compilation = compiled(text, syntax, ontology)
    assert compilation.type, render_text(compilation.diagnostics)
    return str(compilation.type)


def error_codes(text, syntax="hql", **inputs):
    """Of checking it, and then of running it."""
    return [each.code for each in evaluated(compiled(text, syntax, **inputs)).compilation.errors]
