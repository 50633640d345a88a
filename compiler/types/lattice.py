"""Subtyping and joins, as in chapter 6 of the HashQL thesis."""

from compiler.types.kinds import (
    INTEGER,
    NULL,
    NUMBER,
    UNKNOWN,
    DictType,
    EntityOf,
    GraphType,
    ListType,
    ObjectOf,
    StructType,
    TupleType,
    Type,
    Union,
)


def members(type_: Type) -> frozenset[Type]:
    return type_.members if isinstance(type_, Union) else frozenset({type_})


def is_subtype(lower: Type, upper: Type) -> bool:
    match lower, upper:
        case _ if upper is UNKNOWN or lower == upper:
            return True
        case Union(), _:
            return all(is_subtype(member, upper) for member in lower.members)
        case _, Union():
            return any(is_subtype(lower, member) for member in upper.members)
        case EntityOf(), EntityOf():
            return lower.urls <= upper.urls
        case (ListType(ours), ListType(theirs)) | (GraphType(ours), GraphType(theirs)):
            return is_subtype(ours, theirs)
        case DictType(), DictType():
            return lower.key == upper.key and is_subtype(lower.value, upper.value)
    if (pairs := _components(lower, upper)) is not None:
        return all(is_subtype(*pair) for pair in pairs)
    return lower is INTEGER and upper is NUMBER


def join(*types: Type) -> Type:
    """The least type above all of `types`."""
    flat = {member for type_ in types for member in members(type_)}
    entities = [member for member in flat if isinstance(member, EntityOf)]
    if len(entities) > 1:
        widest = [one for one in entities if not any(one.urls < other.urls for other in entities)]
        urls = frozenset().union(*(entity.urls for entity in widest))
        names = frozenset().union(*(entity.names for entity in widest))
        flat = flat.difference(entities) | {EntityOf(urls, names)}
    kept = frozenset(
        member
        for member in flat
        if not any(other is not member and is_subtype(member, other) for other in flat)
    )
    return next(iter(kept)) if len(kept) == 1 else Union(kept)


def optional(type_: Type) -> Type:
    return join(type_, NULL)


def without_null(type_: Type) -> Type:
    return join(*(members(type_) - {NULL}))


def may_be_null(type_: Type) -> bool:
    return is_subtype(NULL, type_)


def overlap(first: Type, second: Type) -> bool:
    """Whether some value may have both types."""
    match first, second:
        case (Union(choices), other) | (other, Union(choices)):
            return any(overlap(choice, other) for choice in choices)
        case (ListType(), ListType()) | (DictType() | ObjectOf(), DictType() | ObjectOf()):
            return True  # both may be empty
        case EntityOf(), EntityOf():
            return True  # an entity may have several types
    if (pairs := _components(first, second)) is not None:
        return all(overlap(*pair) for pair in pairs)
    return is_subtype(first, second) or is_subtype(second, first)


def _components(first: Type, second: Type) -> list[tuple[Type, Type]] | None:
    """The matching parts of two tuples or two structs of one shape."""
    match first, second:
        case TupleType(ours), TupleType(theirs) if len(ours) == len(theirs):
            return list(zip(ours, theirs, strict=True))
        case StructType(), StructType():
            left, right = dict(first.fields), dict(second.fields)
            if left.keys() == right.keys():
                return [(left[name], right[name]) for name in left]
    return None
