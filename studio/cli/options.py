"""Options that several commands share. Each decorator hands the command one value."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeAlias

import click

from compiler.diagnostics.source import Source
from compiler.temporal.axes import NOW, AxesRequest, When, parse_when
from compiler.temporal.instants import TimeError, clock
from studio.files import read_text
from studio.model.workspaces import Choice, Standard
from studio.store.store import Server
from studio.store.workspace import Workspace

_Command: TypeAlias = Callable[..., int]
PATH = click.Path(path_type=Path, readable=False)


def query_options(command: _Command) -> _Command:
    """Gives `source`."""

    @click.argument("file", required=False, type=PATH)
    @click.option("-e", "text", metavar="TEXT", help="The query itself, in place of FILE.")
    @wraps(command)
    def with_source(file: Path | None, text: str | None, **others: Any) -> int:
        if (file is None) == (text is None):
            raise click.UsageError("give the query as a FILE or with -e TEXT, but not both")
        source = Source(str(file), read_text(file)) if file else Source("query", text or "")
        return command(source=source, **others)

    return with_source


def graph_options(*, with_example: bool = True) -> Callable[[_Command], _Command]:
    """Gives `choice`."""

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def with_choice(
            workspace: Path | None, db: str | None, example: bool = False, **others: Any
        ) -> int:
            choices: list[Choice] = [Standard.EXAMPLE] if example else []
            choices += [Workspace(workspace)] if workspace is not None else []
            choices += [Server(db)] if db is not None else []
            if len(choices) > 1:
                raise click.UsageError("give only one of --workspace, --db and --example")
            return command(choice=choices[0] if choices else Standard.DEFAULT, **others)

        options = [
            click.option(
                "--workspace",
                metavar="DIR",
                type=PATH,
                help="A folder for the graph; created on first use.",
            ),
            click.option(
                "--db", metavar="URL", help="A PostgreSQL server, in place of a workspace."
            ),
        ]
        if with_example:
            options.append(click.option("--example", is_flag=True, help="The example graph."))
        decorated: _Command = with_choice
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


def _read_when(_context: click.Context, _option: click.Parameter, text: str | None) -> When:
    try:
        return NOW if text is None else parse_when(text)
    except TimeError as error:
        raise click.BadParameter(str(error)) from None


def time_options(command: _Command) -> _Command:
    """Gives `request`."""
    forms = "now (the default), a time such as 2019-06-01, or an interval A..B"

    @click.option(
        "--decision", metavar="WHEN", callback=_read_when, help=f"When it was true: {forms}."
    )
    @click.option(
        "--transaction", metavar="WHEN", callback=_read_when, help="When it was believed, likewise."
    )
    @wraps(command)
    def with_request(decision: When, transaction: When, **others: Any) -> int:
        try:
            request = AxesRequest(decision, transaction)
            request.resolve(clock())
        except TimeError as error:
            raise click.UsageError(str(error)) from None
        return command(request=request, **others)

    return with_request
