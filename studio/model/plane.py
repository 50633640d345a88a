"""What the time plane shows. It is read only while someone looks at it."""

from collections.abc import Sequence

import numpy as np
from psygnal import Signal

from compiler.diagnostics.wording import counted, shortened
from compiler.temporal.instants import Instant
from compiler.values.display import display
from compiler.values.kinds import Json
from studio.engine.beliefs import MOST_BELIEFS, MOST_REVISIONS, Belief, Revisions
from studio.engine.engine import Engine
from studio.engine.subgraph import NONE, Subgraph
from studio.model.comparison import content_of, differing
from studio.model.selection import Selection
from studio.model.time_words import describe_interval, spoken
from studio.model.work import Slot

_SETTLING_PAUSE = 0.15


class PlaneWatch:
    """With one entity selected it has `beliefs`, and otherwise `revisions`."""

    changed = Signal()

    def __init__(self, slot: Slot, selection: Selection) -> None:
        self.slot, self._selection = slot, selection
        self.title = ""
        self.beliefs: Sequence[Belief] = ()
        self.revisions: Revisions | None = None
        self._source: tuple[Engine, Subgraph] | None = None
        self._is_watched = False
        selection.changed.connect(self._start)

    def follow(self, engine: Engine, graph: Subgraph | None) -> None:
        self._source = None if graph is None else (engine, graph)
        self._start(_SETTLING_PAUSE)

    def set_watched(self, is_watched: bool) -> None:
        self._is_watched = is_watched
        self._start()

    def _start(self, delay: float = 0) -> None:
        if self._is_watched and self._source:
            self.slot.start(self._read, delay)
        else:
            self.slot.cancel()
            self._show("", (), None)

    async def _read(self) -> None:
        assert self._source
        (engine, graph), chosen = self._source, self._selection.array
        if len(chosen) == 1:
            beliefs = await engine.beliefs(int(chosen[0]))
            part = f" (the newest {MOST_BELIEFS:,})" * (len(beliefs) > MOST_BELIEFS)
            title = f"Versions of {self._name(int(chosen[0]))}{part}"
            self._show(title, beliefs[:MOST_BELIEFS], None)
        elif len(numbers := chosen if len(chosen) else graph.numbers):
            revisions = await engine.revisions(numbers)
            part = f" (the largest {MOST_REVISIONS:,})" * (len(revisions.entities) > MOST_REVISIONS)
            self._show(
                f"Changes in the {'selection' if len(chosen) else 'result'}{part}", (), revisions
            )
        else:
            self._show("", (), None)

    def _show(self, title: str, beliefs: Sequence[Belief], revisions: Revisions | None) -> None:
        self.title, self.beliefs, self.revisions = title, beliefs, revisions
        self.changed.emit()

    def _name(self, number: int) -> str:
        graph = self._source and self._source[1]
        if graph is None or not len(found := graph.positions(np.array([number]))):
            return "the selected entity"
        pieces = graph.versions.pieces_of(entity := int(found[0]))
        return shortened(graph.label(entity, pieces[-1] if pieces else NONE))

    def explain_revision(self, place: int) -> str:
        revisions = self.revisions
        assert revisions
        others = int(revisions.entities[place]) - 1
        who = self._name(int(revisions.first_entity[place]))
        who += f" and {counted(others, 'other')}" if others else ""
        return (
            f"{'Corrected' if revisions.corrects[place] else 'Recorded'}"
            f" on {spoken(int(revisions.transaction[place]))}:\n"
            f"a change on {spoken(int(revisions.decision[place]))}\n"
            f"to {who}"
        )


def explain_belief(beliefs: Sequence[Belief], decision: Instant, transaction: Instant) -> str:
    """What was believed at a point of the plane, and what the last correction there changed."""
    column = [each for each in beliefs if each.decision.contains(decision)]
    past = [each for each in column if each.transaction.end <= transaction]
    last = max(past, key=lambda each: each.transaction.end, default=None)
    if not (belief := next((b for b in column if b.transaction.contains(transaction)), None)):
        if not last:
            return ""
        return (
            f"Withdrawn on {spoken(last.transaction.end)}.\nUntil then it was held {_truth(last)}."
        )
    lines = [
        f"Held {_truth(belief)}",
        f"Believed {describe_interval(belief.transaction)}",
    ]
    if last and last.transaction.end == belief.transaction.start:
        contents = (content_of(each.types, each.properties) for each in (last, belief))
        lines.append(f"The correction of {spoken(belief.transaction.start)} changed:")
        lines += [
            f"  {name}: {_value(before)} → {_value(after)}"
            for name, before, after in differing(*contents)
        ]
        if last.decision != belief.decision:
            lines.append(f"  its time: it had been held {_truth(last)}")
    else:
        lines += [f"  {name}: {_value(value)}" for name, value in belief.properties.items()][:12]
    return "\n".join(lines)


def _truth(belief: Belief) -> str:
    return f"true {describe_interval(belief.decision) or 'at all times'}"


def _value(value: Json) -> str:
    return "none" if value is None else shortened(display(value))
