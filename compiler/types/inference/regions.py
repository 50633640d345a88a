"""What the checker asks of inference.

A region is the checking of one call, or of the whole program. One that has touched no older hole
is solved as it ends, so most expressions have a plain type at once and the work stays linear.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from compiler.diagnostics.source import Span
from compiler.types.cases import cases
from compiler.types.inference.classes import Class, Selection
from compiler.types.inference.constraints import Constraint, Origin, Relation
from compiler.types.inference.solver import Conflict, Solver
from compiler.types.inference.witnesses import Witnesses, is_decided, upper_bounds
from compiler.types.kinds import ERROR, NEVER, UNKNOWN, Hole, Need, Type, Union, intersection, union
from compiler.types.lattice import simplify
from compiler.types.substitution import Scheme, fill, holes_in, solved, substitute
from compiler.types.subtyping import is_empty, is_subtype

_MOST_HOLES = 8


class Unsolved(NamedTuple):
    hole: Hole
    demands: list[Constraint]
    """Upper bounds that no value can meet at once. With none, nothing is known of the hole."""
    selection: Span | None = None


class Region(NamedTuple):
    """Where the lists of `Inference` stood when it began."""

    age: int
    holes: int
    obligations: int
    fallbacks: int
    conflicts: int
    oldest_outside: int


class Inference:
    def __init__(self) -> None:
        self._solver = Solver()
        self.conflicts = self._solver.conflicts
        self.unsolved: list[Unsolved] = []
        self.unverified: list[Conflict] = []
        """Obligations that fail with the holes filled. After another error they are its echoes."""
        self.level = 0
        self.arriving: Origin | None = None
        """Of the value that a selection has waited for, while that selection runs."""
        self.is_generalising = False
        """Whether the holes that nothing flows into stand for anything, rather than for nothing."""
        self.choose: Callable[[int], int] = lambda _: 0
        """Picks one of so many ways to go on, where the types leave that open."""
        self._holes: list[Hole] = []
        self._obligations: list[tuple[Type, Type, Origin]] = []
        self._fallbacks: list[Callable[[], None]] = []
        self._oldest = 0
        """The age of the oldest hole that the current region has touched."""

    # Holes and obligations

    def hole(self, span: Span, need: Need, name: str = "_", subject: str = "") -> Hole:
        hole = Hole(span, need, self.level, name, subject)
        self.adopt(hole)
        return hole

    def result_hole(self, span: Span) -> Hole:
        """For what a selection gives."""
        hole = self.hole(span, Need.NOTHING)
        self._solver.class_of(hole).has_source = True
        return hole

    def adopt(self, type_: Type) -> Type:
        """Takes on the holes of a type that was written in the program."""
        for hole in holes_in(type_):
            if hole not in self._solver:
                self._solver.class_of(hole)
                self._holes.append(hole)
        return solved(type_)

    def instantiate(self, scheme: Scheme, origin: Origin) -> Type:
        holes = {each: self.hole(origin.span, Need.NOTHING, each.name) for each in scheme.generics}
        for generic, hole in holes.items():
            if generic.bound is not UNKNOWN:
                self._oblige(hole, substitute(generic.bound, holes), origin, None)
        return substitute(scheme.type, holes)

    def require(self, lower: Type, upper: Type, origin: Origin) -> None:
        lower = solved(lower)
        origin = origin._replace(type=lower)
        self._oblige(lower, solved(upper), origin, origin)

    def pass_on(self, lower: Type, hole: Hole, source: Origin) -> None:
        """A part of a value goes on, and is still blamed on where the value came from."""
        self._oblige(solved(lower), solved(hole), source, None)

    def origin_of(self, hole: Hole, arrival: Type) -> Origin | None:
        constraint = self._solver.class_of(hole).lower.get(arrival)
        return constraint.source if constraint else None

    def arrivals(self, type_: Type) -> list[Constraint]:
        """What has flowed into the holes among its cases."""
        holes = (case for case in cases(type_) if isinstance(case, Hole))
        return [each for hole in holes for each in self._solver.class_of(hole).lower.values()]

    def _oblige(self, lower: Type, upper: Type, source: Origin, need: Origin | None) -> None:
        known = len(self.conflicts)
        self._solver.require(lower, upper, source, need)
        if (lower.has_holes or upper.has_holes) and len(self.conflicts) == known:
            self._obligations.append((lower, upper, source))
        for hole in (*holes_in(lower), *holes_in(upper)):
            self.touch(hole)

    def touch(self, hole: Hole) -> None:
        """The current region depends on it."""
        class_ = self._solver.class_of(hole)
        class_.is_mentioned = True
        self._oldest = min(self._oldest, class_.age)

    def gathered(self, type_: Type, span: Span) -> Type:
        """One hole for a union of many, which would otherwise double with each call around it."""
        if not (type_.has_holes and isinstance(type_, Union) and len(type_.parts) > _MOST_HOLES):
            return type_
        self.require(type_, hole := self.result_hole(span), Origin(span, "this"))
        return hole

    def only_gives(self, type_: Type) -> bool:
        """Whether no use of a value of this type can add to its holes."""
        return is_decided(type_, self._solver)

    def keep_open(self) -> None:
        """No region that has begun may be solved on its own."""
        self._oldest = -1

    def select(
        self,
        subject: Type,
        span: Span,
        find: Callable[[Type], Type],
        demand: Callable[[Hole], Type] | None = None,
    ) -> Type:
        """The join of `find` over all that `subject` may be, now or once its holes are known.

        `demand` gives the widest subject for which the outcome is the hole that it is given.
        """
        holes = [case for case in cases(subject) if isinstance(case, Hole)]
        if not holes:
            return find(subject)
        result, origin = self.result_hole(span), Origin(span, "this")

        def resolve(hole: Hole, type_: Type) -> None:
            self.arriving = source = self.origin_of(hole, type_) or origin
            found = find(type_)
            self.arriving = None
            self.pass_on(found, result, source)

        for hole in holes:
            self.watch(hole, Selection(span, partial(resolve, hole), demand and demand(result)))
        known = union(*[case for case in cases(subject) if case not in holes])
        return result if known is NEVER else union(find(known), result)

    def watch(self, hole: Hole, selection: Selection) -> None:
        self.touch(hole)
        self._solver.watch(hole, selection)

    def as_last_resort(self, decide: Callable[[], None]) -> None:
        self._fallbacks.append(decide)

    def so_far(self, type_: Type) -> Type:
        """With what has flowed into its holes until now."""
        self._solver.run()
        return Witnesses(self._solver, keep_empty_holes=True).of(type_)

    # Regions

    def begin(self) -> Region:
        self._solver.run()  # a waiting selection adds obligations, and they are the outer region's
        region = Region(
            age=len(self._solver),
            holes=len(self._holes),
            obligations=len(self._obligations),
            fallbacks=len(self._fallbacks),
            conflicts=len(self.conflicts),
            oldest_outside=self._oldest,
        )
        self._oldest = region.age
        return region

    def certain(self, type_: Type, region: Region) -> Type:
        """The type with its holes filled, if nothing that the region has seen could change them."""
        if not type_.has_holes or self._oldest < region.age:
            return type_
        self._solver.run()
        is_final = len(self._fallbacks) == region.fallbacks and is_decided(type_, self._solver)
        return Witnesses(self._solver).of(type_) if is_final else type_

    def end(self, region: Region, result: Type) -> Type:
        """Solves the region if that cannot take a choice away from the rest of the program."""
        is_closed = self._oldest >= region.age and all(
            self._solver.class_of(hole).age >= region.age for hole in holes_in(result)
        )
        if is_closed and len(self._holes) > region.holes:
            self._solver.run()
            if is_decided(result, self._solver):
                result = self.settle(region, result)
        self._oldest = min(self._oldest, region.oldest_outside)
        return result

    def end_generic(self, region: Region, closure: Type) -> Type:
        """Fills the holes in the type of a generic closure, which may stand for its generics."""
        self._pin_all(region)
        self._oldest = min(self._oldest, region.oldest_outside)
        witnesses = Witnesses(self._solver, keep_empty_holes=True)
        own = [
            hole
            for hole in holes_in(closure)
            if self._solver.class_of(hole).hole.level > self.level
        ]
        fixed = {hole: witnesses.of(hole) for hole in own}
        for hole, witness in fixed.items():
            origin = Origin(hole.span, hole.subject or "this")
            self._solver.add(Constraint(hole, Relation.EQUAL, witness, origin, origin))
            for empty in holes_in(witness):
                empty.level = min(empty.level, self.level)
        return fill(closure, lambda hole: fixed.get(hole, hole))

    def generalise(self, region: Region) -> Solver:
        """Ends the work with no hole filled, so that the bounds can be read as a principal type."""
        self.is_generalising = True
        self._pin_all(region)
        return self._solver

    def settle(self, region: Region, result: Type) -> Type:
        self._pin_all(region)
        holes, witnesses = self._holes[region.holes :], Witnesses(self._solver)
        self.unsolved += filter(None, map(self._unconstrained, holes))
        for hole, solution in [(hole, witnesses.of(hole)) for hole in holes]:
            hole.solution = solution
        for lower, upper, origin in self._obligations[region.obligations :]:
            if not is_subtype(solved(lower), solved(upper)):
                self.unverified.append(Conflict(solved(lower), solved(upper), origin, origin))
        del self._holes[region.holes :], self._obligations[region.obligations :]
        is_tainted = result.has_holes and len(self.conflicts) > region.conflicts
        return ERROR if is_tainted else simplify(solved(result))

    def _pin_all(self, region: Region) -> None:
        """Decides the holes that nothing flows into, and the overloads that nothing has chosen."""
        self._solver.run()
        while True:
            for hole in self._holes[region.holes :]:
                if hole.need in (Need.USE, Need.BOUND) and not self.is_generalising:
                    self._pin(self._solver.class_of(hole))
            fallbacks = self._fallbacks[region.fallbacks :]
            if not fallbacks:
                return
            del self._fallbacks[region.fallbacks :]
            for decide in fallbacks:
                decide()
                self._solver.run()

    def _pin(self, class_: Class) -> None:
        if class_.lower or not (demands := list(upper_bounds(class_, self._solver))):
            return
        class_.pinned = widest = intersection(*[demand.other for demand in demands])
        if is_empty(widest):
            if not class_.has_source:
                self.unsolved.append(Unsolved(class_.hole, demands))
            widest = ERROR
        origin = Origin(class_.hole.span, class_.hole.subject or "this")
        self._solver.require(simplify(widest), class_.hole, origin, origin)
        self._solver.run()

    def _unconstrained(self, hole: Hole) -> Unsolved | None:
        class_ = self._solver.class_of(hole)
        if hole.need is Need.MENTION and not class_.is_mentioned:
            return Unsolved(hole, [])
        if hole.need is not Need.USE or class_.lower or class_.has_source:
            return None
        return Unsolved(hole, [], class_.selections[0].span if class_.selections else None)
