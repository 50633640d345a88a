"""Breaks an obligation down into statements about single holes."""

from enum import Enum, auto
from typing import NamedTuple

from compiler.diagnostics.source import Span
from compiler.types.cases import Variance, cases, paired_parts
from compiler.types.kinds import (
    ERROR,
    UNKNOWN,
    ClosureType,
    Hole,
    Intersection,
    TooComplexError,
    Type,
    union,
)
from compiler.types.substitution import holes_in
from compiler.types.subtyping import is_subtype, widened

_MAX_PAIRS = 50_000


class Origin(NamedTuple):
    span: Span
    role: str
    """What stands there: "an operand of `+`"."""
    given_at: Span | None = None
    """The annotation that says what is needed there."""
    type: Type | None = None
    """Of all that stands there. A constraint may be about a part of it."""
    operation: Span | None = None
    """Around it, if it is an operand. `"a" + "b"` is one mistake."""


class Relation(Enum):
    ABOVE = auto()
    BELOW = auto()
    EQUAL = auto()


class Constraint(NamedTuple):
    """`hole` is above, below or equal to `other`. Two holes are ordered by `BELOW`."""

    hole: Hole
    relation: Relation
    other: Type
    source: Origin
    """Where the lower of the two comes from."""
    need: Origin | None
    """What asks for the upper. None for the declared bound of a generic."""


def collect(
    lower: Type, upper: Type, source: Origin, need: Origin | None
) -> list[Constraint] | None:
    """None if the obligation fails whatever the holes are."""
    collector = _Collector()
    return collector.found if collector.below(lower, upper, source, need) else None


class _Collector:
    def __init__(self) -> None:
        self.found: list[Constraint] = []
        self._seen: set[tuple[Type, Type]] = set()

    def below(self, lower: Type, upper: Type, source: Origin, need: Origin | None) -> bool:
        if not (lower.has_holes or upper.has_holes):
            return is_subtype(lower, upper)
        if lower == upper or upper is UNKNOWN or (lower, upper) in self._seen:
            return True
        self._seen.add((lower, upper))
        if len(self._seen) > _MAX_PAIRS:
            raise TooComplexError
        if isinstance(upper, Hole) and not lower.has_holes:
            self.found.append(Constraint(upper, Relation.ABOVE, lower, source, need))
            return True
        results = [self._case_below(case, lower, upper, source, need) for case in cases(lower)]
        return all(results)

    def _case_below(
        self, case: Type, whole: Type, upper: Type, source: Origin, need: Origin | None
    ) -> bool:
        choices = cases(upper)
        if case in choices or ERROR in choices:
            return True
        if case is ERROR:
            self.found += [
                Constraint(h, Relation.ABOVE, case, source, need) for h in holes_in(upper)
            ]
            return True
        if isinstance(case, Hole):
            self.found.append(Constraint(case, Relation.BELOW, upper, source, need))
            return True
        if isinstance(upper, Hole):
            # The name that the type was written with is kept, where it is all one case.
            bound = whole if cases(whole) == (case,) else case
            self.found.append(Constraint(upper, Relation.ABOVE, bound, source, need))
            return True
        if len(choices) > 1 and is_subtype(case, upper):
            return True
        # A bare hole would take anything, so it is the last resort.
        for choice in sorted(choices, key=lambda each: isinstance(each, Hole)):
            count, seen = len(self.found), set(self._seen) if len(choices) > 1 else self._seen
            if self._fits(case, choice, source, need):
                return True
            del self.found[count:]
            self._seen = seen
        if (wider := widened(case)) != case:
            return self.below(wider, upper, source, need)
        return is_subtype(case, upper)

    def _fits(self, case: Type, choice: Type, source: Origin, need: Origin | None) -> bool:
        if isinstance(choice, Hole):
            self.found.append(Constraint(choice, Relation.ABOVE, case, source, need))
            return True
        if isinstance(choice, Intersection):
            return all(self._case_below(case, case, each, source, need) for each in choice.parts)
        if isinstance(case, Intersection) and choice.has_holes and (merged := _one_path(case)):
            return self._fits(merged, choice, source, need)
        if isinstance(case, Intersection):
            known_first = sorted(case.parts, key=lambda each: isinstance(each, Hole))
            return any(self._case_below(each, each, choice, source, need) for each in known_first)
        if (pairs := paired_parts(case, choice)) is None:
            return False
        for ours, theirs, variance in pairs:
            if variance is Variance.INVARIANT:
                holds = self._equal(ours, theirs, source, need)
            elif variance is Variance.COVARIANT:
                holds = self.below(ours, theirs, source, need)
            else:
                holds = self.below(theirs, ours, need or source, source)
            if not holds:
                return False
        return True

    def _equal(self, first: Type, second: Type, source: Origin, need: Origin | None) -> bool:
        for hole, other in ((first, second), (second, first)):
            if isinstance(hole, Hole):
                self.found.append(Constraint(hole, Relation.EQUAL, other, source, need))
                return True
        return self.below(first, second, source, need) and self.below(second, first, source, need)


def _one_path(paths: Intersection) -> Type | None:
    """Where the argument is not known yet, a function of one parameter may take any path."""
    found = [each for each in paths.parts if isinstance(each, ClosureType)]
    if len(found) < len(paths.parts) or any(len(each.parameters) != 1 for each in found):
        return None
    parameter = union(*[each.parameters[0] for each in found])
    return ClosureType([parameter], union(*[each.result for each in found]))
