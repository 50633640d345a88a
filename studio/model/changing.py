"""A change to the graph: it is tried, shown, and made only when the user says so."""

from collections.abc import Callable

from psygnal import Signal

from compiler.diagnostics.wording import sentence
from studio.engine.engine import Engine
from studio.engine.writing import Intent, Receipt, Terms
from studio.errors import PROBLEMS_SHOWN, RefusedError, StudioError
from studio.model.document import place_of
from studio.model.work import Slots

ENTITIES_SHOWN = 500
_PAUSE = 0.2


class Changing:
    proposed = Signal(object)
    """An `Intent` that the user has yet to see."""
    changed = Signal()
    saved = Signal(object)
    """A `Receipt`."""

    def __init__(self, slots: Slots, engine: Callable[[], Engine]) -> None:
        self._engine = engine
        self._trying, self.saving = slots.new(), slots.new("Saving…")
        self._intent: Intent | None = None
        self.trial: Receipt | None = None
        self.problem, self.is_outdated = "", False

    @property
    def can_save(self) -> bool:
        return bool(self.trial and self.trial.time) and not self.saving.busy

    def withdraw(self, problem: str = "") -> None:
        self._trying.cancel()
        self._intent, self.trial, self.problem, self.is_outdated = None, None, problem, False
        self.changed.emit()

    def preview(self, intent: Intent, is_outdated: bool = False) -> None:
        async def work() -> None:
            self.trial = await self._write(engine, intent, Terms("", True, ENTITIES_SHOWN))
            self.changed.emit()

        self.withdraw()
        self._intent, self.is_outdated, engine = intent, is_outdated, self._engine()
        self._trying.start(work, _PAUSE)

    def save(self, reason: str) -> None:
        """Just what was previewed. If someone has written since, it is previewed again."""

        async def work() -> None:
            terms = Terms(reason, most_entities=ENTITIES_SHOWN, previewed=trial)
            if trial and (receipt := await self._write(self._engine(), trial.intent, terms)):
                self.saved.emit(receipt)
            self.changed.emit()

        if self.can_save:
            trial, self.trial = self.trial, None
            self.saving.start(work)
            self.changed.emit()

    async def _write(self, engine: Engine, intent: Intent, terms: Terms) -> Receipt | None:
        try:
            receipt = await engine.write(intent, terms)
        except RefusedError as error:
            self.problem = "\n".join(
                sentence(str(each)) for each in error.problems[:PROBLEMS_SHOWN]
            )
            return None
        except StudioError as error:
            if error.code == "write::outdated" and self._intent:
                self.preview(self._intent, is_outdated=True)
            else:
                self.problem = sentence(str(error))
            return None
        if (compilation := receipt.compilation) and compilation.errors:
            source = compilation.source
            self.problem = "\n".join(
                f"At {place_of(e.span, source)}: {e.message}" for e in compilation.errors
            )
            return None
        return receipt
