"""Reads the bounds of holes as one type, in the manner of algebraic subtyping.

A place where a value comes in is the meet of all that is asked of it, and one where a value goes
out is the join of all that reaches it. A variable is kept only where it ties the two together.
Places that nothing tells apart are made one, which is what rolls a recursive type up.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field

from compiler.types.cases import Variance, cases, variances
from compiler.types.inference.classes import Class
from compiler.types.inference.solver import Solver
from compiler.types.kinds import (
    NUMBER,
    UNKNOWN,
    Atom,
    ClosureType,
    Definition,
    Generic,
    Hole,
    Intersection,
    TooComplexError,
    Type,
    intersection,
    union,
)
from compiler.types.lattice import aligned_join, members
from compiler.types.records import Reshaped
from compiler.types.substitution import solved
from compiler.types.subtyping import is_subtype

OTHER = Atom("Other")
"""In a union: any value that is not of the kind of another member."""
_MOST_PLACES = 600
_NAMES = "ABCDEFGH"


@dataclass(eq=False)
class _Place:
    is_output: bool
    classes: frozenset[Class]
    choices: "list[tuple[Type | None, list[_Place]]]" = field(default_factory=list)
    """Each is a form with the places of its parts, or else one place that is a whole choice."""
    variables: list[Type] = field(default_factory=list)


def principal_type(function: Type, solver: Solver) -> Type:
    """It raises `TooComplexError` for a type that nobody could read."""
    places = _Places(solver)
    root = places.at(solved(function), True)
    _tie(places.found)
    writer = _Writer(places.found)
    built = writer.write(root)
    if not isinstance(built, ClosureType):
        return built  # it gives itself
    return ClosureType(built.parameters, built.result, built.labels, writer.generics)


def variable_name(number: int) -> str:
    return _NAMES[number] if number < len(_NAMES) else f"T{number}"


class _Places:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._known: dict[Hashable, _Place] = {}
        self.found: list[_Place] = []

    def at(self, type_: Type, is_output: bool, outer: frozenset[Class] = frozenset()) -> _Place:
        """`outer` has the classes that the place around this choice has taken care of."""
        classes, bounds = self._gather(type_, is_output, outer)
        key = (is_output, classes, frozenset(bounds))
        if key in self._known:
            return self._known[key]
        if len(self.found) == _MOST_PLACES:
            raise TooComplexError
        place = self._known[key] = _Place(is_output, classes)
        self.found.append(place)
        whole = (union if is_output else intersection)(*bounds)
        for case in cases(whole) if whole.has_holes or len(bounds) > 1 else (whole,):
            if any(isinstance(each, Hole) for each in _conjuncts(case)) and not is_output:
                place.choices.append((None, [self.at(case, False, outer | classes)]))
            elif case.has_holes and case.parts:
                flips = (each is Variance.CONTRAVARIANT for each in variances(case))
                parts = zip(case.parts, flips, strict=True)
                place.choices.append((case, [self.at(p, is_output != flip) for p, flip in parts]))
            elif not case.has_holes:
                place.choices.append((case, []))
        return place

    def _gather(
        self, type_: Type, is_output: bool, outer: frozenset[Class]
    ) -> tuple[frozenset[Class], list[Type]]:
        classes, bounds, waiting = set[Class](), dict[Type, None](), [type_]
        for each in waiting:
            for part in (members if is_output else _conjuncts)(solved(each)):
                if not isinstance(part, Hole):
                    bounds[part] = None
                elif (class_ := self._solver.class_of(part)) not in classes | outer:
                    classes.add(class_)
                    waiting += class_.lower if is_output else _demands(class_)
        return frozenset(classes), list(bounds)


def _conjuncts(type_: Type) -> tuple[Type, ...]:
    return type_.parts if isinstance(type_, Intersection) else (type_,)


def _demands(class_: Class) -> list[Type]:
    selected = (each.demand for each in class_.selections if each.demand)
    return [*class_.upper, *class_.above, *selected]


def _tie(places: list[_Place]) -> None:
    """Inputs that reach the same outputs share a variable."""
    outputs = [each for each in places if each.is_output and each.classes]
    groups: dict[tuple[_Place, ...], list[_Place]] = {}
    for place in places:
        reached = [] if place.is_output else [each for each in outputs if _feeds(place, each)]
        if reached and (atom := _only_atom(place)):
            for each in reached:
                each.variables.append(atom)
        elif reached:
            groups.setdefault(tuple(reached), []).append(place)
    for targets, sources in groups.items():
        generic = Generic("")
        bounds = {_ground(each) for each in sources}
        if len(bounds) == 1 and (bound := bounds.pop()):
            generic.bound = bound
            for each in sources:
                each.choices = [(UNKNOWN, [])]
        for each in (*targets, *sources):
            each.variables.append(generic)


def _feeds(source: _Place, target: _Place) -> bool:
    """False too if all that could come from there is in the output anyway."""
    if source.classes.isdisjoint(target.classes):
        return False
    given = [form for form, parts in target.choices if form and not parts]
    return not ((bound := _ground(source)) and is_subtype(bound, union(*given)))


def _ground(place: _Place) -> Type | None:
    """All that is asked there, if that mentions no other place."""
    forms = [form for form, parts in place.choices if form and not parts]
    return union(*forms) if len(forms) == len(place.choices) else None


def _only_atom(place: _Place) -> Type | None:
    """One with no subtype but `Never`, so that a variable below it would say nothing more."""
    bound = _ground(place)
    return bound if isinstance(bound, Atom) and bound not in (UNKNOWN, NUMBER) else None


def _skeleton(form: Type | None, parts: list[_Place]) -> Hashable:
    if not (form and parts):
        return form
    if isinstance(form, Reshaped):
        return form.reshaping
    return form.rebuilt([UNKNOWN] * len(parts))


def _blocks(places: list[_Place]) -> dict[_Place, int]:
    """The same number for places that no walk into them tells apart."""
    blocks, count = dict.fromkeys(places, 0), 1
    while True:
        numbers: dict[Hashable, int] = {}
        refined = {}
        for place in places:
            choices = frozenset(
                (_skeleton(form, parts), *(blocks[each] for each in parts))
                for form, parts in place.choices
            )
            signature = (blocks[place], place.is_output, frozenset(place.variables), choices)
            refined[place] = numbers.setdefault(signature, len(numbers))
        if len(numbers) == count:
            return refined
        blocks, count = refined, len(numbers)


class _Writer:
    def __init__(self, places: list[_Place]) -> None:
        self._blocks = _blocks(places)
        self._unfinished: dict[int, Definition] = {}
        self._steps = 0
        self.generics: list[Generic] = []
        """It names them as they first appear."""

    def write(self, place: _Place) -> Type:
        self._steps += 1
        if self._steps > _MOST_PLACES:
            raise TooComplexError
        if definition := self._unfinished.get(block := self._blocks[place]):
            definition.is_recursive = True
            return definition()
        for each in place.variables:
            if isinstance(each, Generic) and not each.name:
                each.name = variable_name(len(self.generics))
                self.generics.append(each)
        definition = self._unfinished[block] = Definition("Recursive", is_inferred=True)
        choices = [self._choice(*each) for each in place.choices]
        # A recursive type cannot be compared with anything until its body is set.
        is_complete = not any(each.is_recursive for each in self._unfinished.values())
        del self._unfinished[block]
        if place.is_output:
            found = [*place.variables, *choices]
            definition.body = aligned_join(found) if is_complete else union(*found)
        else:
            definition.body = intersection(*place.variables, _either(choices))
        return definition() if definition.is_recursive else definition.body

    def _choice(self, form: Type | None, places: list[_Place]) -> Type:
        parts = [self.write(each) for each in places]
        if form is None:
            return parts[0]
        if isinstance(form, Reshaped):
            return Reshaped(form.reshaping, parts)
        return form.rebuilt(parts) if parts else form


def _either(choices: list[Type]) -> Type:
    """A last case that takes anything does not lift what the others ask."""
    asking = [each for each in choices if each is not UNKNOWN and not isinstance(each, Atom)]
    if UNKNOWN in choices and asking:
        return union(*[OTHER if each is UNKNOWN else each for each in choices])
    return union(*choices)
