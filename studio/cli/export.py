"""`hashql export`."""

from pathlib import Path

import click
import numpy as np

from compiler.diagnostics.wording import counted, listing, printable
from compiler.temporal.axes import AxesRequest
from studio.cli.desktop import prepare_for_pictures
from studio.cli.options import PATH, graph_options, query_options, time_options
from studio.cli.output import print_diagnostics
from studio.cli.running import with_engine
from studio.engine.excerpt import Excerpt
from studio.engine.query import Query
from studio.engine.spans import Mask
from studio.engine.subgraph import Subgraph
from studio.errors import StudioError
from studio.formats.exporter import TITLES, WRITERS, format_of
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
    help=f"A file that ends in one of {' '.join(TITLES)}",
)
@click.option(
    "--select",
    metavar="ID",
    multiple=True,
    help="Only these entities, with their ends and the links between them.",
)
@click.option("--theme", type=click.Choice(theme_names()), default="light", help="For a picture.")
@graph_options()
@time_options
def export(
    query: Query,
    output: Path,
    select: tuple[str, ...],
    theme: str,
    choice: Choice,
    request: AxesRequest,
) -> int:
    """Write the subgraph of a query's result to a file."""
    try:
        write = WRITERS.get(format_of(output))
    except StudioError as error:
        raise click.UsageError(str(error)) from None
    if not write:
        prepare_for_pictures()
    outcome = with_engine(choice, lambda engine: engine.run(query, request, with_subgraph=True))
    print_diagnostics(outcome.compilation.diagnostics)
    if outcome.compilation.writes:
        raise StudioError("write::not-allowed", "this query writes, so it has nothing to export")
    if (result := outcome.result) is None:
        return 1
    excerpt = Excerpt.of(result, chosen=_chosen(result.subgraph, select) if select else None)
    if write:
        write(excerpt, output)
    else:
        # Qt and the layout are slow to load, and nothing else on the command line needs them.
        from studio.ui.canvas.picture import export_picture

        export_picture(excerpt, output, theme)
    links = int((excerpt.present & excerpt.graph.is_link).sum())
    entities = counted(int(excerpt.present.sum()) - links, "entity", "entities")
    click.echo(f"Exported {entities} and {counted(links, 'link')} to {output}", err=True)
    return 0


def _chosen(graph: Subgraph, ids: tuple[str, ...]) -> Mask:
    wanted = set(ids)
    if missing := wanted.difference(graph.ids):
        message = f"the result has no entity with the id {listing(sorted(missing), 'or')}"
        raise StudioError("export::unknown-id", printable(message))
    return np.array([each in wanted for each in graph.ids], np.bool_)
