"""The one path from text to result."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AsyncExitStack
from dataclasses import dataclass, replace
from functools import partial

from compiler.ontology.ontology import Ontology
from compiler.pipeline import Compilation, compile_query, run_query
from compiler.resolve.surroundings import Surroundings
from compiler.temporal.axes import Axes, AxesRequest
from compiler.temporal.instants import Instant, TimeError, clock
from studio.engine.bridge import Bridge
from studio.engine.host import StoreHost
from studio.engine.overview import Overview, load_overview
from studio.engine.query import ModuleFolder, Query
from studio.engine.result import Result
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

    async def compile(self, query: Query, ontology: Callable[[], Ontology]) -> Compilation:
        """Against an ontology that the caller has, so that the store is not asked."""
        return await asyncio.wrap_future(self._compiler.submit(_compile, query, ontology))

    async def check(self, query: Query) -> Compilation:
        """Compiles against the store's ontology as it is now."""
        async with AsyncExitStack() as stack:
            bridge = Bridge()
            host = StoreHost(bridge, partial(self._snapshot, stack))
            return await bridge.run(None, partial(_compile, query, host.ontology))

    async def run(
        self,
        query: Query,
        request: AxesRequest,
        *,
        with_subgraph: bool = False,
        row_limit: int | None = None,
    ) -> Outcome:
        """With `row_limit` there are at most that many rows; fewer if they span many versions."""
        async with AsyncExitStack() as stack:
            bridge = Bridge()
            host = StoreHost(bridge, partial(self._snapshot, stack))
            outcome = await bridge.run(None, partial(_run, query, request, host, row_limit))
            if with_subgraph and host.snapshot and (result := outcome.result):
                presence = await asyncio.to_thread(result.presence)
                subgraph = await load_subgraph(host.snapshot, result.axes, presence)
                return replace(outcome, result=replace(result, subgraph=subgraph))
            return outcome

    async def _snapshot(self, stack: AsyncExitStack) -> Snapshot:
        return await stack.enter_async_context(open_snapshot(await self.store()))


def _compile(query: Query, ontology: Callable[[], Ontology]) -> Compilation:
    modules = ModuleFolder(query.folder) if query.folder else None
    return compile_query(query.source, Surroundings(ontology, modules), query.inputs)


def _run(query: Query, request: AxesRequest, host: StoreHost, limit: int | None) -> Outcome:
    compilation = _compile(query, host.ontology)
    now, last_write = (
        (host.snapshot.now, host.snapshot.last_write) if host.snapshot else (clock(), None)
    )
    if compilation.errors:
        return Outcome(compilation, None, last_write)
    axes = _resolve(request, now)
    evaluation = run_query(compilation, host, axes, limit)
    plan, rows = evaluation.plan, evaluation.rows
    result = Result.of(axes, plan.row_type, *rows) if plan and rows else None
    return Outcome(evaluation.compilation, result, last_write)


def _resolve(request: AxesRequest, now: Instant) -> Axes:
    try:
        return request.resolve(now)
    except TimeError as error:
        raise StudioError("time::empty-interval", str(error)) from None
