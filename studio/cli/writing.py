"""`hashql log` and `hashql undo`, and the part of `run` that writes."""

import click

from compiler.temporal.instants import Instant, TimeError, format_timestamp, parse_instant
from studio.cli.options import format_option, graph_options, write_options
from studio.cli.output import print_lines, print_result
from studio.cli.running import with_engine
from studio.engine.engine import Engine
from studio.engine.result import Result
from studio.engine.writing import Intent, Receipt, Terms, Undo
from studio.errors import StudioError
from studio.formats.changes import changes_as_result, log_as_result, summary
from studio.model.logbook import latest_undoable
from studio.model.workspaces import Choice, Standard, is_example


async def transact(engine: Engine, choice: Choice, intent: Intent, terms: Terms) -> Receipt:
    if choice is Standard.DEFAULT and is_example((await engine.store()).location):
        message = "there is no graph of your own yet: import one, or practise with --example"
        raise StudioError("write::no-graph", message)
    return await engine.write(intent, terms)


def print_receipt(receipt: Receipt, terms: Terms, form: str) -> int:
    compilation = receipt.compilation
    if compilation and compilation.errors:
        print_result(None, form, compilation.diagnostics)
        return 1
    print_result(
        changes_as_result(receipt.effect), form, compilation.diagnostics if compilation else ()
    )
    if receipt.time is None:
        click.echo("Nothing to change.", err=True)
    elif terms.is_trial:
        click.echo(f"This would change {summary(receipt.effect)}. Nothing was saved.", err=True)
    else:
        time = format_timestamp(receipt.time)
        click.echo(f"Changed {summary(receipt.effect)}, in the transaction {time}.", err=True)
    return 0


def _read_time(
    _context: click.Context, _option: click.Parameter, text: str | None
) -> Instant | None:
    try:
        return None if text is None else parse_instant(text)
    except TimeError as error:
        raise click.BadParameter(str(error)) from None


@click.command()
@click.argument("time", required=False, callback=_read_time)
@click.option("--limit", type=click.IntRange(1, 10**9), default=50, help="How many, by default 50.")
@format_option
@graph_options()
def log(time: Instant | None, limit: int, form: str, choice: Choice) -> int:
    """List the latest transactions: when, who and why.

    Given the TIME of one, list what it changed, for at most --limit entities.
    """

    async def read(engine: Engine) -> Result:
        if time is None:
            return log_as_result(await engine.log(limit))
        if time not in [each.time for each in await engine.log(1, time)]:
            message = f"no transaction has the time {format_timestamp(time)}"
            raise StudioError("write::no-such-transaction", message)
        effect = await engine.effect(time, limit)
        print_lines("\n  ".join([f"It changed {summary(effect)}.", *effect.types]), err=True)
        return changes_as_result(effect)

    print_result(with_engine(choice, read), form)
    return 0


@click.command()
@click.argument("time", required=False, callback=_read_time)
@write_options
@format_option
@graph_options()
def undo(time: Instant | None, terms: Terms, form: str, choice: Choice) -> int:
    """Believe again what a transaction changed. This is a new transaction, so history keeps both.

    TIME is as `hashql log` shows it. Without it, your latest that is not undone yet is meant.
    """

    async def work(engine: Engine) -> Receipt:
        chosen = await latest_undoable(engine) if time is None else time
        return await transact(engine, choice, Undo(chosen), terms)

    return print_receipt(with_engine(choice, work), terms, form)
