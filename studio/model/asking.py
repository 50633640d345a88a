"""Runs a query, follows the axes with it, and hands each answer to the views."""

import math
import time
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from psygnal import Signal

from studio.engine.answering import Outcome
from studio.engine.engine import Engine
from studio.engine.query import Query
from studio.engine.subgraph import empty_subgraph
from studio.engine.threads import in_thread
from studio.model.answers import Answer, AnswerCache, Stretch
from studio.model.chart.series import build_chart
from studio.model.plane import PlaneWatch
from studio.model.planning import PlanWatch
from studio.model.scene.scene import build_scene
from studio.model.selection import Selection
from studio.model.stage import Stage
from studio.model.table import TableOrder
from studio.model.timeline import Timeline
from studio.model.work import Slots

ROW_LIMIT = 250_000
_FIRST_FRAME = 0.2
"""By then the window has been painted."""
_PATIENCE = 0.3
"""A query this young may finish before a newer one starts, or a steady drag would show nothing."""


class Asking:
    answered = Signal()

    def __init__(
        self,
        timeline: Timeline,
        selection: Selection,
        slots: Slots,
        engine: Callable[[], Engine],
        hear: Callable[[Query, Outcome, bool], Awaitable[bool]],
    ) -> None:
        """`hear` gets each outcome, and whether it is quiet. It tells if the store has changed."""
        self.timeline, self._engine, self._hear = timeline, engine, hear
        self.answer: Answer | None = None
        self.asked: Query | None = None
        self._layout_thread = ThreadPoolExecutor(1, "layout")
        self._cache, self._expanded = AnswerCache(), set[int]()
        self._stretch: Stretch | None = None
        """Of the answer that is shown."""
        self._started = -math.inf
        self._running, self._waiting = slots.new("Running…"), slots.new("Running…")
        self._warming = slots.new()
        self.stage = Stage(timeline, slots.new("Drawing…"), self._layout_thread)
        self.table = TableOrder(slots.new("Sorting…"))
        self.plan = PlanWatch(slots.new("Measuring the plan…"))
        self.plane = PlaneWatch(slots.new(), selection)
        self.stage.rearranged.connect(self._cache.clear)
        timeline.asked.connect(self._ask_again)

    def warm_up(self) -> None:
        """Loads the layout's libraries while the database starts."""

        async def work() -> None:
            self._layout_thread.submit(build_scene, empty_subgraph())

        self._warming.start(work, _FIRST_FRAME)

    def stop(self) -> bool:
        """Whether a query was running."""
        was_running = self._running.busy
        for slot in (self.plan.slot, self.stage.slot, self._waiting, self._running):
            slot.cancel()
        return was_running

    def clear(self) -> None:
        self.stop()
        self.asked = None
        self.timeline.chart.receive(None, same_query=False)
        self._show(None)

    def close(self) -> None:
        self._layout_thread.shutdown(wait=False)

    def expand(self, numbers: Iterable[int]) -> None:
        """Adds the links of these entities to the canvas, until another query is run."""
        self._expanded.update(numbers)
        self._forget_answers()
        self._ask_again()

    def collapse(self) -> None:
        self._expanded.clear()
        self._forget_answers()
        self._ask_again()

    def _forget_answers(self) -> None:
        self._cache.clear()
        self._stretch, self._started = None, -math.inf

    def _ask_again(self) -> None:
        """It is the query last run that follows the axes, whatever the editor holds by now."""
        if not (query := self.asked):
            return
        stretch, age = Stretch.of(self.timeline), time.perf_counter() - self._started
        self._waiting.cancel()
        known = self.answer if stretch == self._stretch else self._cache.get(stretch)
        if known:
            self._running.cancel()
            axes = self.timeline.request.resolve(self.timeline.now)
            self._show(replace(known, result=known.result.under(axes), follows_on=True), stretch)
        elif self._running.busy and age < _PATIENCE:
            self._waiting.start(self._lose_patience, _PATIENCE - age)
        else:
            self._started = time.perf_counter()
            self._running.start(partial(self._answer, query, True, False))

    async def _lose_patience(self) -> None:
        self._started = -math.inf
        self._ask_again()

    def start(self, query: Query, quietly: bool) -> None:
        if not self.answer or query != self.answer.query:
            self._expanded.clear()
        self.asked = query
        self._forget_answers()
        self._waiting.cancel()
        self._running.start(partial(self._answer, query, False, quietly))

    async def _answer(self, query: Query, again: bool, quietly: bool) -> None:
        started, previous = time.perf_counter(), self.answer
        engine, request = self._engine(), self.timeline.request
        stretch: Stretch | None = Stretch.of(self.timeline)
        self.plan.slot.cancel()
        outcome = await engine.run(
            query, request, with_subgraph=True, around=set(self._expanded), row_limit=ROW_LIMIT
        )
        if await self._hear(query, outcome, quietly):
            self._cache.clear()
            stretch = None
        if (result := outcome.result) is None:
            self.asked = previous.query if previous else None
            return
        again = again and previous is not None and previous.query == query
        scene = await self.stage.lay_out(result.subgraph, again)
        chart = await in_thread(self._layout_thread, partial(build_chart, result))
        answer = Answer(query, result, scene, chart, time.perf_counter() - started, again)
        if stretch:
            self._cache.keep(stretch, answer)
        if result.axes.variable is self.timeline.variable:
            self._show(answer, stretch)
        if self._waiting.busy:
            self._waiting.start(self._lose_patience)

    def _show(self, answer: Answer | None, stretch: Stretch | None = None) -> None:
        previous, self.answer, self._stretch = self.answer, answer, stretch
        engine = self._engine()
        if answer is None:
            self.stage.show(None)
            self.plan.follow(None)
            self.plane.follow(engine, None)
            self.table.follow(None, same_columns=False)
        elif previous and previous.scene is answer.scene:
            self.timeline.receive_result(answer.result, same_query=True)  # a swap forgets it
            return
        else:
            result, request = answer.result, self.timeline.request
            self.timeline.receive_result(result, same_query=answer.follows_on)
            self.timeline.chart.receive(
                answer.chart, bool(previous and previous.query == answer.query)
            )
            self.stage.show(answer.scene, self.timeline.variable)
            # Measuring would read all the rows that the limit has spared.
            self.plan.follow(
                partial(engine.explain, answer.query, request, run=not result.truncated)
            )
            self.plane.follow(engine, result.subgraph)
            self.table.follow(result, same_columns=answer.follows_on)
        self.answered.emit()
