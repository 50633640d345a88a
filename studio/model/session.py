"""Everything that one window shows, and the work that it has under way."""

import asyncio
import math
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from psygnal import Signal

from compiler.diagnostics.diagnostic import Diagnostic, Severity
from compiler.diagnostics.source import Source, Syntax
from compiler.diagnostics.wording import sentence
from compiler.ontology.ontology import Ontology
from compiler.pipeline import format_query
from compiler.temporal.axes import parse_time
from studio.engine.query import Query, compile_with
from studio.engine.threads import CheckIn, in_thread
from studio.errors import StudioError
from studio.model.answers import Answer, AnswerCache, Stretch
from studio.model.chart.series import build_chart
from studio.model.comparison import Comparison
from studio.model.connection import Connections, OpenGraph
from studio.model.document import Document, place_of
from studio.model.examples import Example, examples, starter_query
from studio.model.importing import ImportJob
from studio.model.plane import PlaneWatch
from studio.model.planning import PlanWatch
from studio.model.scene.frame import Frame
from studio.model.selection import Selection
from studio.model.stage import Stage
from studio.model.table import TableOrder
from studio.model.timeline import Timeline
from studio.model.work import Activity, Slot
from studio.model.workspaces import Choice, Standard, import_destination

ROW_LIMIT = 250_000
_TYPING_PAUSE = 0.08
_PATIENCE = 0.3
"""A query this young may finish before a newer one starts, or a steady drag would show nothing."""


class Notice(NamedTuple):
    text: str
    is_error: bool = False


class _GraphNotOpenError(Exception):
    pass


class Session:
    """Its methods return at once. They need a running event loop, and report through signals."""

    graph_changed = Signal()
    answered = Signal()
    activity_changed = Signal()
    notified = Signal(object)
    """A `Notice`, or None when the last one no longer applies."""
    remarked = Signal(str)
    """A passing word that needs no answer."""

    def __init__(self, choice: Choice) -> None:
        self.document, self.timeline, self.selection = Document(), Timeline(), Selection()
        self.graph: OpenGraph | None = None
        self.answer: Answer | None = None
        self.home = import_destination(choice)
        """The user's own graph, where imports go."""
        self._choice = choice
        self._connections = Connections()
        self._layout_thread = ThreadPoolExecutor(1, "layout")
        self._asked: Query | None = None
        self._import_job = ImportJob([], self.activity_changed.emit)
        self._closing = False
        self._cache, self._expanded = AnswerCache(), set[int]()
        self._stretch: Stretch | None = None
        """Of the answer that is shown."""
        self._started = -math.inf
        self._slots: list[Slot] = []
        self._opening, self._checking, self._running = self._slot(), self._slot(), self._slot()
        self._importing, self._exporting, self._formatting = (
            self._slot(),
            self._slot(),
            self._slot(),
        )
        self._waiting = self._slot()
        self.plan = PlanWatch(self._slot())
        self.stage = Stage(self.timeline, self._slot(), self._layout_thread)
        self.plane = PlaneWatch(self._slot(), self.selection)
        self.comparison = Comparison(self._slot(), self.stage)
        self.table = TableOrder(self._slot())
        self.stage.rearranged.connect(self._cache.clear)
        self.document.edited.connect(self._check_soon)
        self.document.saved.connect(self._check_soon)  # its modules are now beside it
        self.document.displaced.connect(self._offer_undo)
        self.timeline.asked.connect(self._ask_again)

    def _slot(self) -> Slot:
        self._slots.append(Slot(self.activity_changed.emit, self.report))
        return self._slots[-1]

    @property
    def frame(self) -> Frame | None:
        return self.stage.frame

    @property
    def activity(self) -> Activity | None:
        if self._importing.busy:
            return self._import_job.activity
        doing = (
            (self._opening, "Opening the graph…"),
            (self._running, "Running…"),
            (self._waiting, "Running…"),
            (self.stage.slot, "Drawing…"),
            (self.table.slot, "Sorting…"),
            (self._exporting, "Exporting…"),
            (self.plan.slot, "Measuring the plan…"),
        )
        return next((Activity(text) for slot, text in doing if slot.busy), None)

    def report(self, error: StudioError) -> None:
        self.notified.emit(Notice(sentence(str(error)), is_error=True))

    def stop(self) -> None:
        self._import_job.stop()
        for slot in (self.plan.slot, self.stage.slot, self._waiting):
            slot.cancel()
        if self._exporting.busy:
            self._exporting.cancel()
            self.remarked.emit("Stopped the export.")
        if self._running.busy or self._opening.busy:
            self._running.cancel()
            self._opening.cancel()
            self.remarked.emit(
                "Stopped. The last answer is still shown." if self.answer else "Stopped."
            )

    async def close(self) -> None:
        self._closing = True
        self._import_job.stop()
        for slot in self._slots:
            if slot not in (self._importing, self._exporting):
                slot.cancel()
        for slot in self._slots:
            await slot.drain(timeout=10)
        self._layout_thread.shutdown(wait=False)
        await self._connections.close()

    # The graph

    def open_graph(self, choice: Choice | None = None, *, keep_axes: bool = False) -> None:
        """Opens a graph and runs the document on it. A document that is not the user's own
        gives way to a query that suits the graph."""
        self._switch(choice or self._choice, partial(self._suit_document, keep_axes))

    def show_example(self, example: Example) -> None:
        self.notified.emit(None)
        self._switch(Standard.EXAMPLE, partial(self._load_example, example, False))

    def _switch(self, choice: Choice, prepare: Callable[[], None]) -> None:
        async def work() -> None:
            graph = await self._connections.describe(choice)
            self._running.cancel()
            self._waiting.cancel()
            if not self.graph or graph.location != self.graph.location:
                self.selection.select(())
                self.stage.forget()
            self._choice, self._asked = choice, None
            self.timeline.chart.receive(None, same_query=False)
            self._show(None)
            self._adopt(graph)
            prepare()
            if self.document.text.strip():
                self._start(self.document.query, quietly=True)

        self._opening.start(work)

    def _adopt(self, graph: OpenGraph) -> None:
        self.graph = graph
        self._cache.clear()
        self.timeline.receive_overview(graph.overview)
        self.graph_changed.emit()

    def _suit_document(self, keep_axes: bool) -> None:
        assert self.graph
        if not keep_axes:
            self.timeline.reset()
        if self.document.is_users_own:
            return
        if self.graph.is_example:
            self._load_example(examples()[0], keep_axes)
        else:
            self.document.replace(starter_query(self.graph.overview.ontology))

    def _load_example(self, example: Example, keep_axes: bool) -> None:
        self.document.replace(example.text, syntax=example.syntax)
        if not keep_axes:
            times = parse_time(example.decision), parse_time(example.transaction)
            self.timeline.reset(example.variable, *times)

    # Queries

    def run(self) -> None:
        self.notified.emit(None)
        if self.graph:
            self._start(self.document.query)
        else:
            self.open_graph(keep_axes=True)

    def _offer_undo(self) -> None:
        self.notified.emit(Notice("Your query was not saved. Edit > Undo brings it back."))

    def _check_soon(self) -> None:
        async def work() -> None:
            query, engine = self.document.query, self._connections.engine(self._choice)
            with suppress(_GraphNotOpenError):
                self.document.receive(
                    query,
                    await engine.on_compiler_thread(
                        partial(compile_with, query, self._known_ontology)
                    ),
                )

        self._checking.start(work, _TYPING_PAUSE)

    def _known_ontology(self) -> Ontology:
        if not (graph := self.graph):
            raise _GraphNotOpenError
        return graph.overview.ontology

    def format(self, syntax: Syntax | None = None) -> None:
        """Lays the query out in its own syntax, or converts it to another."""

        async def work() -> None:
            source = self.document.query.source
            text, errors = await asyncio.to_thread(format_query, source, syntax or source.syntax)
            if text is None:
                self.notified.emit(_error_notice("The query was left as it is", errors, source))
            elif source == self.document.query.source:
                self.document.rewrite(text, syntax or source.syntax)

        self.notified.emit(None)
        self._formatting.start(work)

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
        if not (query := self._asked):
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

    def _start(self, query: Query, quietly: bool = False) -> None:
        if not self.answer or query != self.answer.query:
            self._expanded.clear()
        self._asked = query
        self._forget_answers()
        self._waiting.cancel()
        self._running.start(partial(self._answer, query, False, quietly))

    async def _answer(self, query: Query, again: bool, quietly: bool) -> None:
        started, previous = time.perf_counter(), self.answer
        engine, request = self._connections.engine(self._choice), self.timeline.request
        stretch: Stretch | None = Stretch.of(self.timeline)
        self.plan.slot.cancel()
        outcome = await engine.run(
            query, request, with_subgraph=True, around=set(self._expanded), row_limit=ROW_LIMIT
        )
        if self.document.receive(query, outcome.compilation):
            self._checking.cancel()  # it would hide a failure that only running shows
        if self.graph and outcome.last_write not in (None, self.graph.overview.last_write):
            # Another process has imported something, so the changes are counted anew.
            self._adopt(await self._connections.describe(self._choice))
            stretch = None
        if (result := outcome.result) is None:
            self._asked = previous.query if previous else None
            if not quietly:
                summary = (
                    f"The query did not run{', so the last answer is still shown' * bool(previous)}"
                )
                self.notified.emit(_error_notice(summary, outcome.compilation.errors, query.source))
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
        engine = self._connections.engine(self._choice)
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

    # Files

    def import_paths(self, paths: Sequence[Path]) -> None:
        if self._importing.busy:
            self.notified.emit(Notice("An import is under way. Wait for it, or stop it first."))
            return
        self.notified.emit(None)
        self._import_job = ImportJob(paths, self.activity_changed.emit)
        self._importing.start(self._import)

    async def _import(self) -> None:
        report = await self._import_job.run(self._connections.engine(self.home))
        if report is None:
            self.notified.emit(Notice("Stopped. Nothing was imported."))
        elif not self._closing:
            moved = "\nThis is your own workspace. The example graph is in the Examples menu."
            self.notified.emit(
                Notice(f"{report}{moved * bool(self.graph and self.graph.is_example)}")
            )
            self.open_graph(
                self.home, keep_axes=bool(self.graph and self.graph.location == self.home)
            )

    def export(self, write: Callable[[Path, CheckIn], None], path: Path) -> None:
        """`write` runs on another thread."""
        is_part = self.answer and self.answer.result.truncated

        async def work() -> None:
            await in_thread(None, partial(write, path))
            self.remarked.emit(f"Exported to {path}")

        warning = "The window holds only a part of this result. `hashql export` writes all of it."
        self.notified.emit(Notice(warning) if is_part else None)
        if self._exporting.busy:
            self.notified.emit(Notice("An export is under way. Wait for it, or stop it first."))
        else:
            self._exporting.start(work)


def _error_notice(summary: str, errors: Sequence[Diagnostic], source: Source) -> Notice:
    first = next(each for each in errors if each.severity is Severity.ERROR)
    return Notice(f"{summary}. At {place_of(first.span, source)}: {first.message}", True)
