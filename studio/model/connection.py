"""The graph that the window has open."""

import asyncio
from dataclasses import dataclass
from functools import partial

from studio.engine.engine import Engine
from studio.engine.overview import Overview
from studio.locations import default_workspace
from studio.model.workspaces import Choice, is_example, open_store
from studio.store.store import Location, Server


@dataclass(frozen=True)
class OpenGraph:
    location: Location
    overview: Overview

    @property
    def is_example(self) -> bool:
        return is_example(self.location)

    @property
    def title(self) -> str:
        if isinstance(self.location, Server):
            return str(self.location).replace("the database", "Database", 1)
        if self.is_example:
            return "Example graph"
        folder = self.location.folder
        return "My workspace" if folder == default_workspace() else folder.resolve().name


class Connections:
    """An engine for each graph that the window has turned to. All stay open until it closes."""

    def __init__(self) -> None:
        self._engines: dict[Choice, Engine] = {}

    def engine(self, choice: Choice) -> Engine:
        if choice not in self._engines:
            self._engines[choice] = Engine(partial(open_store, choice))
        return self._engines[choice]

    async def describe(self, choice: Choice) -> OpenGraph:
        engine = self.engine(choice)
        return OpenGraph((await engine.store()).location, await engine.overview())

    async def close(self) -> None:
        while self._engines:
            await asyncio.to_thread(self._engines.popitem()[1].close)
