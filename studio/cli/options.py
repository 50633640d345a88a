"""Options that several commands share. Each decorator hands the command one value."""

from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any, TypeAlias

import click

from compiler.diagnostics.source import Source, Syntax
from compiler.diagnostics.wording import printable
from compiler.plan.inputs import GivenInputs
from compiler.temporal.axes import NOW, AxesRequest, When, parse_when
from compiler.temporal.instants import TimeError, clock
from compiler.values.json import read_json
from studio.engine.query import Query, read_query, syntax_of
from studio.engine.writing import Terms
from studio.formats.data_folder import DataFolder
from studio.model.workspaces import Choice, Standard
from studio.store.store import Server
from studio.store.workspace import Workspace

_Command: TypeAlias = Callable[..., int]
PATH = click.Path(path_type=Path, readable=False)
SYNTAX = click.Choice([str(syntax) for syntax in Syntax])
syntax_option = click.option(
    "--syntax", type=SYNTAX, help="By default that of the file's suffix, or else hql."
)


def source_options(command: _Command) -> _Command:
    """Gives `source`, and `folder`, where its modules are."""

    @click.argument("file", required=False, type=PATH)
    @click.option("-e", "text", metavar="TEXT", help="The query itself, in place of FILE.")
    @syntax_option
    @wraps(command)
    def with_source(file: Path | None, text: str | None, syntax: str | None, **others: Any) -> int:
        if (file is None) == (text is None):
            raise click.UsageError("give the query as a FILE or with -e TEXT, but not both")
        name, text = (str(file), read_query(file)) if file else ("query", text or "")
        source = Source(name, text, Syntax(syntax) if syntax else syntax_of(file))
        return command(source=source, folder=file.parent if file else Path(), **others)

    return with_source


def _read_inputs(
    _context: click.Context, _option: click.Parameter, given: Sequence[str]
) -> dict[str, str]:
    inputs: dict[str, str] = {}
    for assignment in given:
        name, equals, text = assignment.partition("=")
        if not (name and equals):
            raise click.BadParameter(f"`{printable(assignment)}` is not of the form NAME=JSON")
        if name in inputs:
            raise click.BadParameter(f"`{printable(name)}` is given twice")
        try:
            read_json(text)
        except ValueError as error:
            quoted = f"text needs double quotes, which the shell must leave: '{name}=\"{text}\"'"
            cause = str(error) if text.lstrip()[:1] in ("[", "{", '"') else quoted
            raise click.BadParameter(
                printable(f"the value of `{name}` is not JSON: {cause}")
            ) from None
        inputs[name] = text
    return inputs


input_option = click.option(
    "--input",
    "inputs",
    metavar="NAME=JSON",
    multiple=True,
    callback=_read_inputs,
    help="The value of one of the query's inputs.",
)


data_option = click.option(
    "--data",
    metavar="DIR",
    type=click.Path(path_type=Path, exists=True, file_okay=False),
    help="The folder of the files that a Quirrel query loads.",
)


def query_options(command: _Command) -> _Command:
    """Gives `query`."""

    @source_options
    @input_option
    @data_option
    @wraps(command)
    def with_query(
        source: Source, folder: Path, inputs: dict[str, str], data: Path | None, **others: Any
    ) -> int:
        files = DataFolder(data) if data else None
        return command(query=Query(source, folder, GivenInputs(inputs), files), **others)

    return with_query


def graph_options(*, with_example: bool = True) -> Callable[[_Command], _Command]:
    """Gives `choice`."""

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def with_choice(
            workspace: Path | None,
            db: str | None,
            replica: Sequence[str],
            example: bool = False,
            **others: Any,
        ) -> int:
            choices: list[Choice] = [Standard.EXAMPLE] if example else []
            choices += [Workspace(workspace)] if workspace is not None else []
            choices += [Server(db, tuple(map(Server, replica)))] if db is not None else []
            if replica and db is None:
                raise click.UsageError("--replica needs --db, the server that it follows")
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
            click.option(
                "--replica",
                metavar="URL",
                multiple=True,
                help="A streaming replica of --db, for reads.",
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


format_option = click.option(
    "--format", "form", type=click.Choice(["table", "json", "csv"]), default="table"
)


def write_options(command: _Command) -> _Command:
    """Gives `terms`."""

    @click.option("--reason", default="", metavar="TEXT", help="Why, for the log.")
    @click.option("--dry-run", is_flag=True, help="Show what would change, and save nothing.")
    @wraps(command)
    def with_terms(reason: str, dry_run: bool, **others: Any) -> int:
        return command(terms=Terms(reason, is_trial=dry_run), **others)

    return with_terms
