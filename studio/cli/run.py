"""`hashql run`."""

import sys
from dataclasses import replace
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile

import click

from compiler.diagnostics.render import render_json
from compiler.temporal.axes import AxesRequest
from compiler.values.json import dump_json
from compiler.vm.pieces import Row
from studio.cli.options import (
    format_option,
    graph_options,
    query_options,
    time_options,
    write_options,
)
from studio.cli.output import print_diagnostics, print_result
from studio.cli.running import with_engine
from studio.cli.writing import print_receipt, transact
from studio.engine.answering import Outcome
from studio.engine.engine import Engine
from studio.engine.query import Query
from studio.engine.result import Result
from studio.engine.writing import Program, Receipt, Terms
from studio.errors import StudioError
from studio.formats.rows_csv import csv_header, csv_rows
from studio.formats.rows_json import rows_as_json
from studio.model.workspaces import Choice

_KEPT_IN_MEMORY = 8 << 20


@click.command()
@query_options
@format_option
@click.option("--write", "may_write", is_flag=True, help="Let the query change the graph.")
@write_options
@graph_options()
@time_options
def run(
    query: Query, form: str, may_write: bool, terms: Terms, choice: Choice, request: AxesRequest
) -> int:
    """Run a query and print its rows. One that writes prints what it changed."""

    held: list[Row] = []

    async def answer(engine: Engine) -> Outcome | Receipt:
        asking = (
            engine.run(query, request) if form == "table" else engine.stream(query, request, keep)
        )
        if not (outcome := await asking).compilation.writes:
            return outcome
        if not (may_write or terms.is_trial):
            message = "this query changes the graph: add --write, or --dry-run to see how"
            raise StudioError("write::not-allowed", message)
        return await transact(engine, choice, Program(query, request), terms)

    def keep(part: Result) -> None:
        if form == "csv" and part.has_open_columns:
            held.extend(part.rows)  # the last row may still add a column
        elif form == "csv":
            rows.write(csv_rows(part))
        else:
            rows.write("," * bool(rows.tell()) + dump_json(rows_as_json(part))[1:-1])

    # The rows wait in a file, so that a query that fails late has printed none.
    with SpooledTemporaryFile(_KEPT_IN_MEMORY, "w+", encoding="utf-8", newline="") as rows:
        if isinstance(outcome := with_engine(choice, answer), Receipt):
            return print_receipt(outcome, terms, form)
        result, diagnostics = outcome.result, outcome.compilation.diagnostics
        if form == "table" or held:
            print_result(result and replace(result, rows=held or result.rows), form, diagnostics)
            return 0 if result else 1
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
