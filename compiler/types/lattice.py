"""Join, meet and simplification.

`join` is exact: the join of two tuples is their union. The thesis also joins two types of one
shape part by part, which reads better but is not the least bound; that is `aligned_join`.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from compiler.types.cases import Variance, cases, merge_entities, present_parts, variances
from compiler.types.kinds import (
    ERROR,
    NEVER,
    NULL,
    Alias,
    ClosureType,
    Container,
    DictType,
    EntityType,
    Intersection,
    ListType,
    Opaque,
    Stored,
    StructType,
    TupleType,
    Type,
    Union,
    intersection,
    union,
)
from compiler.types.subtyping import is_empty, is_subtype, merged_dicts, widened


def members(type_: Type) -> tuple[Type, ...]:
    return type_.parts if isinstance(type_, Union) else (type_,)


def join(*types: Type) -> Type:
    """The least type above all of `types`."""
    whole = union(*types)
    if not isinstance(whole, Union):
        return whole
    return union(*_extremes(merge_entities(whole.parts), is_subtype))


def meet(*types: Type) -> Type:
    """The greatest type below all of `types`."""
    return simplify(intersection(*types))


def _extremes(types: Iterable[Type], is_covered: Callable[[Type, Type], bool]) -> list[Type]:
    kept: list[Type] = []
    for type_ in types:
        if not any(is_covered(type_, other) for other in kept):
            kept = [other for other in kept if not is_covered(other, type_)] + [type_]
    return kept


def simplify(type_: Type) -> Type:
    """An equivalent type with no redundant member, and no intersection that can be worked out."""
    if not type_.parts:
        return type_
    simpler = type_.rebuilt([simplify(part) for part in type_.parts])
    if isinstance(simpler, Union):
        return join(simpler)
    if isinstance(simpler, Intersection):
        return _work_out(simpler)
    return NEVER if NEVER in present_parts(simpler) else simpler


def _work_out(whole: Intersection) -> Type:
    if is_empty(whole):
        return NEVER
    needed = intersection(*_extremes(whole.parts, lambda one, other: is_subtype(other, one)))
    if not isinstance(needed, Intersection) or any(map(_is_recursive, needed.parts)):
        return needed
    found = [
        merged_dicts(each) if isinstance(each, Intersection) else each for each in cases(needed)
    ]
    return join(*[_simplify_case(case) for case in found if not is_empty(case)])


def _simplify_case(case: Type) -> Type:
    if isinstance(case, Intersection):
        return intersection(*map(simplify, case.parts))
    return simplify(case)


def _is_recursive(type_: Type) -> bool:
    if isinstance(type_, Union):
        return any(map(_is_recursive, type_.parts))
    return isinstance(type_, Alias) and type_.definition.is_recursive


def aligned_join(types: Iterable[Type]) -> Type:
    """A type above all of `types`, in which those of one shape are joined part by part."""
    distinct = list(dict.fromkeys(types))
    if len(distinct) < 2:
        return distinct[0] if distinct else NEVER
    by_shape: dict[Hashable, list[Type]] = defaultdict(list)
    for member in (member for type_ in distinct for member in members(type_)):
        for case in (member,) if _is_recursive(member) else cases(member):
            by_shape[_shape(case)].append(case)
    whole = join(*[_align(same) for same in by_shape.values()])
    # One of those given may say the same, under its name.
    named = (each for each in distinct if isinstance(each, Alias) and is_subtype(whole, each))
    return next(named, whole)


def _shape(case: Type) -> Hashable:
    match case:
        case StructType():
            return frozenset(case.fields), case.optional
        case Opaque():
            return case.tag
        case DictType():
            return (DictType, case.key)
        case TupleType() | ClosureType() | Container() if not isinstance(case, EntityType):
            return (type(case).__name__, len(case.parts))
    return case


def _align(same: Sequence[Type]) -> Type:
    first = same[0]
    if len(set(same)) == 1:
        return first
    if isinstance(first, StructType):
        structs = [each for each in same if isinstance(each, StructType)]
        fields = {
            name: aligned_join([each.fields[name] for each in structs]) for name in first.fields
        }
        return StructType(fields, any(each.open for each in structs), first.optional)
    columns = zip(zip(*[each.parts for each in same], strict=True), variances(first), strict=True)
    return first.rebuilt(
        [
            meet(*column) if variance is Variance.CONTRAVARIANT else aligned_join(column)
            for column, variance in columns
        ]
    )


def without_null(type_: Type) -> Type:
    found = cases(type_)
    return union(*[case for case in found if case is not NULL]) if NULL in found else type_


def may_be_null(type_: Type) -> bool:
    return is_subtype(NULL, type_)


def overlap(first: Type, second: Type, depth: int = 0) -> bool:
    """Whether a value of one type may equal a value of the other. When in doubt it says yes."""
    return depth > 8 or any(
        _cases_overlap(ours, theirs, depth) for ours in cases(first) for theirs in cases(second)
    )


def _cases_overlap(first: Type, second: Type, depth: int) -> bool:
    if (widened(first), widened(second)) != (first, second):
        return overlap(widened(first), widened(second), depth + 1)
    match first, second:
        case (ListType(), ListType()) | (DictType() | Stored(), DictType() | Stored()):
            return True  # both may be empty
        case (EntityType(), EntityType()) | (Intersection(), _) | (_, Intersection()):
            return True  # an entity may have several types
        case (ClosureType(), _) | (_, ClosureType()):
            return False
    for case in cases(intersection(first, second)):
        if isinstance(case, StructType | TupleType | Opaque) and type(first) is type(second):
            pairs = (part.parts for part in present_parts(case) if isinstance(part, Intersection))
            return all(
                overlap(pair[0], pair[-1], depth + 1) for pair in pairs
            ) and NEVER not in present_parts(case)
        return True
    return ERROR in (first, second)
