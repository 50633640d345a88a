"""Everything that one window shows, and the work that it has under way."""

import asyncio
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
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
from compiler.temporal.instants import Instant
from studio.engine.query import Query
from studio.engine.result import Result
from studio.engine.threads import in_thread
from studio.errors import StudioError
from studio.model.chart.series import build_chart
from studio.model.connection import Connections, OpenGraph
from studio.model.document import Document, place_of
from studio.model.examples import Example, examples, starter_query
from studio.model.importing import ImportJob
from studio.model.planning import PlanWatch
from studio.model.scene.frame import Frame
from studio.model.scene.scene import Scene, build_scene
from studio.model.selection import Selection
from studio.model.timeline import Timeline
from studio.model.work import Activity, Slot
from studio.model.workspaces import Choice, Standard, import_destination

ROW_LIMIT = 100_000
_TYPING_PAUSE = 0.08
_DRAGGING_PAUSE = 0.03


@dataclass(frozen=True, eq=False)
class Answer:
    query: Query
    result: Result
    scene: Scene
    seconds: float
    follows_on: bool
    """True if only the axes differ from the last answer's, so entities have kept their places."""


class Notice(NamedTuple):
    text: str
    is_error: bool = False


class _GraphNotOpenError(Exception):
    pass


class Session:
    """Its methods return at once. They need a running event loop, and report through signals."""

    graph_changed = Signal()
    answered = Signal()
    frame_changed = Signal()
    activity_changed = Signal()
    notified = Signal(object)
    """A `Notice`, or None when the last one no longer applies."""
    remarked = Signal(str)
    """A passing word that needs no answer."""

    def __init__(self, choice: Choice) -> None:
        self.document, self.timeline, self.selection = Document(), Timeline(), Selection()
        self.graph: OpenGraph | None = None
        self.answer: Answer | None = None
        self.frame: Frame | None = None
        """The answer at the playhead."""
        self.home = import_destination(choice)
        """The user's own graph, where imports go."""
        self._choice = choice
        self._connections = Connections()
        self._layout_thread = ThreadPoolExecutor(1, "layout")
        self._asked: Query | None = None
        self._import_job = ImportJob([], self.activity_changed.emit)
        self._closing = False
        self._slots = [Slot(self.activity_changed.emit, self.report) for _ in range(7)]
        self._opening, self._checking, self._running = self._slots[:3]
        self._importing, self._exporting, self._formatting = self._slots[3:6]
        self.plan = PlanWatch(self._slots[6])
        self.document.edited.connect(self._check_soon)
        self.document.saved.connect(self._check_soon)  # its modules are now beside it
        self.document.displaced.connect(self._offer_undo)
        self.timeline.asked.connect(self._ask_again)
        self.timeline.moved.connect(self._cut_frame)

    @property
    def activity(self) -> Activity | None:
        if self._importing.busy:
            return self._import_job.activity
        doing = (
            (self._opening, "Opening the graph…"),
            (self._running, "Running…"),
            (self._exporting, "Exporting…"),
            (self.plan.slot, "Measuring the plan…"),
        )
        return next((Activity(text) for slot, text in doing if slot.busy), None)

    @property
    def playhead(self) -> Instant:
        """On the answer's own variable axis, which differs for a moment after a swap."""
        axis = self.answer and self.answer.result.axes.variable
        return self.timeline.instant(axis or self.timeline.variable)

    def report(self, error: StudioError) -> None:
        self.notified.emit(Notice(sentence(str(error)), is_error=True))

    def stop(self) -> None:
        self._import_job.stop()
        self.plan.slot.cancel()
        if self._running.busy or self._opening.busy:
            self._running.cancel()
            self._opening.cancel()
            self.remarked.emit(
                "Stopped. The last answer is still shown." if self.answer else "Stopped."
            )

    async def close(self) -> None:
        self._closing = True
        self._import_job.stop()
        for slot in (self._opening, self._checking, self._running, self.plan.slot):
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
            if not self.graph or graph.location != self.graph.location:
                self.selection.select(())
            self._choice, self._asked = choice, None
            self.timeline.chart.receive(None, same_query=False)
            self._show(None)
            self.plan.follow(None)
            self._adopt(graph)
            prepare()
            if self.document.text.strip():
                self._start(self.document.query, quietly=True)

        self._opening.start(work)

    def _adopt(self, graph: OpenGraph) -> None:
        self.graph = graph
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
                self.document.receive(query, await engine.compile(query, self._known_ontology))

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

    def _ask_again(self) -> None:
        """It is the query last run that follows the axes, whatever the editor holds by now."""
        if query := self._asked:
            self._running.start(partial(self._answer, query, True, False), _DRAGGING_PAUSE)

    def _start(self, query: Query, quietly: bool = False) -> None:
        self._asked = query
        self._running.start(partial(self._answer, query, False, quietly))

    async def _answer(self, query: Query, again: bool, quietly: bool) -> None:
        started = time.perf_counter()
        previous = self.answer
        engine, request = self._connections.engine(self._choice), self.timeline.request
        self.plan.slot.cancel()
        outcome = await engine.run(query, request, with_subgraph=True, row_limit=ROW_LIMIT)
        if self.document.receive(query, outcome.compilation):
            self._checking.cancel()  # it would hide a failure that only running shows
        if self.graph and outcome.last_write not in (None, self.graph.overview.last_write):
            # Another process has imported something.
            self._adopt(await self._connections.describe(self._choice))
        if (result := outcome.result) is None:
            self._asked = previous.query if previous else None
            if not quietly:
                summary = (
                    f"The query did not run{', so the last answer is still shown' * bool(previous)}"
                )
                self.notified.emit(_error_notice(summary, outcome.compilation.errors, query.source))
            return
        again = again and previous is not None and previous.query == query
        known = previous.scene.places if previous and again else {}
        scene = await in_thread(self._layout_thread, partial(build_scene, result.subgraph, known))
        chart = await in_thread(self._layout_thread, partial(build_chart, result))
        self.timeline.receive_result(result, same_query=again)
        self.timeline.chart.receive(chart, previous is not None and previous.query == query)
        self._show(Answer(query, result, scene, time.perf_counter() - started, bool(known)))
        # Measuring would read all the rows that the limit has spared.
        self.plan.follow(partial(engine.explain, query, request, run=not result.truncated))

    def _show(self, answer: Answer | None) -> None:
        self.answer = answer
        self._cut_frame()
        self.answered.emit()

    def _cut_frame(self) -> None:
        self.frame = Frame.at(self.answer.scene, self.playhead) if self.answer else None
        self.frame_changed.emit()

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

    def export(self, write: Callable[[Path], None], path: Path) -> None:
        """`write` runs on another thread."""
        is_part = self.answer and self.answer.result.truncated

        async def work() -> None:
            await asyncio.to_thread(write, path)
            self.remarked.emit(f"Exported to {path}")

        warning = "The window holds only a part of this result. `hashql export` writes all of it."
        self.notified.emit(Notice(warning) if is_part else None)
        self._exporting.start(work)


def _error_notice(summary: str, errors: Sequence[Diagnostic], source: Source) -> Notice:
    first = next(each for each in errors if each.severity is Severity.ERROR)
    return Notice(f"{summary}. At {place_of(first.span, source)}: {first.message}", True)
