"""Everything that one window shows, and the work that it has under way."""

import asyncio
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from psygnal import Signal

from compiler.diagnostics.wording import printable, sentence, shortened
from compiler.ontology.ontology import Ontology
from compiler.temporal.axes import NOW, AxesRequest, Axis
from studio.engine.answering import Outcome
from studio.engine.engine import Engine
from studio.engine.query import Query
from studio.engine.threads import CheckIn
from studio.engine.writing import Program, Receipt, Undo
from studio.errors import StudioError
from studio.formats.changes import summary
from studio.formats.import_options import ImportOptions
from studio.model.answers import Answer
from studio.model.asking import Asking
from studio.model.assistant import Assistant, with_cause
from studio.model.builder import Builder
from studio.model.census import Census
from studio.model.changing import Changing
from studio.model.comparison import Comparison
from studio.model.connection import Connections, OpenGraph
from studio.model.desk import Desk
from studio.model.document import Document
from studio.model.examples import Example, examples, starter_query
from studio.model.history import Chronicler
from studio.model.import_plan import ImportPlan
from studio.model.log_watch import LogWatch
from studio.model.logbook import latest_undoable
from studio.model.logins import Login
from studio.model.lookout import Lookout
from studio.model.remembered import Address, locate
from studio.model.scene.frame import Frame
from studio.model.selection import Selection
from studio.model.shelf import Shelf
from studio.model.tabs import Tabs
from studio.model.timeline import Timeline, TimeSettings
from studio.model.transfers import Transfers
from studio.model.work import Activity, Slots
from studio.model.workspaces import Choice, Standard, import_destination
from studio.store.log import Entry
from studio.store.store import Location

_REFRESH_PAUSE = 0.4
"""After typing. A change in the picture runs at once."""


class Notice(NamedTuple):
    text: str
    is_error: bool = False
    offer: tuple[str, Callable[[], None]] | None = None
    """A button's text, and what it does."""


class Session:
    """Its methods return at once. They need a running event loop, and report through signals."""

    graph_changed = Signal()
    notified = Signal(object)
    """A `Notice`, or None when the last one no longer applies."""
    remarked = Signal(str)
    """A passing word that needs no answer."""

    def __init__(self, choice: Choice) -> None:
        self.tabs, self.timeline, self.selection = Tabs(), Timeline(), Selection()
        self.graph: OpenGraph | None = None
        self._has_started = False
        self.refreshes = True
        """Whether the query runs by itself while the builder shows."""
        self._own = self._choice = choice
        """The graph that the user chose, and the open one, which a tab may turn to the example."""
        self._connections, self._slots, self._closing = Connections(), (slots := Slots()), False
        self._opening, self._refreshing = slots.new("Opening the graph…"), slots.new()
        self._switching = slots.new("Opening the graph…")
        self.asking = asking = Asking(
            self.timeline, self.selection, slots, self._engine, self._hear
        )
        self.stage, self.table, self.plan, self.plane = (
            asking.stage,
            asking.table,
            asking.plan,
            asking.plane,
        )
        self.answered, self.activity_changed = asking.answered, slots.changed
        self.comparison = Comparison(slots.new(), self.stage)
        self.assistant = Assistant(self.tabs, slots, self._engine, self.ontology)
        self.builder = Builder(self.tabs, self.assistant, slots.new(), self._engine)
        self.census = Census(self.timeline, slots.new(), self._engine)
        self.desk = Desk(self.tabs, self.timeline, slots.new(), Shelf(self.report))
        self._chronicler = Chronicler(self.desk.history)
        self._transfers = Transfers(slots)
        self.changing, self.log = Changing(slots, self._engine), LogWatch(slots, self._engine)
        self._lookout = Lookout(slots.new(), self._is_writing, self._offer_refreshing)
        self._renewing, self._planning = slots.new("Refreshing…"), slots.new()
        self.changing.saved.connect(self._show_change)
        slots.failed.connect(self.report)
        self._transfers.notified.connect(self._notify)
        self._transfers.remarked.connect(self._remark)
        self._transfers.imported.connect(self._show_import)
        self.tabs.switched.connect(self._follow_tab)
        self.tabs.edited.connect(self._refreshing.cancel)
        self.assistant.checked.connect(self._refresh_soon)
        self.builder.built.connect(self._refresh)

    @property
    def document(self) -> Document:
        return self.tabs.current

    @property
    def answer(self) -> Answer | None:
        return self.asking.answer

    @property
    def frame(self) -> Frame | None:
        return self.stage.frame

    @property
    def home(self) -> Location:
        """The user's own graph, where imports go."""
        return import_destination(self._own)

    @property
    def activity(self) -> Activity | None:
        return self._transfers.activity or self._slots.activity

    def ontology(self) -> Ontology | None:
        return self.graph.overview.ontology if self.graph else None

    def _engine(self) -> Engine:
        return self._connections.engine(self._choice)

    def report(self, error: StudioError) -> None:
        self.notified.emit(Notice(sentence(str(error)), is_error=True))

    def _notify(self, text: str) -> None:
        self.notified.emit(Notice(text))

    def _remark(self, text: str) -> None:
        self.remarked.emit(text)

    def stop(self) -> None:
        self._transfers.stop_import()
        self._transfers.stop_export()
        self._refreshing.cancel()
        if self.asking.stop() or self._opening.busy or self._switching.busy:
            self._opening.cancel()
            self._switching.cancel()
            self.remarked.emit(
                "Stopped. The last answer is still shown." if self.answer else "Stopped."
            )

    async def close(self) -> None:
        self._closing = True
        self._transfers.stop_import()
        await self._slots.close(sparing=(*self._transfers.slots, self.changing.saving))
        self.asking.close()
        await self._connections.close()

    # The graph

    def start(self) -> None:
        """Opens the graph of the command line, or else the one that the window had last."""
        self._has_started = True
        self.asking.warm_up()
        if self._own is not Standard.DEFAULT:
            self.open_graph(self._own)
        elif address := self.desk.address:
            self.open_address(address, is_resuming=True)
        elif self.document.is_on_example and self.document.is_users_own:
            self._switch(Standard.EXAMPLE)
        else:
            self.open_graph(self._own)

    def open_graph(self, choice: Choice) -> None:
        """A document that is not the user's own gives way to a query that suits the graph."""
        self._switching.cancel()
        self._opening.start(partial(self._open, choice, is_own=True))

    def open_address(
        self,
        address: Address,
        password: str = "",
        keeps_password: bool = False,
        *,
        is_resuming: bool = False,
        done: Callable[[StudioError | None], None] | None = None,
    ) -> None:
        """`done` hears how it went, in place of a notice."""

        async def work() -> None:
            try:
                location = await asyncio.to_thread(locate, address, password, is_resuming)
                if is_resuming and self.document.is_on_example:
                    self._own = location
                    await self._open(Standard.EXAMPLE, is_own=False)
                else:
                    await self._open(location, is_own=True)
            except StudioError as error:
                (done or self.report)(error)
                return
            self.desk.address = address
            self.desk.graphs.add(address)
            self.desk.keep()
            if done:
                done(None)
            if isinstance(address, Login) and password and keeps_password:
                await asyncio.to_thread(address.keep_password, password)

        self._switching.cancel()
        self._opening.start(work)

    def _switch(self, choice: Choice) -> None:
        self._opening.cancel()
        self._switching.start(partial(self._open, choice, is_own=False))

    async def _open(self, choice: Choice, is_own: bool) -> None:
        graph, last = await self._connections.describe(choice), self.graph
        is_other = last is not None and graph.location != last.location
        self._renewing.cancel()
        self._choice, self._own = choice, choice if is_own else self._own
        self.asking.clear()
        if is_other:
            self.selection.select(())
            self.stage.forget()
        self._adopt(graph)
        document = self.document
        is_at_home = document.is_on_example in (None, graph.is_example) and not is_other
        if is_own and is_other:
            self.timeline.reset()
        if is_own and not (document.is_users_own or (document.name and is_at_home)):
            self._offer_first_query(graph)
        self._run_tab()

    def _offer_first_query(self, graph: OpenGraph) -> None:
        starter = Document(starter_query(graph.overview.ontology))
        document = examples()[0].document() if graph.is_example else starter
        if self.timeline.settings != TimeSettings():
            document.time = None  # the axes have been set already
        self.tabs.add(document)

    def _adopt(self, graph: OpenGraph) -> None:
        self.graph = graph
        self.timeline.receive_overview(graph.overview)
        self.census.start_afresh()
        self.log.start_afresh()
        self._lookout.watch(self._engine(), graph.overview.last_write)
        self.graph_changed.emit()

    # Queries

    def show_example(self, example: Example) -> None:
        self.notified.emit(None)
        self.tabs.add(example.document())

    def _follow_tab(self, last: Document) -> None:
        document, last.time = self.document, self.timeline.settings
        self._refreshing.cancel()
        self._switching.cancel()
        self.asking.clear()
        self.stage.forget_places()
        if document.time:
            self.timeline.restore(document.time)
        if self.graph and document.is_on_example in (None, self.graph.is_example):
            self._run_tab()
        elif self._has_started and (document.is_on_example or not self._opening.busy):
            self._switch(Standard.EXAMPLE if document.is_on_example else self._own)

    def _run_tab(self) -> None:
        assert self.graph
        self.document.is_on_example = self.graph.is_example
        if self.document.text.strip():
            self.asking.start(self.document.query, quietly=True)
        else:
            self.assistant.check_soon()

    def run(self) -> None:
        self.notified.emit(None)
        self._refreshing.cancel()
        if self.graph:
            self._chronicler.expect(self.document, is_draft=False)
            self.asking.start(self.document.query, quietly=False)
        else:
            self.start()

    def _refresh_soon(self) -> None:
        async def work() -> None:
            self._refresh()

        compilation = self.document.compilation
        if self.builder.is_watched and compilation and not compilation.errors:
            self._refreshing.start(work, _REFRESH_PAUSE)

    def _refresh(self) -> None:
        """Like every run that nobody asked for, it changes nothing: only `run` proposes a write."""
        query = self.document.query
        if not query.source.text.strip():
            self.asking.clear()
        elif self.refreshes and self.graph and query != self.asking.asked:
            self.notified.emit(None)
            self._chronicler.expect(self.document, is_draft=True)
            self.asking.start(query, quietly=True)

    async def _hear(self, query: Query, outcome: Outcome, quietly: bool) -> bool:
        if self.document.receive(query, outcome.compilation):
            self.assistant.checking.cancel()  # it would hide a failure that only running shows
        is_outdated = self.graph and outcome.last_write not in (
            None,
            self.graph.overview.last_write,
        )
        if is_outdated:
            # Another process has written, so the changes are counted anew.
            self._adopt(await self._connections.describe(self._choice))
        if outcome.result and self.graph:
            self._chronicler.record(query, outcome.result, self.timeline.settings, self.graph)
        elif outcome.compilation.writes:
            if not quietly:
                request = AxesRequest(self.timeline.times[Axis.DECISION])
                self.changing.proposed.emit(Program(query, request))
        elif not quietly:
            summary = (
                f"The query did not run{', so the last answer is still shown' * bool(self.answer)}"
            )
            cause = with_cause(summary, outcome.compilation.errors, query.source)
            self.notified.emit(Notice(cause, is_error=True))
        return bool(is_outdated)

    # Changes

    def renew(self) -> None:
        """Takes in what has been written since the graph was read."""

        async def work() -> None:
            self._adopt(await self._connections.describe(self._choice))
            if asked := self.asking.asked:
                self.asking.start(asked, quietly=True)
            self.assistant.check_soon()

        self.notified.emit(None)
        self._renewing.start(work)

    def undo_last(self) -> None:
        async def work() -> None:
            self.changing.proposed.emit(Undo(await latest_undoable(self._engine())))

        self._planning.start(work)

    def _is_writing(self) -> bool:
        busy = (self.changing.saving, self._renewing, self._opening, *self._transfers.slots)
        return any(each.busy for each in busy)

    def _offer_refreshing(self, latest: Entry) -> None:
        what = printable(shortened(latest.reason or latest.description, 120))
        text = f"{printable(latest.author) or 'Someone'} has changed this graph: {what}"
        self.notified.emit(Notice(text, offer=("Refresh", self.renew)))

    def _show_change(self, receipt: Receipt) -> None:
        if self._closing or receipt.time is None:
            return
        self.renew()
        verb = "added" if receipt.effect.types else "changed"
        text = f"Saved. That {verb} {summary(receipt.effect)}."
        if self.timeline.times[Axis.TRANSACTION] is not NOW:
            text += " Move transaction time to now to see it."
        undo = ("Undo…", partial(self.changing.proposed.emit, Undo(receipt.time)))
        self.notified.emit(Notice(text, offer=undo if receipt.effect.entities else None))

    # Files

    def plan_import(self, paths: Sequence[Path]) -> ImportPlan:
        return ImportPlan(paths, self._connections.engine(self.home), self._planning)

    def import_paths(self, paths: Sequence[Path], options: ImportOptions | None = None) -> None:
        self.notified.emit(None)
        engine = self._connections.engine(self.home)
        self._transfers.import_paths(paths, options or ImportOptions(), engine)

    def _show_import(self, report: object) -> None:
        if not self._closing:
            moved = "\nThis is your own workspace. The example graph is in the Examples menu."
            self._notify(f"{report}{moved * bool(self.graph and self.graph.is_example)}")
            self.open_graph(self.home)

    def export(self, write: Callable[[Path, CheckIn], None], path: Path) -> None:
        is_part = self.answer and self.answer.result.truncated
        warning = "The window holds only a part of this result. `hashql export` writes all of it."
        self.notified.emit(Notice(warning) if is_part else None)
        self._transfers.export(write, path)
