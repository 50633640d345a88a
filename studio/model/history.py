"""The queries that were run, each with its time settings."""

from msgspec import Struct
from msgspec.structs import replace

from compiler.diagnostics.source import Syntax
from compiler.temporal.instants import Instant, clock
from studio.engine.query import Query
from studio.engine.result import Result
from studio.model.connection import OpenGraph
from studio.model.document import Document
from studio.model.remembered import Recent
from studio.model.timeline import TimeSettings


class Run(Struct, frozen=True):
    text: str
    syntax: Syntax
    folder: str | None
    inputs: dict[str, str]
    time: TimeSettings
    graph: str
    is_on_example: bool
    rows: int
    at: Instant

    @property
    def headline(self) -> str:
        """Its code, on one line."""
        lines = (line for line in self.text.split("\n") if not line.lstrip().startswith("//"))
        return " ".join(" ".join(lines).split())


class Chronicler:
    """Of the runs that follow the building of one query, only the last is kept."""

    def __init__(self, history: Recent[Run]) -> None:
        self._history = history
        self._expected: tuple[Document, Query, bool] | None = None
        self._draft: tuple[Document, Run] | None = None

    def expect(self, document: Document, is_draft: bool) -> None:
        self._expected = document, document.query, is_draft

    def record(self, query: Query, result: Result, time: TimeSettings, graph: OpenGraph) -> None:
        if not self._expected or self._expected[1] != query:
            return
        (document, _, is_draft), self._expected = self._expected, None
        run = Run(
            query.source.text,
            query.source.syntax,
            folder=str(query.folder) if query.folder else None,
            inputs=document.typed_inputs,
            time=time,
            graph=graph.title,
            is_on_example=graph.is_example,
            rows=len(result.rows),
            at=clock(),
        )
        draft, self._draft = self._draft, (document, run) if is_draft else None

        def gives_way(earlier: Run) -> bool:
            return (document, earlier) == draft or replace(earlier, at=run.at, rows=run.rows) == run

        self._history.add(run, gives_way)
