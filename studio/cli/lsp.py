"""`hashql lsp`."""

from contextlib import closing
from functools import partial

import click

from studio.cli.options import graph_options
from studio.engine.engine import Engine
from studio.model.workspaces import Choice, open_store


@click.command()
@graph_options()
@click.option(
    "--stdio", is_flag=True, expose_value=False, help="The only way; some editors pass it."
)
def lsp(choice: Choice) -> int:
    """Serve the Language Server Protocol on standard input and output."""
    # The protocol's types take long to load, and no other command needs them.
    from studio.lsp.server import Server

    with closing(Engine(partial(open_store, choice))) as engine:
        Server(engine).start_io()
    return 0
