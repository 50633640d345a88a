"""`hashql studio`."""

from pathlib import Path

import click

from compiler.temporal.axes import AxesRequest
from studio.cli.desktop import prepare_for_window
from studio.cli.options import PATH, graph_options, time_options
from studio.model.workspaces import Choice


@click.command()
@click.argument("file", required=False, type=PATH)
@graph_options()
@time_options
def studio(file: Path | None, choice: Choice, request: AxesRequest) -> int:
    """Open the window, with the query in FILE if one is given."""
    prepare_for_window()
    # Qt may be loaded only once its system libraries are known to be there.
    from studio.ui.application import run_studio

    return run_studio(choice, file, None if request == AxesRequest() else request)
