"""`hashql import`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click

from compiler.diagnostics.wording import printable
from studio.cli.import_flags import file_flags, scopes_of
from studio.cli.options import PATH, graph_options, write_options
from studio.cli.output import print_lines
from studio.engine.writing import Terms
from studio.formats.import_options import ImportOptions
from studio.formats.importer import Progress, import_files
from studio.formats.sources import find_files
from studio.model.workspaces import Choice, import_destination
from studio.store.store import Store


@click.command("import")
@click.argument(
    "paths",
    metavar="PATH...",
    nargs=-1,
    required=True,
    type=PATH,
)
@file_flags
@click.option(
    "--keep-missing",
    is_flag=True,
    help="Keep rows that have gone from a file since its last import.",
)
@write_options
@graph_options(with_example=False)
def import_(
    paths: tuple[Path, ...],
    keep_missing: bool,
    terms: Terms,
    choice: Choice,
    **flags: Sequence[str],
) -> int:
    """Import files, folders or zip files, all or nothing.

    It reads CSV, TSV, xlsx, JSON, JSON Lines, GraphML, GEXF, and HASH's types, subgraphs and
    snapshots. How a file is written is detected; the flags settle what is ambiguous. A flag is for
    all files, unless its value starts with a name: --type people.csv:Person.
    """
    options = ImportOptions(scopes_of(**flags), terms.reason, keep_missing, terms.is_trial)
    files = find_files(paths)
    with _showing_progress() as progress, Store(import_destination(choice)) as store:
        report = import_files(store, files, progress, options)
    print_lines(str(report))
    return 0


@contextmanager
def _showing_progress() -> Iterator[Progress]:
    """A bar in a terminal, and a line for each quarter in a log."""
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    columns = (
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    with progress.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task, quarters = bar.add_task("Opening the workspace", total=1), 0

        def show(step: str, done: float) -> None:
            nonlocal quarters
            bar.update(task, description=printable(step), completed=done)
            if bar.disable and int(done * 4) > quarters:
                quarters = int(done * 4)
                click.echo(f"{done:4.0%} {printable(step)}", err=True)

        yield show
