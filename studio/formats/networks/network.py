"""Nodes and edges as a file has them: each with a lifetime, and values that have their own."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from compiler.temporal.intervals import ALWAYS, Interval, IntervalSet, piece_at
from compiler.values.kinds import Json
from studio.errors import Place, Problem
from studio.files import InputFile

PART_OF = "Part Of"
"""The type of the link from a nested node to the one that holds it."""


class Value(NamedTuple):
    name: str
    content: Json
    during: Interval = ALWAYS


@dataclass(slots=True)
class Part:
    """A node, or with `ends` an edge."""

    line: int
    id: str
    ends: tuple[str, str] | None = None
    type: str = ""
    lifetime: IntervalSet = (ALWAYS,)
    values: list[Value] = field(default_factory=list)

    def take(self, name: str) -> Json:
        """Removes a value that is no property."""
        taken = [value.content for value in self.values if value.name == name]
        self.values = [value for value in self.values if value.name != name]
        return taken[-1] if taken else None

    def link_to(self, parent: str) -> "Part":
        return Part(self.line, "", (self.id, parent), PART_OF, self.lifetime)

    def versions(self) -> Iterator[tuple[Interval, dict[str, Json]]]:
        """Where two values of one name overlap, the one that starts later holds."""
        if all(value.during == ALWAYS for value in self.values):
            constant = {value.name: value.content for value in self.values}
            yield from ((piece, constant) for piece in self.lifetime)
            return
        pending: tuple[Interval, dict[str, Json]] | None = None
        for piece, values in self._pieces():
            if pending and pending[0].end == piece.start and pending[1] == values:
                piece = Interval(pending[0].start, piece.end)
            elif pending:
                yield pending
            pending = piece, values
        if pending:
            yield pending

    def _pieces(self) -> Iterator[tuple[Interval, dict[str, Json]]]:
        waiting = sorted(self.values, key=lambda value: value.during.start)[::-1]
        begun: dict[str, list[Value]] = defaultdict(list)
        intervals = (*self.lifetime, *(value.during for value in self.values))
        for start, end in pairwise(sorted({bound for each in intervals for bound in each})):
            while waiting and waiting[-1].during.start <= start:
                begun[waiting[-1].name].append(waiting.pop())
            for stack in begun.values():
                while stack and stack[-1].during.end <= start:
                    stack.pop()
            if piece_at(self.lifetime, start):
                held = {name: stack[-1].content for name, stack in begun.items() if stack}
                yield Interval(start, end), held


@dataclass
class Network:
    path: InputFile
    parts: list[Part] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: dict[str, None] = field(default_factory=dict)
    """What the user should know of how it was read, each once."""

    def complain(self, line: int, cause: str, attribute: str | None = None) -> None:
        self.problems.append(Problem(Place(str(self.path), line), cause, attribute))

    def note(self, text: str) -> None:
        self.notes[text] = None

    def note_undirected(self) -> None:
        self.note("Each undirected edge is one link, from its source to its target.")
