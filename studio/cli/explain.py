"""`hashql explain`."""

import click

from compiler.diagnostics.render import render_json
from compiler.explain.render import plan_as_json, plan_as_text
from compiler.temporal.axes import AxesRequest
from studio.cli.options import graph_options, query_options, time_options
from studio.cli.output import print_diagnostics, print_json, print_lines
from studio.cli.running import with_engine
from studio.engine.query import Query
from studio.model.workspaces import Choice


@click.command()
@query_options
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
@click.option("--estimate", is_flag=True, help="Show the estimates without running the query.")
@graph_options()
@time_options
def explain(query: Query, form: str, estimate: bool, choice: Choice, request: AxesRequest) -> int:
    """Run a query and print its plan: what runs where and why, the SQL, rows and time."""
    outcome = with_engine(choice, lambda engine: engine.explain(query, request, run=not estimate))
    plan, diagnostics = outcome.plan, outcome.compilation.diagnostics
    if form == "json":
        print_json({"plan": plan and plan_as_json(plan), "diagnostics": render_json(diagnostics)})
    else:
        print_diagnostics(diagnostics)
        if plan:
            print_lines(plan_as_text(plan))
    return 1 if outcome.compilation.errors else 0
