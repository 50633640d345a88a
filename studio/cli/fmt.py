"""`hashql fmt`."""

import sys
from pathlib import Path

import click

from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import format_query
from studio.cli.options import SYNTAX, graph_options, source_options
from studio.cli.output import print_diagnostics
from studio.model.workspaces import Choice


@click.command()
@source_options
@click.option("--to", type=SYNTAX, help="The syntax to print. By default the query's own.")
@graph_options()
def fmt(source: Source, folder: Path, to: str | None, choice: Choice) -> int:
    """Print a query in the standard layout, with its comments.

    Only the syntax has to be right, so no graph is opened.
    """
    text, diagnostics = format_query(source, Syntax(to) if to else source.syntax)
    print_diagnostics(diagnostics)
    sys.stdout.write(text or "")
    return 1 if text is None else 0
