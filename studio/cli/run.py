"""`hashql run`."""

import sys
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile

import click

from compiler.diagnostics.render import render_json
from compiler.temporal.axes import AxesRequest
from compiler.values.json import dump_json
from studio.cli.options import graph_options, query_options, time_options
from studio.cli.output import print_diagnostics, print_table
from studio.cli.running import with_engine
from studio.engine.query import Query
from studio.engine.result import Result
from studio.formats.rows_csv import csv_header, csv_rows
from studio.formats.rows_json import rows_as_json
from studio.model.workspaces import Choice

_KEPT_IN_MEMORY = 8 << 20


@click.command()
@query_options
@click.option("--format", "form", type=click.Choice(["table", "json", "csv"]), default="table")
@graph_options()
@time_options
def run(query: Query, form: str, choice: Choice, request: AxesRequest) -> int:
    """Run a query and print its rows."""
    if form == "table":
        outcome = with_engine(choice, lambda engine: engine.run(query, request))
        print_diagnostics(outcome.compilation.diagnostics)
        if outcome.result:
            print_table(outcome.result)
        return 0 if outcome.result else 1

    def keep(part: Result) -> None:
        if form == "csv":
            rows.write(csv_rows(part))
        else:
            rows.write("," * bool(rows.tell()) + dump_json(rows_as_json(part))[1:-1])

    # The rows wait in a file, so that a query that fails late has printed none.
    with SpooledTemporaryFile(_KEPT_IN_MEMORY, "w+", encoding="utf-8", newline="") as rows:
        outcome = with_engine(choice, lambda engine: engine.stream(query, request, keep))
        result, diagnostics = outcome.result, outcome.compilation.diagnostics
        if form == "csv":
            print_diagnostics(diagnostics)
            before, after = csv_header(result) if result else "", ""
        else:
            before, after = (
                '{"rows":[',
                f'],"diagnostics":{dump_json(render_json(diagnostics))}}}\n',
            )
        sys.stdout.write(before)
        if result:
            rows.seek(0)
            copyfileobj(rows, sys.stdout)
        sys.stdout.write(after)
    return 0 if result else 1
