"""`hashql check`."""

from html import escape

import click

from compiler.diagnostics.render import render_html, render_json
from compiler.diagnostics.wording import printable
from compiler.temporal.axes import AxesRequest
from studio.cli.options import graph_options, query_options, time_options
from studio.cli.output import print_diagnostics, print_json
from studio.cli.running import with_engine
from studio.engine.query import Query
from studio.model.workspaces import Choice


@click.command()
@query_options
@click.option("--format", "form", type=click.Choice(["text", "json", "html"]), default="text")
@graph_options()
@time_options
def check(query: Query, form: str, choice: Choice, request: AxesRequest) -> int:
    """Check a query without running it, and print its type.

    It is checked against today's ontology, wherever the axes stand.
    """
    compilation = with_engine(choice, lambda engine: engine.check(query))
    type_name = None if compilation.type is None else str(compilation.type)
    if form == "json":
        print_json({"type": type_name, "diagnostics": render_json(compilation.diagnostics)})
    elif form == "html":
        click.echo(render_html(compilation.diagnostics), nl=False)
        if type_name:
            click.echo(f'<pre class="type">{escape(type_name)}</pre>')
    else:
        print_diagnostics(compilation.diagnostics)
        if type_name:
            click.echo(printable(type_name))
    return 0 if type_name else 1
