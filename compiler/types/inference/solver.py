"""Runs the stages on new constraints until there are no more. Each round costs only what is new."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from compiler.types.cases import cases
from compiler.types.inference.classes import Class, Selection, cycles
from compiler.types.inference.constraints import Constraint, Origin, Relation, collect
from compiler.types.kinds import NEVER, UNKNOWN, Hole, TooComplexError, Type
from compiler.types.substitution import holes_in, within_level

_STEPS_FOR_ANY = 100_000
_STEPS_PER_HOLE = 100


class Conflict(NamedTuple):
    """A value of the type `lower` can reach a place that needs `upper`."""

    lower: Type
    upper: Type
    source: Origin
    need: Origin
    equalities: int = 0
    """How many of the two had to be met exactly."""


class _Meeting(NamedTuple):
    """A lower and an upper bound of one class."""

    class_: Class
    lower: Constraint
    upper: Constraint


class Solver:
    def __init__(self) -> None:
        self.conflicts: list[Conflict] = []
        self._classes: dict[Hole, Class] = {}
        self._pending: list[Constraint] = []
        self._meetings: list[_Meeting] = []
        self._arrivals: list[tuple[Selection, Type]] = []
        self._steps, self._allowance = 0, _STEPS_FOR_ANY
        self._is_running = False

    def __len__(self) -> int:
        return len(self._classes)

    def __contains__(self, hole: Hole) -> bool:
        return hole in self._classes

    def class_of(self, hole: Hole) -> Class:
        if (class_ := self._classes.get(hole)) is None:
            class_ = self._classes[hole] = Class(hole, len(self._classes))
            # A hole that solving itself makes earns no more steps, or solving might never end.
            self._allowance += 0 if self._is_running else _STEPS_PER_HOLE
        while class_.merged_into:
            class_ = self._classes[hole] = class_.merged_into
        return class_

    def require(self, lower: Type, upper: Type, source: Origin, need: Origin | None) -> None:
        if (constraints := collect(lower, upper, source, need)) is None:
            self.conflicts.append(Conflict(lower, upper, source, need or source))
        else:
            self._pending += constraints

    def add(self, constraint: Constraint) -> None:
        self._pending.append(constraint)

    def watch(self, hole: Hole, selection: Selection) -> None:
        class_ = self.class_of(hole)
        class_.selections.append(selection)
        self._arrivals += [(selection, lower) for lower in class_.lower]

    def run(self) -> None:
        if self._is_running:
            return  # a selection has added constraints, and the loop below will see them
        self._is_running = True
        while self._pending or self._arrivals:
            constraints, self._pending = self._pending, []
            constraints += self._unify(constraints)
            self._propagate(list(self._normalise(constraints)))
            self._validate()
            self._select()
        self._is_running = False

    def _unify(self, constraints: list[Constraint]) -> list[Constraint]:
        """Merges holes that lie below each other. Their constraints are given back to be redone."""
        edges: dict[Class, list[Class]] = defaultdict(list)
        for hole, relation, other, _, _ in constraints:
            if isinstance(other, Hole):
                edges[self.class_of(hole)].append(self.class_of(other))
                if relation is Relation.EQUAL:
                    edges[self.class_of(other)].append(self.class_of(hole))
        redone: list[Constraint] = []
        for component in cycles(dict(edges)) if len(edges) > 1 else ():
            oldest, *others = sorted(component, key=lambda class_: class_.age)
            for class_ in others:
                class_.merged_into = oldest
                oldest.hole.level = min(oldest.hole.level, class_.hole.level)
                oldest.has_source |= class_.has_source
                for bounds in (class_.equal, class_.lower, class_.upper, class_.above):
                    redone += bounds.values()
                for selection in class_.selections:
                    self.watch(oldest.hole, selection)
        return redone

    def _normalise(self, constraints: list[Constraint]) -> Iterator[Constraint]:
        """Drops what says nothing, and spells an equality as two bounds."""
        for constraint in constraints:
            hole, relation, other, source, _ = constraint
            class_ = self.class_of(hole)
            if isinstance(other, Hole):
                if self.class_of(other) is not class_:
                    yield constraint
            elif relation is Relation.EQUAL:
                class_.equal.setdefault(other, constraint)
                yield Constraint(hole, Relation.ABOVE, other, source, source)
                yield Constraint(hole, Relation.BELOW, other, source, source)
            elif other is NEVER and relation is Relation.ABOVE:
                class_.has_source = True
            elif other is not UNKNOWN or relation is Relation.ABOVE:
                yield constraint

    def _propagate(self, waiting: list[Constraint]) -> None:
        """Carries lower bounds along the order. Upper bounds need not travel to meet them."""
        for constraint in waiting:
            self._count_step()
            class_, other = self.class_of(constraint.hole), constraint.other
            if constraint.relation is Relation.ABOVE:
                waiting += self._raise_lower_bound(class_, constraint)
            elif isinstance(other, Hole):
                if class_.above.setdefault(other, constraint) is constraint:
                    self.class_of(other).has_source = True
                    waiting += [_passed_on(lower, constraint) for lower in class_.lower.values()]
            elif class_.upper.setdefault(other, constraint) is constraint:
                self._meetings += [
                    _Meeting(class_, each, constraint) for each in class_.lower.values()
                ]

    def _raise_lower_bound(self, class_: Class, constraint: Constraint) -> list[Constraint]:
        level = class_.hole.level
        bound = within_level(constraint.other, level)
        if bound in class_.lower:
            return []
        for hole in holes_in(bound):
            inner = self.class_of(hole).hole
            inner.level = min(inner.level, level)
        constraint = class_.lower[bound] = constraint._replace(other=bound)
        self._meetings += [_Meeting(class_, constraint, upper) for upper in class_.upper.values()]
        self._arrivals += [(selection, bound) for selection in class_.selections]
        return [_passed_on(constraint, edge) for edge in class_.above.values()]

    def _validate(self) -> None:
        """Each lower bound must fit each upper one, which may say more about the holes inside."""
        meetings, self._meetings = self._meetings, []
        for class_, lower, upper in meetings:
            self._count_step()
            need = upper.need or lower.need
            if (constraints := collect(lower.other, upper.other, lower.source, need)) is not None:
                self._pending += constraints
                continue
            equalities = (lower.other in class_.equal) + (upper.other in class_.equal)
            self.conflicts.append(
                Conflict(lower.other, upper.other, lower.source, need or lower.source, equalities)
            )

    def _select(self) -> None:
        arrivals, self._arrivals = self._arrivals, []
        for selection, type_ in arrivals:
            self._count_step()
            if cases(type_):
                selection.resolve(type_)

    def _count_step(self) -> None:
        self._steps += 1
        if self._steps > self._allowance:
            raise TooComplexError


def _passed_on(lower: Constraint, edge: Constraint) -> Constraint:
    assert isinstance(edge.other, Hole)
    return Constraint(
        edge.other, Relation.ABOVE, lower.other, lower.source, edge.need or lower.need
    )
