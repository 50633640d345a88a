"""`hashql run`."""

import sys

import click

from compiler.diagnostics.render import render_json
from compiler.temporal.axes import AxesRequest
from studio.cli.options import graph_options, query_options, time_options
from studio.cli.output import print_diagnostics, print_json, print_table
from studio.cli.running import with_engine
from studio.engine.query import Query
from studio.formats.rows_csv import write_csv
from studio.formats.rows_json import rows_as_json
from studio.model.workspaces import Choice


@click.command()
@query_options
@click.option("--format", "form", type=click.Choice(["table", "json", "csv"]), default="table")
@graph_options()
@time_options
def run(query: Query, form: str, choice: Choice, request: AxesRequest) -> int:
    """Run a query and print its rows."""
    outcome = with_engine(choice, lambda engine: engine.run(query, request))
    result = outcome.result
    if form == "json":
        diagnostics = render_json(outcome.compilation.diagnostics)
        print_json({"rows": rows_as_json(result) if result else [], "diagnostics": diagnostics})
    else:
        print_diagnostics(outcome.compilation.diagnostics)
    if result and form == "csv":
        write_csv(result, sys.stdout)
    if result and form == "table":
        print_table(result)
    return 0 if result else 1
