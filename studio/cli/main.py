"""The entry point. Exit status: 0, 1 for a fault in the query or the data, 2 for wrong usage."""

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from types import FrameType

import click

from studio.cli.backup import backup, restore
from studio.cli.check import check
from studio.cli.explain import explain
from studio.cli.export import export
from studio.cli.fmt import fmt
from studio.cli.import_ import import_
from studio.cli.lsp import lsp
from studio.cli.output import failure_as_json, print_json, print_lines
from studio.cli.run import run
from studio.cli.studio import studio
from studio.cli.writing import log, undo
from studio.errors import StudioError

_INTERRUPTED = 130
_NO_ANSWER: dict[str, dict[str, object]] = {"check": {"type": None}, "explain": {"plan": None}}
_GROUP_OPTIONS = ("-h", "--help", "--version")


@click.group(
    commands=[studio, import_, run, check, explain, export, fmt, log, undo, backup, restore, lsp],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="hashql-studio", prog_name="HashQL Studio")
def hashql() -> None:
    """Query a graph that changes and gets corrected. With no command, the window opens."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Either should stop the workspace's server as Ctrl-C does.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is signal.SIG_DFL:
            signal.signal(getattr(signal, name), _interrupt)
    collect_rarely()
    sys.exit(execute(sys.argv[1:]))


def collect_rarely() -> None:
    """Imports and results make millions of objects that are in no cycle."""
    gc.set_threshold(50_000, 20, 100)


def _interrupt(_number: int, frame: FrameType | None) -> None:
    # asyncio has a handler of its own while it runs, and a background job has none.
    handler = signal.getsignal(signal.SIGINT)
    (handler if callable(handler) else signal.default_int_handler)(signal.SIGINT, frame)


def execute(arguments: Sequence[str]) -> int:
    try:
        status = hashql.main(_with_command(arguments), "hashql", standalone_mode=False)
        sys.stdout.flush()
    except click.UsageError as error:
        error.show()
        return _failed(arguments, StudioError("usage", error.format_message()), error.exit_code)
    except StudioError as error:
        print_lines(f"error: {error}", err=True)
        return _failed(arguments, error, 1)
    except (click.Abort, KeyboardInterrupt):
        click.echo("interrupted", err=True)
        return _failed(arguments, StudioError("interrupted", "interrupted"), _INTERRUPTED)
    except OSError as error:
        # Standard output is closed or full. Python would try to flush it again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            click.echo(f"error: {error}", err=True)
        return 1
    return status or 0


def _with_command(arguments: Sequence[str]) -> list[str]:
    """`studio` is the default. A bare word that is no file is more likely a misspelt command."""
    first = arguments[0] if arguments else "-"
    if first in hashql.commands or first in _GROUP_OPTIONS:
        return list(arguments)
    misplaced = [word for word in arguments if word in hashql.commands and not Path(word).exists()]
    if first.startswith("-") and misplaced:
        raise click.UsageError(f"options follow the command: hashql {misplaced[0]} {first} …")
    is_word = first.isalpha() and not Path(first).exists()
    return list(arguments) if is_word else ["studio", *arguments]


def _failed(arguments: Sequence[str], error: StudioError, status: int) -> int:
    if "--format=json" in arguments or ("--format", "json") in pairwise(arguments):
        empty = _NO_ANSWER.get(arguments[0], {"rows": []})
        print_json({**empty, "diagnostics": [failure_as_json(error)]})
    return status
