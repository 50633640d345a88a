"""The types of merged and restricted structs. Each operation distributes over unions."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from itertools import product
from typing import NamedTuple, TypeAlias

from compiler.types.cases import cases, only
from compiler.types.graph import Described
from compiler.types.kinds import (
    ERROR,
    NEVER,
    UNKNOWN,
    Computed,
    EntityType,
    Generic,
    Hole,
    Intersection,
    Opaque,
    StructType,
    Type,
    intersection,
    spelt,
    union,
)
from compiler.types.lattice import join, may_be_null, without_null
from compiler.types.subtyping import widened

ANY_STRUCT = StructType({}, True)
_DEEPEST = 8


class Method(StrEnum):
    MERGE = "merge"
    MERGE_DEEP = "merge_deep"
    WITHOUT = "without"


class Reshaping(NamedTuple):
    """A merge has two operands, and a restriction one."""

    method: Method
    names: tuple[str, ...] = ()
    """Of the fields that are taken away."""


Defer: TypeAlias = Callable[[Reshaping, tuple[Type, ...], int], Type]
"""It is given operands of which one is a hole, and how deep inside a merge they lie."""


class Reshaped(Computed):
    """What a reshaping gives, for whatever struct its variables stand for."""

    __slots__ = ("reshaping",)

    def __init__(self, reshaping: Reshaping, operands: Sequence[Type]) -> None:
        super().__init__((reshaping, *operands), tuple(operands))
        self.reshaping = reshaping

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return reshaped(self.reshaping, parts)

    def wider(self) -> Type:
        return self.rebuilt([widened(part) for part in self.parts])

    def to_fit(self, upper: Type) -> list[tuple[Type, Type]] | None:
        """What is asked of the result is asked of the operands that are not known yet."""
        if not (self.has_holes and isinstance(upper, StructType) and upper.open):
            return None
        holders = [(self.holder_of(name), only(upper, name)) for name in upper.fields]
        asked: list[tuple[Type, Type]] = [(ours, theirs) for ours, theirs in holders if ours]
        return asked if len(asked) == len(holders) else None

    def holder_of(self, name: str) -> Type | None:
        """The operand that a field comes from. Where either could have it, the right one."""
        if self.reshaping.method is Method.WITHOUT:
            return None if name in self.reshaping.names else self.parts[0]
        left, right = self.parts
        if isinstance(right, StructType):
            return right if right.has(name) else left
        if isinstance(right, Reshaped) and right.holder_of(name) is None:
            return left
        return left if isinstance(left, StructType) and left.has(name) else right

    def __str__(self) -> str:
        if self.reshaping.method is Method.MERGE:
            return f"({', '.join(map(_spread, self.parts))})"
        arguments = (*map(str, self.parts), *map(spelt, self.reshaping.names))
        return f"{self.reshaping.method}({', '.join(arguments)})"


def _spread(part: Type) -> str:
    is_inline = (isinstance(part, StructType) and part.fields and not part.open) or (
        isinstance(part, Reshaped) and part.reshaping.method is Method.MERGE
    )
    return str(part)[1:-1] if is_inline else f"..{part}"


def as_struct(case: Type, depth: int = 0) -> Type | None:
    """The structs that a value turns into. None if it may be something that has no fields."""
    if isinstance(case, StructType) or case is ERROR:
        return case
    holder = case.element if isinstance(case, EntityType) else case
    if isinstance(holder, Described):
        fields = holder.fields()
        # An entity gets null for a property that it lacks. An object inside one has no type that
        # could say what it lacks.
        unset = [n for n in fields if holder is case and may_be_null(fields[n])]
        return StructType(fields | {n: without_null(fields[n]) for n in unset}, True, unset)
    if isinstance(case, EntityType):
        return ANY_STRUCT
    if isinstance(case, Intersection):
        views = [view for part in case.parts if (view := as_struct(part, depth + 1))]
        return intersection(*views) if views else None
    if depth == _DEEPEST or not isinstance(case, Opaque | Generic | Computed):
        return None
    inner = cases(case.inner if isinstance(case, Opaque) else widened(case))
    views = [view for each in inner if (view := as_struct(each, depth + 1))]
    return union(*views) if len(views) == len(inner) else None


def reshaped(
    reshaping: Reshaping, operands: Sequence[Type], defer: Defer | None = None, depth: int = 0
) -> Type:
    """An operand that is no struct gives `ERROR`."""
    combinations = product(*map(cases, operands))
    return join(*[_of_cases(reshaping, each, defer, depth) for each in combinations])


def _of_cases(
    reshaping: Reshaping, operands: tuple[Type, ...], defer: Defer | None, depth: int
) -> Type:
    if defer and any(isinstance(each, Hole) for each in operands):
        return defer(reshaping, operands, depth)
    if reshaping.method is Method.MERGE_DEEP and depth:
        return _inside(reshaping, operands, defer, depth)
    if any(map(_is_variable, operands)):
        return Reshaped(reshaping, operands)
    structs = [each for each in operands if isinstance(each, StructType)]
    if len(structs) < len(operands):
        views = [as_struct(each) or ERROR for each in operands]
        return ERROR if ERROR in views else reshaped(reshaping, views, defer, depth)
    if reshaping.method is Method.WITHOUT:
        return _without(structs[0], reshaping.names)
    return _merged(reshaping, structs[0], structs[1], defer, depth)


def _is_variable(case: Type) -> bool:
    members = case.parts if isinstance(case, Intersection) else (case,)
    return any(isinstance(each, Generic | Hole | Computed) for each in members)


def _without(struct: StructType, names: Sequence[str]) -> Type:
    absent = dict.fromkeys(names if struct.open else (), NEVER)
    kept = {name: each for name, each in struct.fields.items() if name not in names}
    return StructType(kept | absent, struct.open, (struct.optional & kept.keys()) | absent.keys())


def _merged(
    reshaping: Reshaping, left: StructType, right: StructType, defer: Defer | None, depth: int
) -> Type:
    fields = {}
    for name in {**left.fields, **right.fields}:
        ours, theirs = left.if_present(name), right.if_present(name)
        outcomes = [] if right.has(name) else [ours]
        if reshaping.method is Method.MERGE_DEEP:
            outcomes.append(reshaped(reshaping, (ours, theirs), defer, depth + 1))
        if reshaping.method is Method.MERGE or not left.has(name):
            outcomes.append(theirs)
        fields[name] = join(*outcomes)
    optional = (name for name in fields if not (left.has(name) or right.has(name)))
    return StructType(fields, left.open or right.open, optional)


def _inside(
    reshaping: Reshaping, values: tuple[Type, ...], defer: Defer | None, depth: int
) -> Type:
    """Two values of one field are merged only if both are structs. Otherwise the right one wins."""
    left, right = values
    if isinstance(left, StructType) and isinstance(right, StructType) and depth < _DEEPEST:
        merged = _merged(reshaping, left, right, defer, depth)
        return join(merged, right) if left.open or right.open else merged  # it may be an entity
    may_be_structs = (
        each is UNKNOWN or isinstance(each, StructType | Intersection) or _is_variable(each)
        for each in values
    )
    return join(right, ANY_STRUCT) if all(may_be_structs) else right
