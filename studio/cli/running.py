"""The engine, for the length of one command."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import closing
from functools import partial
from typing import TypeVar

import click

from studio.engine.engine import Engine
from studio.model.workspaces import Choice, Standard, is_example, open_store
from studio.store.store import Store

_Outcome = TypeVar("_Outcome")


def with_engine(choice: Choice, work: Callable[[Engine], Awaitable[_Outcome]]) -> _Outcome:
    """Ctrl-C cancels `work`, and with it any statement on the server."""

    async def main() -> _Outcome:
        return await work(engine)

    with closing(Engine(partial(_open, choice))) as engine:
        return asyncio.run(main())


def _open(choice: Choice) -> Store:
    store = open_store(choice)
    if choice is Standard.DEFAULT and is_example(store.location):
        click.echo("note: using the example graph, since nothing has been imported yet", err=True)
    return store
