"""`hashql studio`."""

from pathlib import Path

import click

from compiler.diagnostics.source import Syntax
from compiler.temporal.axes import AxesRequest
from studio.cli.desktop import prepare_for_window
from studio.cli.options import (
    PATH,
    data_option,
    graph_options,
    input_option,
    syntax_option,
    time_options,
)
from studio.model.launch import Launch
from studio.model.workspaces import Choice


@click.command()
@click.argument("file", required=False, type=PATH)
@syntax_option
@input_option
@data_option
@graph_options()
@time_options
def studio(
    file: Path | None,
    syntax: str | None,
    inputs: dict[str, str],
    data: Path | None,
    choice: Choice,
    request: AxesRequest,
) -> int:
    """Open the window, with the query in FILE if one is given."""
    if file is None and (syntax or inputs or data):
        raise click.UsageError("--data, --syntax and --input need a FILE")
    prepare_for_window()
    # Qt may be loaded only once its system libraries are known to be there.
    from studio.ui.application import run_studio

    axes = None if request == AxesRequest() else request
    return run_studio(choice, Launch(file, axes, Syntax(syntax) if syntax else None, inputs, data))
