"""A type as a list of alternatives, with names, unions and intersections opened at the top.

Only one level is opened at a time, which is what lets recursive types be compared and met.
"""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import product
from math import prod
from typing import TypeAlias

from compiler.ontology.ontology import Ontology
from compiler.types.graph import PropertiesOf
from compiler.types.kinds import (
    ERROR,
    INTEGER,
    MAX_MEMBERS,
    NEVER,
    NULL,
    NUMBER,
    UNKNOWN,
    Alias,
    ClosureType,
    Computed,
    Container,
    DictType,
    EntityType,
    Folded,
    Generic,
    Hole,
    Intersection,
    Opaque,
    Stored,
    StructType,
    TooComplexError,
    TupleType,
    Type,
    Union,
    intersection,
    union,
)
from compiler.types.substitution import unfold
from compiler.values.kinds import ANY_TAG, Tag

COMPOUND = (Alias, Folded, Union, Intersection)
"""The forms that `cases` opens."""


class Variance(IntEnum):
    """Multiplying two gives the variance of a part of a part."""

    COVARIANT = 1
    INVARIANT = 0
    CONTRAVARIANT = -1


Pair: TypeAlias = tuple[Type, Type, Variance]


def variances(type_: Type) -> list[Variance]:
    """Of each part, for any form but an alias."""
    if isinstance(type_, ClosureType):
        return [*[Variance.CONTRAVARIANT] * len(type_.parameters), Variance.COVARIANT]
    if isinstance(type_, DictType):
        return [Variance.INVARIANT, Variance.COVARIANT]
    return [Variance.COVARIANT] * len(type_.parts)


def paired_parts(lower: Type, upper: Type) -> list[Pair] | None:
    """What must hold of the parts for one case to lie below another. None if nothing will do."""
    asked = upper.to_admit(lower) if isinstance(upper, Computed) else None
    if asked is None and isinstance(lower, Computed):
        asked = lower.to_fit(upper)
    if asked is not None:
        return [(ours, theirs, Variance.COVARIANT) for ours, theirs in asked]
    if isinstance(upper, StructType):
        return _paired_fields(lower, upper)
    if isinstance(lower, Stored) and isinstance(upper, Stored):
        return [] if lower.common(upper) == lower else None
    if isinstance(lower, Opaque) and isinstance(upper, Opaque) and admits(upper.tag, lower.tag):
        return [(lower.inner, upper.inner, Variance.COVARIANT)]
    if _alike(lower, upper):
        return list(zip(lower.parts, upper.parts, variances(upper), strict=True))
    return [] if lower == upper or upper is UNKNOWN or (lower, upper) == (INTEGER, NUMBER) else None


def admits(wanted: Tag, found: Tag) -> bool:
    return wanted is found or (wanted is ANY_TAG and found.is_structural)


def _alike(first: Type, second: Type) -> bool:
    if type(first) is not type(second) or len(first.parts) != len(second.parts):
        return False
    if isinstance(first, Opaque) and isinstance(second, Opaque):
        return first.tag is second.tag
    return isinstance(first, TupleType | Container | DictType | ClosureType)


def _paired_fields(lower: Type, upper: StructType) -> list[Pair] | None:
    found: list[Type | None]
    if isinstance(lower, StructType):
        further = (each for name, each in lower.fields.items() if name not in upper.fields)
        if not upper.open and (lower.open or any(each is not NEVER for each in further)):
            return None
        found = [
            lower.if_present(name) if name in upper.optional or lower.has(name) else None
            for name in upper.fields
        ]
    elif upper.open and (stored := _stored(lower)):
        found = [
            stored.field(name) or (UNKNOWN if name in upper.optional else None)
            for name in upper.fields
        ]
    else:
        return None
    pairs = zip(found, upper.parts, strict=True)
    present = [(ours, theirs, Variance.COVARIANT) for ours, theirs in pairs if ours is not None]
    return present if len(present) == len(found) else None


def only(struct: StructType, name: str) -> StructType:
    """What it says of one field."""
    return StructType({name: struct.fields[name]}, True, struct.optional & {name})


def _stored(type_: Type) -> Stored | None:
    holder = type_.element if isinstance(type_, EntityType) else type_
    return holder if isinstance(holder, Stored) else None


def cases(type_: Type) -> tuple[Type, ...]:
    """None is an alias or a union. An intersection remains only where its members cannot merge."""
    if not isinstance(type_, COMPOUND):
        return () if type_ is NEVER else (type_,)
    if type_.cases is None:
        if isinstance(type_, Alias):
            type_.cases = cases(unfold(type_))
        elif isinstance(type_, Folded):
            type_.cases = cases(type_.unfolded())
        elif isinstance(type_, Union):
            type_.cases = merge_entities(case for part in type_.parts for case in cases(part))
        else:
            choices = [cases(part) for part in type_.parts]
            if prod(map(len, choices)) > 30 * MAX_MEMBERS:
                raise TooComplexError
            met = (_overlay_all(combination) for combination in product(*choices))
            type_.cases = merge_entities(case for case in met if case is not NEVER)
        if len(type_.cases) > MAX_MEMBERS:
            raise TooComplexError
    return type_.cases


def merge_entities(members: Iterable[Type]) -> tuple[Type, ...]:
    """`Person | Company` is one case, as the variable of an untyped pattern is."""
    kept, properties = dict[Type, None](), list[PropertiesOf]()
    for member in members:
        if isinstance(member, EntityType) and isinstance(member.element, PropertiesOf):
            properties.append(member.element)
        else:
            kept[member] = None
    if properties:
        urls = frozenset().union(*(each.urls for each in properties))
        kept[EntityType(PropertiesOf(urls, properties[0].ontology))] = None
    return tuple(kept)


def _overlay_all(combination: Sequence[Type]) -> Type:
    merged: list[Type] = []
    whole = intersection(*combination)
    for member in whole.parts if isinstance(whole, Intersection) else [whole]:
        for position, other in enumerate(merged):
            if (both := _overlay(other, member)) is not None:
                merged[position] = both
                break
        else:
            merged.append(member)
    return intersection(*merged)


def _overlay(first: Type, second: Type) -> Type | None:
    """Their meet, with the meets of their parts left unevaluated. None if both must be kept."""
    if first == second or second is UNKNOWN or first is ERROR or first is NEVER:
        return first
    if first is UNKNOWN or second is ERROR:
        return second
    if isinstance(first, Generic | Hole | Computed) or isinstance(
        second, Generic | Hole | Computed
    ):
        return None
    if isinstance(first, StructType) and isinstance(second, StructType):
        return _overlay_structs(first, second)
    if isinstance(first, Stored) and isinstance(second, Stored):
        return first.common(second)
    for one, other in ((first, second), (second, first)):
        if isinstance(one, StructType) and one.open and isinstance(other, Stored | EntityType):
            return None
        if isinstance(one, Opaque) and isinstance(other, Opaque) and admits(other.tag, one.tag):
            return Opaque(one.tag, intersection(one.inner, other.inner))
    if isinstance(first, ClosureType) and isinstance(second, ClosureType):
        differ = first.parameters != second.parameters and first.result != second.result
        if differ and _alike(first, second) and not (first.merges or second.merges):
            return None  # each is a path, and a call chooses among them
    if isinstance(first, DictType) and isinstance(second, DictType) and first.key != second.key:
        return None  # only `subtyping` can tell whether the keys are the same
    if _alike(first, second):
        return _overlay_parts(first, second)
    return INTEGER if {first, second} == {INTEGER, NUMBER} else NEVER


def _overlay_parts(first: Type, second: Type) -> Type:
    parts = zip(first.parts, second.parts, variances(first), strict=True)
    return first.rebuilt(
        [
            (union if variance is Variance.CONTRAVARIANT else intersection)(ours, theirs)
            for ours, theirs, variance in parts
        ]
    )


def _overlay_structs(first: StructType, second: StructType) -> Type:
    fields, optional = {}, []
    for name in {**first.fields, **second.fields}:
        both = intersection(first.if_present(name), second.if_present(name))
        is_required = first.has(name) or second.has(name)
        if any(not each.open and name not in each.fields for each in (first, second)):
            if is_required:
                return NEVER
            continue
        fields[name] = both
        optional += [] if is_required else [name]
    return StructType(fields, first.open and second.open, optional)


def present_parts(case: Type) -> Sequence[Type]:
    """Those that every value of it has a value of."""
    if isinstance(case, StructType) and case.optional:
        return [each for name, each in case.fields.items() if case.has(name)]
    has_every_part = isinstance(case, StructType | TupleType | Opaque | EntityType | Intersection)
    return case.parts if has_every_part else ()


def entity_urls(type_: Type, ontology: Ontology) -> frozenset[str]:
    """The entity types that a value may have, unless it is null. Empty if it may be no entity."""
    match [case for case in cases(type_) if case is not NULL]:
        case [EntityType(element=PropertiesOf(urls=urls))]:
            return urls
        case [EntityType(element=element)] if element is UNKNOWN:
            return ontology.all_types
    return frozenset()
