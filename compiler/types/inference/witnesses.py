"""The type that a hole is given: what it must equal, or else the join of what flows into it."""

from collections.abc import Iterator

from compiler.types.cases import Variance, cases, variances
from compiler.types.inference.classes import Class
from compiler.types.inference.constraints import Constraint, Origin
from compiler.types.inference.solver import Solver
from compiler.types.kinds import NEVER, Definition, Hole, Type, union
from compiler.types.lattice import join
from compiler.types.substitution import fill, within_level


class Witnesses:
    """As the solver's bounds stand now."""

    def __init__(self, solver: Solver, *, keep_empty_holes: bool = False) -> None:
        self._solver, self._keep_empty_holes = solver, keep_empty_holes
        self._found: dict[Class, Type] = {}
        self._unfinished: dict[Class, Definition] = {}

    def of(self, type_: Type) -> Type:
        return fill(type_, self._of_hole)

    def _of_hole(self, hole: Hole) -> Type:
        if hole.solution is not None:
            return hole.solution
        class_ = self._solver.class_of(hole)
        if class_ in self._found:
            return self._found[class_]
        if class_ in self._unfinished:
            self._unfinished[class_].is_recursive = True
            return self._unfinished[class_]()
        if not class_.lower:
            return class_.hole if self._keep_empty_holes else NEVER
        definition = self._unfinished[class_] = Definition("Recursive", is_inferred=True)
        bounds = [self.of(bound) for bound in [*class_.equal][:1] or class_.lower]
        del self._unfinished[class_]
        # A recursive type cannot be compared with anything until its body is set.
        is_complete = not any(
            each.is_recursive for each in (definition, *self._unfinished.values())
        )
        definition.body = within_level((join if is_complete else union)(*bounds), class_.hole.level)
        self._found[class_] = definition() if definition.is_recursive else definition.body
        return self._found[class_]


def is_decided(type_: Type, solver: Solver) -> bool:
    """Whether no later use of a value of this type could add to its holes' lower bounds."""
    seen = set()
    waiting = [(type_, int(Variance.COVARIANT))]
    while waiting:
        part, variance = entry = waiting.pop()
        if not part.has_holes or entry in seen:
            continue
        seen.add(entry)
        for case in cases(part):
            if not isinstance(case, Hole):
                inner = zip(case.parts, variances(case), strict=True)
                waiting += [(each, variance * own) for each, own in inner]
            elif case.solution is None:
                class_ = solver.class_of(case)
                if variance != Variance.COVARIANT and not class_.equal:
                    return False
                waiting += [(bound, variance) for bound in class_.lower]
    return True


def upper_bounds(start: Class, solver: Solver) -> Iterator[Constraint]:
    """Its own, and those of every hole above it."""
    seen = {start}
    waiting: list[tuple[Class, Origin | None]] = [(start, None)]
    for class_, path in waiting:
        for constraint in class_.upper.values():
            yield constraint._replace(need=path or constraint.need)
        for hole, edge in class_.above.items():
            if (next_ := solver.class_of(hole)) in seen:
                continue
            seen.add(next_)
            if next_.pinned is None:
                waiting.append((next_, path or edge.need))
            else:
                yield edge._replace(other=next_.pinned, need=path or edge.need)
