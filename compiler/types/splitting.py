"""The values of a type that pass a test, and those that fail it.

A test is a type too. Each side may hold more than it has to, but never less.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from compiler.types.cases import admits, cases, present_parts
from compiler.types.graph import PropertiesOf, entity_of
from compiler.types.kinds import (
    BOOLEAN,
    ERROR,
    NEVER,
    UNKNOWN,
    Alias,
    Computed,
    DictType,
    EntityType,
    Exactly,
    Generic,
    Hole,
    Intersection,
    ListType,
    Opaque,
    StructType,
    TupleType,
    Type,
    intersection,
    union,
)
from compiler.types.lattice import join, meet
from compiler.types.subtyping import is_subtype, widened


class Split(NamedTuple):
    passing: Type
    failing: Type


Defer: TypeAlias = Callable[[Hole, Type], Split]


def split(type_: Type, test: Type, defer: Defer) -> Split:
    return _Splitter(defer, counts_booleans=False).split(type_, test)


def uncovered(type_: Type, tests: Sequence[Type]) -> Type:
    """What passes none of them. It is for messages, since it may name `true` or `false`."""
    splitter = _Splitter(lambda hole, _: Split(hole, NEVER), counts_booleans=True)
    for test in tests:
        type_ = splitter.split(type_, test).failing
    return type_


def without_literals(test: Type) -> Type:
    if isinstance(test, Exactly):
        return test.base
    return test.rebuilt([without_literals(part) for part in test.parts]) if test.parts else test


def _or_never(case: Type) -> Type:
    return NEVER if NEVER in present_parts(case) else case


class _Splitter:
    def __init__(self, defer: Defer, counts_booleans: bool) -> None:
        self._defer, self._counts_booleans = defer, counts_booleans

    def split(self, type_: Type, test: Type) -> Split:
        if test is UNKNOWN:
            return Split(type_, NEVER)
        if ERROR in (type_, test):
            return Split(ERROR, ERROR)
        found = [self._case(case, test) for case in cases(type_)]
        sides = [[each for each in side if each is not NEVER] for side in zip(*found, strict=True)]
        # A side that has it all keeps the name that the type was written with.
        whole = [type_ if tuple(side) == cases(type_) else join(*side) for side in sides]
        return Split(*whole) if found else Split(NEVER, NEVER)

    def _case(self, case: Type, test: Type) -> Split:
        if isinstance(case, Hole):
            return self._defer(case, test)
        if is_subtype(case, test):
            return Split(case, NEVER)
        if isinstance(case, Generic | Computed | Intersection):
            return self._variable(case, test)
        if isinstance(test, Alias) and test.definition.is_recursive:
            return Split(test if case.has_holes else meet(case, test), case)
        match cases(test):
            case [only]:
                return self._shapes(case, only)
        passing: Type = NEVER
        failing = case
        for choice in cases(test):
            more, failing = self.split(failing, choice)
            passing = join(passing, more)
        return Split(passing, failing)

    def _variable(self, case: Type, test: Type) -> Split:
        if (wider := widened(case)) != case:
            sides = self.split(wider, test)
            return Split(*[case if each == wider else intersection(case, each) for each in sides])
        if not isinstance(case, Intersection):
            return Split(without_literals(test), case)
        members = [self.split(member, test) for member in case.parts]
        return Split(*[intersection(*side) for side in zip(*members, strict=True)])

    def _shapes(self, case: Type, test: Type) -> Split:
        match case, test:
            case _, Exactly():
                return self._literal(case, test)
            case Exactly(), _:
                return Split(case, NEVER) if is_subtype(case.base, test) else Split(NEVER, case)
            case EntityType(), EntityType(element=PropertiesOf() as wanted):
                return _entities(case, wanted)
            case Opaque(), Opaque() if admits(test.tag, case.tag):
                inner = self.split(case.inner, test.inner)
                return Split(*[_or_never(Opaque(case.tag, each)) for each in inner])
            case Opaque(), Opaque() if admits(case.tag, test.tag):
                inner = self.split(case.inner, test.inner)
                return Split(_or_never(Opaque(test.tag, inner.passing)), case)
            case TupleType(), TupleType() if len(case.parts) == len(test.parts):
                return self._tuples(case, test)
            case StructType(), StructType():
                return self._structs(case, test)
            case ListType(), ListType():
                return Split(ListType(self.split(case.element, test.element).passing), case)
            case DictType(), StructType(open=True):
                return Split(without_literals(test), case)  # a stored object has this type too
        return Split(union(*cases(intersection(case, without_literals(test)))), case)

    def _literal(self, case: Type, test: Exactly) -> Split:
        if isinstance(case, Exactly):
            return Split(NEVER, case)
        if self._counts_booleans and case is test.base is BOOLEAN:
            return Split(test, Exactly(not test.value, BOOLEAN))
        return Split(self.split(case, test.base).passing, case)

    def _tuples(self, case: TupleType, test: TupleType) -> Split:
        parts = [self.split(*pair) for pair in zip(case.parts, test.parts, strict=True)]
        if (passing := _or_never(TupleType(*[each.passing for each in parts]))) is NEVER:
            return Split(NEVER, case)
        failing = [
            _or_never(TupleType(*case.parts[:place], each.failing, *case.parts[place + 1 :]))
            for place, each in enumerate(parts)
        ]
        return Split(passing, join(*failing))

    def _structs(self, case: StructType, test: StructType) -> Split:
        parts = {
            name: self.split(case.if_present(name), each) for name, each in test.fields.items()
        }
        match cases(intersection(case, test.rebuilt([UNKNOWN] * len(parts)))):
            case [StructType() as shape]:
                fields = (parts[n].passing if n in parts else t for n, t in shape.fields.items())
                passing = _or_never(shape.rebuilt(list(fields)))
            case _:
                passing = NEVER
        is_about_fields = test.open or (not case.open and case.fields.keys() <= parts.keys())
        if passing is NEVER or not is_about_fields:
            return Split(passing, case)
        failing = []
        for name, each in parts.items():
            may_be_missing = test.has(name) and not case.has(name)
            optional = (case.optional - {name}) | ({name} if may_be_missing else set())
            changed = StructType({**case.fields, name: each.failing}, case.open, optional)
            failing.append(_or_never(changed))
        return Split(passing, join(*failing))


def _entities(case: EntityType, wanted: PropertiesOf) -> Split:
    """An entity may have several types, so one that passes need not have a type of both sets."""
    if not isinstance(known := case.element, PropertiesOf):
        return Split(EntityType(wanted), case)
    others = known.urls - wanted.urls
    return Split(EntityType(wanted), entity_of(others, known.ontology))
