"""Checks the current text as it is typed, and puts the editor's questions to the compiler."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeAlias, TypeVar

from psygnal import Signal

from compiler.assist.edits import RefusalError
from compiler.diagnostics.diagnostic import Diagnostic, Severity
from compiler.diagnostics.source import Source, Syntax
from compiler.ontology.ontology import Ontology
from compiler.pipeline import format_query
from compiler.resolve.surroundings import Surroundings
from studio.engine.engine import Engine
from studio.engine.query import compile_with
from studio.engine.threads import CheckIn
from studio.errors import StudioError
from studio.model.document import place_of
from studio.model.tabs import Tabs
from studio.model.work import Slot, Slots

TYPING_PAUSE = 0.01
_Found = TypeVar("_Found")
Question: TypeAlias = Callable[[Source, Surroundings], _Found]


class _GraphNotOpenError(Exception):
    pass


class Assistant:
    checked = Signal()
    """The text has been, without a run."""

    def __init__(
        self,
        tabs: Tabs,
        slots: Slots,
        engine: Callable[[], Engine],
        ontology: Callable[[], Ontology | None],
    ) -> None:
        self._tabs, self._engine, self.ontology = tabs, engine, ontology
        self.checking, self._asking = slots.new(), defaultdict[str, Slot](slots.new)
        tabs.edited.connect(self.check_soon)

    def check_soon(self) -> None:
        def known_ontology() -> Ontology:
            if not (ontology := self.ontology()):
                raise _GraphNotOpenError
            return ontology

        async def work() -> None:
            document = self._tabs.current
            query = document.query
            with suppress(_GraphNotOpenError):
                compiling = partial(compile_with, query, known_ontology)
                if document.receive(query, await self._engine().on_compiler_thread(compiling)):
                    self.checked.emit()

        for slot in self._asking.values():
            slot.cancel()
        self.checking.start(work, TYPING_PAUSE)

    def ask(
        self,
        purpose: str,
        question: Question[_Found],
        receive: Callable[[_Found], None],
        *,
        delay: float = 0,
    ) -> None:
        """An edit, or a later question with the same purpose, ends it. A refusal is shown."""
        document, ontology = self._tabs.current, self.ontology() or Ontology()
        query = document.query

        def answer(check_in: CheckIn) -> _Found:
            return question(query.source, query.surroundings(lambda: ontology, check_in))

        async def work() -> None:
            try:
                found = await self._engine().on_compiler_thread(answer)
            except RefusalError as refusal:
                raise StudioError("assist::refused", str(refusal)) from None
            if document is self._tabs.current and document.query.source == query.source:
                receive(found)

        self._asking[purpose].start(work, delay)

    def withdraw(self, purpose: str) -> None:
        self._asking[purpose].cancel()

    def is_asking(self, purpose: str) -> bool:
        return self._asking[purpose].busy

    def format(self, syntax: Syntax | None = None) -> None:
        """Lays the query out in its own syntax, or converts it to another."""
        document = self._tabs.current
        wanted = syntax or document.syntax

        def formatted(source: Source, _: Surroundings) -> str:
            text, errors = format_query(source, wanted)
            if text is None:
                raise RefusalError(with_cause("the query was left as it is", errors, source))
            return text

        self.ask("format", formatted, lambda text: document.rewrite(text, wanted))


def with_cause(summary: str, found: Sequence[Diagnostic], source: Source) -> str:
    first = next(each for each in found if each.severity is Severity.ERROR)
    return f"{summary}. At {place_of(first.span, source)}: {first.message}"
