"""Those that answer a case: `prepare(case)` gives an `Entry`, or None if they cannot express it."""

import asyncio
from collections.abc import Callable
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial

from compiler.diagnostics.source import Source
from compiler.temporal.axes import AxesRequest, parse_when
from compiler.values.json import to_json
from studio.engine.engine import Engine
from studio.engine.query import Query
from studio.store.store import Store

OURS, HAND_SQL, HASH_LAYOUT = "ours", "hand SQL", "HASH layout"


class FailedError(Exception):
    """A contender gave no answer."""


@dataclass(frozen=True)
class Entry:
    run: Callable
    """What is timed."""
    rows: Callable = list
    """Makes tuples of what `run` gave. Over history, the last member of each is `during`."""
    statement: str | None = None


@contextmanager
def open_engine(workspace):
    runner = asyncio.Runner(loop_factory=asyncio.SelectorEventLoop)
    with closing(Engine(partial(Store, workspace))) as engine, runner:
        yield Ours(engine, runner)


class Ours:
    name = OURS

    def __init__(self, engine, runner):
        self._engine = engine
        # `Runner.run` would also time the `repr` of the result, as it restores the SIGINT handler.
        self.complete = runner.get_loop().run_until_complete

    async def answer(self, text, instant):
        request = AxesRequest(parse_when(instant or ".."))
        outcome = await self._engine.run(Query(Source("query", text)), request)
        if not outcome.result:
            raise FailedError(outcome.compilation.errors[0].message)
        return outcome.result

    def entry(self, text, instant):
        def rows(result):
            return [
                (*map(to_json, result.cells(row)), *([] if instant else [tuple(row.during)]))
                for row in result.rows
            ]

        return Entry(lambda: self.complete(self.answer(text, instant)), rows)

    def prepare(self, case):
        return self.entry(case.question.text, case.instant)
