"""In which order the sources of a set are visited, and how each finds its partners."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from compiler.plan.mir import Constant, Field, Instruction
from compiler.quirrel.conditions import equated
from compiler.quirrel.events import Elements, Entities, Key, Source, Term, needs_of
from compiler.stdlib.function import Implementation
from compiler.stdlib.graph.entity import IDS
from compiler.syntax.limits import MAX_PATTERN_PARTS

Known: TypeAlias = dict[Source | Term, Instruction]
Element: TypeAlias = Callable[[Known], Instruction]


@dataclass
class Rest:
    """What is still to be done for one element of a stream."""

    sources: list[Source]
    guards: list[Term]
    keys: dict[Key, Term]
    element: Element
    preconditions: Sequence[Term] = ()
    """The guards that need no source. An index, which is made apart, has to test them too."""

    def without(self, done: Collection[Source]) -> "Rest":
        sources = [each for each in self.sources if each not in done]
        return Rest(sources, list(self.guards), dict(self.keys), self.element, self.preconditions)

    def needs_settling(self, known: Known) -> bool:
        """Whether a guard that needs none of its sources has to hold before any is visited."""
        terms = (*self.guards, *self.keys.values())
        is_early = any(each.needs <= known.keys() for each in terms)
        starts_with_list = bool(self.sources) and isinstance(self.sources[0], Elements)
        return is_early and (starts_with_list or not self._ready(known) or bool(known))

    def _ready(self, known: Known) -> list[Source]:
        return [each for each in self.sources if needs_of(each) <= known.keys()]

    def next_source(self, known: Known) -> Source | None:
        """One with an equality comes before one that would make a cross product."""
        ready = self._ready(known)
        return next((each for each in ready if self.lookup(each, known)), next(iter(ready), None))

    def lookup(self, source: Source, known: Known) -> list[tuple[Term, Term]]:
        """Terms of the source alone, each with a known one that it has to equal."""
        return [
            (own, other)
            for guard in ([] if needs_of(source) else self.guards)
            for own, other in equated(guard)
            if own.needs == {source} and other.needs and other.needs <= known.keys()
        ]

    def joined_in_sql(self, first: Entities) -> list[Source]:
        joined: list[Source] = [first]
        pairs = [pair for guard in self.guards if _has_sql(guard) for pair in equated(guard)]
        for reached in joined:
            for one, other in pairs:
                partners = [each for each in other.needs if each not in joined]
                is_join = one.needs == {reached} and len(other.needs) == 1
                if is_join and len(joined) < MAX_PATTERN_PARTS:
                    joined += [each for each in partners if each in self.sources]
        return joined


def _has_sql(term: Term) -> bool:
    return all(each.operation in IDS.values() for each in term.operands) or all(
        isinstance(each.operation, Entities | Field | Constant)
        or (isinstance(each.operation, Implementation) and each.operation.sql)
        for each in term.parts()
    )
