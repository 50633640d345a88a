"""Finding and replacing the variables in a type."""

from collections.abc import Callable, Mapping
from operator import is_
from typing import NamedTuple

from compiler.types.kinds import UNKNOWN, Alias, Generic, Hole, Type, declared


class Scheme(NamedTuple):
    """The type of a generic function. Each mention of it replaces the generics afresh."""

    generics: tuple[Generic, ...]
    type: Type

    def __str__(self) -> str:
        return str(self.type).replace("fn", f"fn{declared(self.generics)}", 1)


def substitute(type_: Type, replacements: Mapping[Generic, Type]) -> Type:
    if not type_.has_generics:
        return type_
    if isinstance(type_, Generic):
        return replacements.get(type_, type_)
    return type_.rebuilt([substitute(part, replacements) for part in type_.parts])


def fill(type_: Type, filling: Callable[[Hole], Type]) -> Type:
    if not type_.has_holes:
        return type_
    if isinstance(type_, Hole):
        return filling(type_)
    parts = [fill(part, filling) for part in type_.parts]
    return type_ if all(map(is_, parts, type_.parts)) else type_.rebuilt(parts)


def solved(type_: Type) -> Type:
    """With the solution in place of each hole that has one."""
    return fill(type_, _solution) if type_.has_holes else type_


def _solution(hole: Hole) -> Type:
    return hole.solution or hole


def unfold(alias: Alias) -> Type:
    definition = alias.definition
    return substitute(definition.body, dict(zip(definition.parameters, alias.parts, strict=True)))


def holes_in(type_: Type) -> list[Hole]:
    if isinstance(type_, Hole):
        return [type_]
    return [hole for part in type_.parts for hole in holes_in(part)] if type_.has_holes else []


def mentions(type_: Type, part: Type) -> int:
    """How often, as it is written."""
    return 1 if type_ == part else sum(mentions(each, part) for each in type_.parts)


def replaced(type_: Type, old: Type, new: Type) -> Type:
    if type_ == old:
        return new
    is_inside = mentions(type_, old)
    return type_.rebuilt([replaced(each, old, new) for each in type_.parts]) if is_inside else type_


def generics_in(type_: Type) -> tuple[Generic, ...]:
    if isinstance(type_, Generic):
        return (type_,)
    parts = type_.parts if type_.has_generics else ()
    return tuple(dict.fromkeys(generic for part in parts for generic in generics_in(part)))


def within_level(type_: Type, level: int) -> Type:
    """Where a generic is out of scope, its bound stands for it."""
    if not type_.has_generics:
        return type_
    deeper = [generic for generic in generics_in(type_) if generic.level > level]
    if not deeper:
        return type_

    def bound(generic: Generic) -> Type:
        inner = (each for each in generics_in(generic.bound) if each.level > level)
        return substitute(generic.bound, dict.fromkeys(inner, UNKNOWN))

    return substitute(type_, {generic: bound(generic) for generic in deeper})
