"""Results go to standard output, and messages to standard error."""

import os
import sys
from collections.abc import Sequence

import click
from rich.cells import cell_len

from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.render import render_json, render_text
from compiler.diagnostics.wording import counted, printable
from compiler.values.display import display
from compiler.values.json import dump_json
from compiler.values.kinds import Value
from studio.engine.result import Result
from studio.errors import StudioError
from studio.formats.rows_csv import csv_header, csv_rows
from studio.formats.rows_json import rows_as_json


def print_lines(text: str, *, err: bool = False) -> None:
    click.echo("\n".join(map(printable, text.split("\n"))), err=err)


def print_json(document: object) -> None:
    click.echo(dump_json(document))


def failure_as_json(error: StudioError) -> dict[str, object]:
    """A failure that has no place in the query, in the form of a diagnostic."""
    message = str(error).encode(errors="replace").decode()
    return {
        "code": error.code,
        "severity": "error",
        "message": message,
        "line": None,
        "column": None,
    }


def print_diagnostics(diagnostics: Sequence[Diagnostic]) -> None:
    colour = sys.stderr.isatty() and not os.environ.get("NO_COLOR")
    click.echo(render_text(diagnostics, colour=colour), err=True, nl=False)


def print_result(result: Result | None, form: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
    if form == "json":
        rows = rows_as_json(result) if result else []
        return print_json({"rows": rows, "diagnostics": render_json(diagnostics)})
    print_diagnostics(diagnostics)
    if result and form == "csv":
        sys.stdout.write(csv_header(result) + csv_rows(result))
    elif result:
        _print_table(result)
    return None


def _print_table(result: Result) -> None:
    """Plain columns that cut nothing short, however wide the terminal is."""

    def as_text(value: Value) -> str:
        return printable(display(value))

    lines = [result.header(as_text), *result.lines(as_text)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["─" * width for width in widths])
    for line in lines:
        padded = (
            cell + " " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)
        )
        sys.stdout.write("  ".join(padded).rstrip() + "\n")
    sys.stdout.flush()
    click.echo(counted(len(result.rows), "row"), err=True)
