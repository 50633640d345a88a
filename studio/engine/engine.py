"""The one path from text to result."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

from compiler.diagnostics.source import Source
from compiler.ontology.ontology import Ontology
from compiler.pipeline import Compilation, compile_query, needs_ontology
from compiler.plan.operators import Plan
from compiler.sql.statements import generate
from compiler.temporal.axes import Axes, AxesRequest
from compiler.temporal.instants import Instant, TimeError, clock
from compiler.vm.evaluator import row_evaluator
from studio.engine.overview import Overview, load_overview
from studio.engine.result import Result
from studio.engine.rows import Row, assemble
from studio.engine.subgraph import load_subgraph
from studio.errors import StudioError
from studio.store.snapshot import Snapshot, open_snapshot
from studio.store.store import Store


@dataclass(frozen=True)
class Outcome:
    compilation: Compilation
    result: Result | None = None
    """None if the query has an error."""
    last_write: Instant | None = None
    """Of the store, if that was read."""


class Engine:
    """Its coroutines never block the event loop, and may be cancelled at any point.

    The store is opened on first need, so a query that touches no graph starts no database.
    """

    def __init__(self, open_store: Callable[[], Store]) -> None:
        self._open_store = open_store
        self._opening: Future[Store] | None = None
        self._opener = ThreadPoolExecutor(1, "open")
        self._compiler = ThreadPoolExecutor(1, "compile")

    def close(self) -> None:
        """Blocks while a workspace's server stops."""
        self._compiler.shutdown(wait=False, cancel_futures=True)
        self._opener.shutdown()
        if self._opening and not self._opening.exception():
            self._opening.result().close()

    async def store(self) -> Store:
        if self._opening is None or (self._opening.done() and self._opening.exception()):
            self._opening = self._opener.submit(self._open_store)
        # Shielded, so that a store that opens after a cancellation is still there to close.
        waiting = asyncio.wrap_future(self._opening)
        waiting.add_done_callback(lambda done: done.cancelled() or done.exception())
        return await asyncio.shield(waiting)

    async def overview(self) -> Overview:
        async with open_snapshot(await self.store()) as snapshot:
            return await load_overview(snapshot)

    async def compile(self, source: Source, ontology: Ontology) -> Compilation:
        return await asyncio.wrap_future(self._compiler.submit(compile_query, source, ontology))

    async def check(self, source: Source) -> Compilation:
        """Compiles against the store's ontology as it is now."""
        if not await self.needs_store(source):
            return await self.compile(source, Ontology())
        async with open_snapshot(await self.store()) as snapshot:
            return await self.compile(source, snapshot.vocabulary.ontology)

    async def run(
        self,
        source: Source,
        request: AxesRequest,
        *,
        with_subgraph: bool = False,
        row_limit: int | None = None,
    ) -> Outcome:
        """With `row_limit` there are at most that many rows; fewer if they span many versions."""
        if not await self.needs_store(source):
            compilation = await self.compile(source, Ontology())
            plan = compilation.plan
            return Outcome(
                compilation, _constant(plan, _resolve(request, clock())) if plan else None
            )
        async with open_snapshot(await self.store()) as snapshot:
            compilation = await self.compile(source, snapshot.vocabulary.ontology)
            if compilation.plan is None:
                return Outcome(compilation, None, snapshot.last_write)
            axes = _resolve(request, snapshot.now)
            result = await _execute(compilation.plan, axes, snapshot, row_limit)
            if with_subgraph:
                subgraph = await load_subgraph(snapshot, axes, result.bindings, result.spans)
                result = replace(result, subgraph=subgraph)
            return Outcome(compilation, result, snapshot.last_write)

    async def needs_store(self, source: Source) -> bool:
        return await asyncio.wrap_future(self._compiler.submit(needs_ontology, source))


def _resolve(request: AxesRequest, now: Instant) -> Axes:
    try:
        return request.resolve(now)
    except TimeError as error:
        raise StudioError("time::empty-interval", str(error)) from None


def _constant(plan: Plan, axes: Axes) -> Result:
    return Result.of(axes, plan.row_type, [Row(row_evaluator(plan)(()), (axes.window,), ())])


async def _execute(plan: Plan, axes: Axes, snapshot: Snapshot, limit: int | None) -> Result:
    if plan.read is None:
        return await asyncio.to_thread(_constant, plan, axes)
    vocabulary = snapshot.vocabulary
    one_more = None if limit is None else limit + 1
    statement = await asyncio.to_thread(generate, plan.read, axes, vocabulary.catalog, one_more)
    fetched = await snapshot.fetch(statement)
    truncated = sum(pieces for *_, pieces in fetched) == one_more
    if truncated:
        # The last binding may lack some of its pieces, and would show a wrong `during`.
        cut = fetched[-1][0]
        while fetched and fetched[-1][0] == cut:
            fetched.pop()
    rows = await asyncio.to_thread(assemble, plan, fetched, vocabulary)
    return await asyncio.to_thread(Result.of, axes, plan.row_type, rows, truncated)
