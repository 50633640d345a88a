"""`hashql export`."""

from pathlib import Path

import click

from compiler.diagnostics.wording import counted
from compiler.temporal.axes import AxesRequest
from studio.cli.desktop import prepare_for_pictures
from studio.cli.options import PATH, graph_options, query_options, time_options
from studio.cli.output import print_diagnostics
from studio.cli.running import with_engine
from studio.engine.query import Query
from studio.formats.graphml import write_graphml
from studio.model.theme import theme_names
from studio.model.workspaces import Choice


@click.command()
@query_options
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    type=PATH,
    help="A .graphml or .png file.",
)
@click.option("--theme", type=click.Choice(theme_names()), default="light", help="For a picture.")
@graph_options()
@time_options
def export(query: Query, output: Path, theme: str, choice: Choice, request: AxesRequest) -> int:
    """Write the subgraph of a query's result to a file."""
    suffix = output.suffix.lower()
    if suffix not in (".graphml", ".png"):
        raise click.UsageError(f"the suffix chooses the format: end {output} in .graphml or .png")
    if suffix == ".png":
        prepare_for_pictures()
    outcome = with_engine(choice, lambda engine: engine.run(query, request, with_subgraph=True))
    print_diagnostics(outcome.compilation.diagnostics)
    if (result := outcome.result) is None:
        return 1
    if suffix == ".png":
        # Qt and the layout are slow to load, and nothing else on the command line needs them.
        from studio.ui.canvas.picture import export_picture

        export_picture(result, output, theme)
    else:
        write_graphml(result, output)
    links = int(result.subgraph.is_link.sum())
    entities = counted(len(result.subgraph) - links, "entity", "entities")
    click.echo(f"Exported {entities} and {counted(links, 'link')} to {output}", err=True)
    return 0
