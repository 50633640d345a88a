"""The one path from text to result."""

import threading
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import TypeVar

from compiler.ontology.ontology import Ontology
from compiler.pipeline import Compilation
from compiler.plan.planner import Strategy
from compiler.temporal.axes import AxesRequest
from compiler.temporal.instants import Instant
from compiler.values.kinds import Scalar
from compiler.vm.rows import Wishes
from studio.engine.answering import Answering, Explanation, Outcome
from studio.engine.beliefs import Belief, Revisions, load_beliefs, load_revisions
from studio.engine.census import ValueQuestion, common_values, count_by_type
from studio.engine.host import StoreHost
from studio.engine.overview import Overview, load_overview
from studio.engine.query import Query
from studio.engine.result import Result
from studio.engine.spans import Integers
from studio.engine.threads import CheckIn, in_thread
from studio.engine.writing import Intent, Receipt, Terms, write
from studio.store.log import Effect, Entry, read_effect, read_entries
from studio.store.notes import author_at
from studio.store.snapshot import Snapshot, open_snapshot
from studio.store.store import Store

_Outcome = TypeVar("_Outcome")
_READERS = 8
_POLL_SECONDS = 0.02


class Engine:
    """Its coroutines never block the event loop. Cancelling one ends its work on the server too.

    The store is opened on first need, so a query that touches no graph starts no database.
    """

    def __init__(self, open_store: Callable[[], Store]) -> None:
        self._open_store, self._lock = open_store, threading.Lock()
        self._opening: Future[Store] | None = None
        self._opener = ThreadPoolExecutor(1, "open")
        self._compiler = ThreadPoolExecutor(1, "compile")
        self._readers = ThreadPoolExecutor(_READERS, "read")

    def close(self) -> None:
        """Blocks while cancelled statements end, and while a workspace's server stops."""
        self._compiler.shutdown(wait=False, cancel_futures=True)
        self._readers.shutdown(cancel_futures=True)
        self._opener.shutdown()
        if self._opening and not self._opening.exception():
            self._opening.result().close()

    async def store(self) -> Store:
        return await in_thread(self._readers, self._store)

    async def overview(self) -> Overview:
        return await self._reading(lambda host: load_overview(host.opened()))

    async def beliefs(self, number: int) -> list[Belief]:
        return await self._reading(lambda host: load_beliefs(host.opened(), number))

    async def revisions(self, numbers: Integers) -> Revisions:
        return await self._reading(lambda host: load_revisions(host.opened(), numbers))

    async def counts(self, request: AxesRequest) -> Mapping[str, int]:
        return await self._reading(lambda host: count_by_type(host.opened(), request))

    async def values(self, question: ValueQuestion) -> list[tuple[Scalar, int]]:
        return await self._reading(lambda host: common_values(host.opened(), question))

    def read_ontology(self) -> Ontology:
        """It blocks, so it is for the compiler's thread."""
        with open_snapshot(self._store(lambda: None), lambda: None) as snapshot:
            return snapshot.vocabulary.ontology

    async def on_compiler_thread(self, work: Callable[[CheckIn], _Outcome]) -> _Outcome:
        """For the compiler alone, with an ontology that the caller has."""
        return await in_thread(self._compiler, work)

    async def check(self, query: Query) -> Compilation:
        """Compiles against the store's ontology as it is now."""
        return await self._reading(lambda host: host.compile(query))

    async def run(
        self,
        query: Query,
        request: AxesRequest,
        *,
        with_subgraph: bool = False,
        around: Collection[int] = (),
        row_limit: int | None = None,
        strategy: Strategy = Strategy(),
    ) -> Outcome:
        """With `row_limit` there are at most that many rows; fewer if they span many versions.

        The subgraph also gets the links of the entities whose numbers are in `around`.
        """

        def work(host: StoreHost) -> Outcome:
            answering = Answering(query, request, host)
            if with_subgraph:
                return answering.rows_and_subgraph(row_limit, strategy, around)
            return answering.rows(Wishes(row_limit), strategy)

        return await self._reading(work)

    async def stream(
        self, query: Query, request: AxesRequest, receive: Callable[[Result], None]
    ) -> Outcome:
        """`receive` is given the rows in parts, on another thread. The outcome keeps none."""
        return await self._reading(
            lambda host: Answering(query, request, host).rows(Wishes(), Strategy(), receive)
        )

    async def explain(self, query: Query, request: AxesRequest, *, run: bool = True) -> Explanation:
        """A run executes each statement twice, the second time for PostgreSQL's own figures."""
        return await self._reading(lambda host: Answering(query, request, host).explanation(run))

    async def write(self, intent: Intent, terms: Terms) -> Receipt:
        """One transaction. It waits for other writers."""

        def work(check_in: CheckIn) -> Receipt:
            return write(self._store(check_in), intent, terms, check_in)

        return await in_thread(self._readers, work)

    async def author(self) -> str:
        """As the log names the user."""

        def work(check_in: CheckIn) -> str:
            with (store := self._store(check_in)).borrow() as connection:
                return author_at(store.location, connection)

        return await in_thread(self._readers, work)

    async def log(self, count: int, until: Instant | None = None) -> list[Entry]:
        return await self._reading(lambda host: read_entries(host.opened().channel, count, until))

    async def effect(self, time: Instant, most_entities: int | None) -> Effect:
        def work(host: StoreHost) -> Effect:
            snapshot = host.opened()
            return read_effect(snapshot.channel, snapshot.vocabulary, time, most_entities)

        return await self._reading(work)

    async def _reading(self, work: Callable[[StoreHost], _Outcome]) -> _Outcome:
        def with_host(check_in: CheckIn) -> _Outcome:
            def snapshot() -> Snapshot:
                return stack.enter_context(open_snapshot(self._store(check_in), check_in))

            with ExitStack() as stack:
                return work(StoreHost(snapshot, check_in))

        return await in_thread(self._readers, with_host)

    def _store(self, check_in: CheckIn) -> Store:
        """It opens on a thread of its own, so that after a cancellation it is there to close."""
        with self._lock:
            if self._opening is None or (self._opening.done() and self._opening.exception()):
                self._opening = self._opener.submit(self._open_store)
            opening = self._opening
        while not opening.done():
            wait([opening], _POLL_SECONDS)
            check_in()
        return opening.result()
