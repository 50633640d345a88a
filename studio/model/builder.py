"""The current text as a picture, and the way back."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

from psygnal import Signal

from compiler.assist.edits import RefusalError
from compiler.assist.sketch.model import Comparison, Input, Key, Place, Reading, Sketch, uses
from compiler.assist.sketch.offers import Offers
from compiler.assist.sketch.properties import Property, properties_of
from compiler.assist.sketch.reading import read_sketch
from compiler.assist.sketch.writing import Change, write_change
from compiler.diagnostics.diagnostic import Diagnostic, Severity
from compiler.diagnostics.source import Source
from compiler.ontology.ontology import Ontology
from compiler.resolve.surroundings import Surroundings
from compiler.values.kinds import Scalar
from studio.engine.census import ValueQuestion
from studio.engine.engine import Engine
from studio.model.assistant import Assistant
from studio.model.document import Document
from studio.model.tabs import Tabs
from studio.model.work import Slot

_SUGGESTING_PAUSE = 0.1


@dataclass(frozen=True, eq=False)
class Drawing:
    source: Source
    sketch: Sketch
    ontology: Ontology
    diagnostics: tuple[Diagnostic, ...]

    @cached_property
    def offers(self) -> Offers:
        return Offers(self.sketch, self.ontology)

    @property
    def inputs(self) -> list[Input]:
        operands = (each.operand for each in self.sketch.users() if isinstance(each, Comparison))
        return [each for each in operands if isinstance(each, Input)]

    def property_of(self, reading: Reading) -> Property | None:
        return next(
            (each for each in self.properties(reading.key) if each.path == reading.path), None
        )

    def properties(self, key: Key) -> list[Property]:
        return properties_of(self.offers.types_at(key), self.ontology)

    def errors_off_the_cards(self) -> list[Diagnostic]:
        sketch = self.sketch
        mentions = (each.place for part in sketch.all_parts() for each in part.mentions)
        conditions = (
            each.place
            for at, (_, each) in enumerate(sketch.conditions())
            if self.owner_of(at) is not None
        )
        shown = self.problems_at(*mentions, *conditions)
        return [
            each
            for each in self.diagnostics
            if each.severity is Severity.ERROR and each not in shown
        ]

    def owner_of(self, position: int) -> Key | None:
        """The element on whose card a condition stands. One that is about several has none."""
        part, condition = self.sketch.conditions()[position]
        keys = {condition.subject.key} if isinstance(condition, Comparison) else uses(condition)
        return next((key for key in keys if len(keys) == 1 and self.sketch.home(key) is part), None)

    def problems_at(self, *places: Place | None) -> list[Diagnostic]:
        """Those that start there."""
        own = (each for each in self.diagnostics if each.span.source == self.source)
        return [
            each for each in own if any(a <= each.span.start < b for a, b in filter(None, places))
        ]


class Builder:
    changed = Signal()
    built = Signal()
    """The picture has changed the text."""

    def __init__(
        self, tabs: Tabs, assistant: Assistant, suggesting: Slot, engine: Callable[[], Engine]
    ) -> None:
        self._tabs, self._assistant = tabs, assistant
        self._suggesting, self._engine = suggesting, engine
        self._drawings = WeakKeyDictionary[Document, Drawing]()
        self.obstacle: Diagnostic | None = None
        """What keeps the text from being drawn."""
        self.is_watched = False
        tabs.switched.connect(self._leave)
        tabs.checked.connect(self._draw)

    @property
    def drawing(self) -> Drawing | None:
        """Of the last text that could be read."""
        return self._drawings.get(self._tabs.current)

    @property
    def is_in_step(self) -> bool:
        is_current = self.drawing and self.drawing.source == self._tabs.current.query.source
        return bool(is_current) and not (self.obstacle or self._assistant.is_asking("change"))

    def set_watched(self, is_watched: bool) -> None:
        self.is_watched = is_watched
        self._draw()

    def apply(self, change: Change, drawing: Drawing) -> None:
        """`drawing` is the one that the change was chosen in, and whose keys it uses."""
        document = self._tabs.current

        def write(source: Source, surroundings: Surroundings) -> str:
            if drawing.source != source:
                raise RefusalError("the picture is of an earlier text, so it was not changed")
            return write_change(source, drawing.sketch, change, surroundings)

        def receive(text: str) -> None:
            document.rewrite(text)
            self.built.emit()

        self._assistant.ask("change", write, receive)

    def suggest(
        self, question: ValueQuestion, receive: Callable[[list[tuple[Scalar, int]]], None]
    ) -> None:
        async def work() -> None:
            receive(await self._engine().values(question))

        self._suggesting.start(work, _SUGGESTING_PAUSE if question.containing else 0)

    def stop_suggesting(self) -> None:
        self._suggesting.cancel()

    def _leave(self) -> None:
        self.obstacle = None
        self.changed.emit()

    def _draw(self) -> None:
        document, ontology = self._tabs.current, self._assistant.ontology()
        compilation = document.compilation
        if not (self.is_watched and ontology and compilation):
            return

        def receive(read: Sketch | Diagnostic) -> None:
            self.obstacle = read if isinstance(read, Diagnostic) else None
            if isinstance(read, Sketch):
                found = compilation.diagnostics if read.parts or read.around else ()
                self._drawings[document] = Drawing(compilation.source, read, ontology, found)
            self.changed.emit()

        self._assistant.ask("sketch", lambda *_: read_sketch(compilation), receive)
