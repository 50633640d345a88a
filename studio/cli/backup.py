"""`hashql backup` and `hashql restore`."""

from pathlib import Path

import click

from compiler.diagnostics.wording import counted
from studio.cli.options import PATH, graph_options
from studio.cli.output import print_lines
from studio.errors import StudioError
from studio.formats.backup import write_backup
from studio.formats.backup_records import FILES, Entity, Manifest, Transaction, Version
from studio.formats.restore import restore_backup
from studio.model.workspaces import Choice, Standard, import_destination, open_store
from studio.store.store import Store
from studio.store.workspace import Workspace


@click.command()
@click.argument("out", type=PATH)
@graph_options()
def backup(out: Path, choice: Choice) -> int:
    """Write the graph, with all its history, to one file. Others may go on writing meanwhile."""
    # A backup of the example, or of a mistyped folder, must not pass for one of the user's graph.
    source = import_destination(choice) if choice is Standard.DEFAULT else choice
    if isinstance(source, Workspace) and not source.exists:
        raise StudioError("store::not-a-workspace", f"there is no workspace in {source.folder}")
    with open_store(source) as store:
        print_lines(f"Backed up {_contents(write_backup(store, out))} to {out}", err=True)
    return 0


@click.command()
@click.argument("file", metavar="IN", type=PATH)
@graph_options(with_example=False)
def restore(file: Path, choice: Choice) -> int:
    """Fill a new or empty workspace or database from a backup, all or nothing."""
    with Store(import_destination(choice)) as store:
        print_lines(
            f"Restored {_contents(restore_backup(store, file))} to {store.location}", err=True
        )
    return 0


def _contents(manifest: Manifest) -> str:
    versions, entities, writes = (
        manifest.lines[FILES[each]] for each in (Version, Entity, Transaction)
    )
    owners = counted(entities, "entity", "entities")
    return f"{counted(versions, 'version')} of {owners}, from {counted(writes, 'transaction')},"
