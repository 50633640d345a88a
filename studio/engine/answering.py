"""A query's way from text to result, on a thread of the engine."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from time import perf_counter

from compiler.explain.steps import Step
from compiler.explain.tree import explain
from compiler.pipeline import Compilation, plan_query, run_query
from compiler.plan.placement.push_groups import push_groups
from compiler.plan.planner import Plan, Strategy
from compiler.temporal.axes import Axes, AxesRequest
from compiler.temporal.instants import Instant, TimeError, clock
from compiler.vm.pieces import Row
from compiler.vm.profile import Profile, Usage
from compiler.vm.rows import Wishes
from studio.engine.host import StoreHost, TooManyRowsError
from studio.engine.neighbours import links_around
from studio.engine.presence import members_of, presence_in
from studio.engine.query import Query
from studio.engine.result import Result
from studio.engine.subgraph import load_subgraph
from studio.errors import StudioError

MOST_NEIGHBOURS = 5_000


@dataclass(frozen=True)
class Outcome:
    compilation: Compilation
    result: Result | None = None
    """None if the query has an error, or writes."""
    last_write: Instant | None = None
    """Of the store, if that was read."""


@dataclass(frozen=True)
class Explanation:
    compilation: Compilation
    plan: Step | None = None
    """None if the query does not compile. If it fails, this shows how far it got."""


class Answering:
    def __init__(
        self, query: Query, request: AxesRequest, host: StoreHost, may_write: bool = False
    ) -> None:
        """Unless it `may_write`, a program that writes gives no result. Its plan can be shown."""
        self._host, self._compilation, self._may_write = host, host.compile(query), may_write
        self._request, snapshot = request, host.snapshot
        self._now, self._last_write = (
            (snapshot.now, snapshot.last_write) if snapshot else (clock(), None)
        )

    @property
    def _axes(self) -> Axes:
        try:
            return self._request.resolve(self._now)
        except TimeError as error:
            raise StudioError("time::empty-interval", str(error)) from None

    def rows(
        self, wishes: Wishes, strategy: Strategy, receive: Callable[[Result], None] | None = None
    ) -> Outcome:
        if self._compilation.errors or self._compilation.writes != self._may_write:
            return Outcome(self._compilation, None, self._last_write)
        axes, result = self._axes, None

        def hand_over(plan: Plan, rows: list[Row]) -> None:
            assert receive
            receive(Result.of(axes, plan.row_type, rows))

        run = run_query(
            self._compilation, self._host, axes, wishes, strategy, receive and hand_over
        )
        if run.plan and run.rows is not None:
            result = Result.of(axes, run.plan.row_type, run.rows, run.truncated)
        return Outcome(run.compilation, result, self._last_write)

    def rows_and_subgraph(
        self, limit: int | None, strategy: Strategy, around: Collection[int]
    ) -> Outcome:
        wishes = Wishes(limit, with_members=True)
        outcome = self.rows(wishes, strategy)
        if not (result := outcome.result) or not (snapshot := self._host.snapshot):
            return outcome
        if (members := members_of(result.rows)) is None:
            members = self._members(wishes, strategy)
        if members and limit is not None and len(members) > limit:
            members = None
        extra = links_around(snapshot, result.axes, around, MOST_NEIGHBOURS + 1) if around else []
        presence = presence_in([*result.rows, *(members or ()), *extra[:MOST_NEIGHBOURS]])
        result = replace(
            result,
            subgraph=load_subgraph(snapshot, result.axes, presence),
            lacks_members=members is None,
            lacks_neighbours=len(extra) > MOST_NEIGHBOURS,
        )
        _ = result.changes, result.entities  # worked out here, and not when the window first asks
        return replace(outcome, result=result)

    def _members(self, wishes: Wishes, strategy: Strategy) -> list[Row] | None:
        """PostgreSQL has summed them up, so the query runs again with its groups in the VM."""
        others = tuple([each for each in strategy.push_downs if each is not push_groups])
        self._host.allowance = wishes.limit
        with suppress(TooManyRowsError):
            if again := self.rows(wishes, replace(strategy, push_downs=others)).result:
                return members_of(again.rows)
        return None

    def explanation(self, is_run: bool) -> Explanation:
        if self._compilation.errors:
            return Explanation(self._compilation)
        profile, whole, started = Profile(), Usage(runs=1), perf_counter()

        def count(_: Plan, rows: list[Row]) -> None:
            whole.rows += len(rows)

        axes, host = self._axes, self._host
        if is_run:
            done = run_query(self._compilation, host, axes, Wishes(profile=profile), receive=count)
        else:
            done = plan_query(self._compilation, axes)
        whole.seconds = perf_counter() - started
        if not done.plan:
            return Explanation(done.compilation)
        plan = explain(done.plan.program, profile, axes, host, whole if is_run else None)
        return Explanation(done.compilation, plan)
