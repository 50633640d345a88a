"""Relations: sets of tuples whose members depend on each other, as a list does on its length.

`{(#Succ(N), #Cons(T, L)) for (N, L): R}` has a tuple for each of `R`. Each column wraps its own
name, once. So a comparison takes a constructor off at each step, and a column on its own is exactly
an ordinary recursive type.
"""

from collections.abc import Hashable, Sequence
from typing import Final, TypeAlias

from compiler.types.cases import admits, cases
from compiler.types.kinds import (
    NEVER,
    UNKNOWN,
    Atom,
    ClosureType,
    Computed,
    Folded,
    Hole,
    Opaque,
    StructType,
    TupleType,
    Type,
    union,
)
from compiler.types.lattice import overlap
from compiler.types.substitution import mentions, replaced
from compiler.types.subtyping import widened

SLOT: Final = Atom("_")
"""Where a column has its name."""
_Pairs: TypeAlias = list[tuple[Type, Type]]


class Member(Computed):
    """One member of a tuple of a relation. Those with one owner belong to the same tuple."""

    __slots__ = ("column", "name", "owner", "relation")

    def __init__(self, relation: Type, column: int, owner: Hashable, name: str) -> None:
        super().__init__((relation, column, owner), (relation,))
        self.relation, self.column, self.owner, self.name = relation, column, owner, name

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Member(parts[0], self.column, self.owner, self.name)

    def wider(self) -> Type:
        return Image(self.relation, self.column)

    def __str__(self) -> str:
        return self.name


class Image(Folded):
    """One column of those tuples whose first member has the given type."""

    __slots__ = ("column",)

    def __init__(self, relation: Type, column: int, given: Type = UNKNOWN) -> None:
        super().__init__((relation, column, given), (relation, given))
        self.column = column

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Image(parts[0], self.column, parts[1])

    def unfolded(self) -> Type:
        """A column that wraps nothing is followed here, so no case leads straight back."""
        found, images = list[Type](), [self]
        for image in images:
            relation, given = image.parts
            for case in _plain_cases(relation):
                inner = image._step(case, given)
                if not isinstance(inner, Image):
                    found.append(inner)
                elif inner not in images:
                    images.append(inner)
        return union(*found)

    def _step(self, case: Type, given: Type) -> Type:
        if isinstance(case, Comprehension) and self.column < len(case.columns):
            inside = UNKNOWN if given is UNKNOWN else _inside(given, case.columns[0])
            inner = NEVER if inside is NEVER else image(case.relation, self.column, inside)
            return NEVER if inner is NEVER else replaced(case.columns[self.column], SLOT, inner)
        if isinstance(case, TupleType) and self.column < len(case.parts):
            return case.parts[self.column] if overlap(given, case.parts[0]) else NEVER
        return case if case is UNKNOWN else NEVER


def image(relation: Type, column: int, given: Type) -> Type:
    if isinstance(given, Member) and (given.relation, given.column) == (relation, 0):
        return Member(relation, column, given.owner, f"the partner of {given}") if column else given
    return Image(relation, column, given)


class Comprehension(Computed):
    __slots__ = ("columns", "names", "relation")

    def __init__(self, columns: Sequence[Type], relation: Type, names: Sequence[str]) -> None:
        super().__init__((*columns, relation), (*columns, relation))
        self.columns, self.relation, self.names = tuple(columns), relation, tuple(names)

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Comprehension(parts[:-1], parts[-1], self.names)

    def filled(self, members: Sequence[Type]) -> TupleType:
        pairs = zip(self.columns, members, strict=True)
        return TupleType(*[replaced(column, SLOT, member) for column, member in pairs])

    def opened(self, owner: Hashable) -> TupleType:
        """Any one of its tuples."""
        names = enumerate(self.names)
        return self.filled([Member(self.relation, n, owner, name) for n, name in names])

    def wider(self) -> Type:
        """Factoring: each column on its own."""
        return self.filled([Image(self.relation, n) for n in range(len(self.columns))])

    def to_admit(self, lower: Type) -> _Pairs | None:
        lower = lower.opened(lower) if isinstance(lower, Comprehension) else lower
        if not isinstance(lower, TupleType) or len(lower.parts) != len(self.columns):
            return None
        shapes = zip(lower.parts, self.filled([UNKNOWN] * len(self.columns)).parts, strict=True)
        members = list(map(_inside, lower.parts, self.columns))
        if NEVER in members:
            return None
        return [*shapes, (_as_one_tuple(members), self.relation)]

    def __str__(self) -> str:
        shown = self.filled(list(map(Atom, self.names)))
        return f"{{{shown} for ({', '.join(self.names)}): {self.relation}}}"


class RelationalFunction(Computed):
    """One argument and the result are a pair of the relation."""

    __slots__ = ("names", "position", "relation", "signature")

    def __init__(self, signature: ClosureType, relation: Type, names: Sequence[str]) -> None:
        super().__init__((signature, relation), (signature, relation))
        self.signature, self.relation, self.names = signature, relation, tuple(names)
        self.position = signature.parameters.index(SLOT)

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        assert isinstance(parts[0], ClosureType)
        return RelationalFunction(parts[0], parts[1], self.names)

    def between(self, argument: Type, result: Type) -> ClosureType:
        parameters = [argument if each is SLOT else each for each in self.signature.parameters]
        return ClosureType(parameters, result, self.signature.labels)

    def wider(self) -> ClosureType:
        return self.between(Image(self.relation, 0), Image(self.relation, 1))

    def paths(self, owner: Hashable) -> list[ClosureType]:
        """What a function has to be, for each case of the relation."""
        found = (
            each.opened(owner) if isinstance(each, Comprehension) else each
            for each in cases(self.relation)
        )
        return [
            self.between(*each.parts[:2])
            if isinstance(each, TupleType) and each.parts[1:]
            else self.between(UNKNOWN, NEVER)
            for each in found
        ]

    def to_admit(self, lower: Type) -> _Pairs | None:
        if not isinstance(lower, RelationalFunction) or lower.position != self.position:
            return None
        return [(lower.wider(), self.wider()), (lower.relation, self.relation)]

    def __str__(self) -> str:
        signature = self.between(*map(Atom, self.names))
        shown = ClosureType(signature.parameters, signature.result, (), self.signature.generics)
        return f"{{{shown} for ({', '.join(self.names)}): {self.relation}}}"


def comprehension(shape: Type, variables: Sequence[Type], relation: Type) -> Type | None:
    """None unless the shape is a tuple or a function that uses each variable as it must."""
    names = list(map(str, variables))
    if not variables or any(mentions(shape, each) != 1 for each in variables):
        return None
    if isinstance(shape, ClosureType):
        if [*variables[1:]] != [shape.result] or variables[0] not in shape.parameters:
            return None
        parameters = [SLOT if each is variables[0] else each for each in shape.parameters]
        signature = ClosureType(parameters, UNKNOWN, shape.labels, shape.generics)
        return RelationalFunction(signature, relation, names)
    if not isinstance(shape, TupleType) or len(shape.parts) != len(variables):
        return None
    columns = [replaced(*pair, SLOT) for pair in zip(shape.parts, variables, strict=True)]
    is_sound = all(map(_is_column, columns)) and any(each is not SLOT for each in columns)
    return Comprehension(columns, relation, names) if is_sound else None


def _is_column(type_: Type) -> bool:
    """Whether it has the slot once, inside nothing but tags, tuples and required fields."""
    holders = [part for part in type_.parts if mentions(part, SLOT)]
    is_data = isinstance(type_, Opaque | TupleType) or (
        isinstance(type_, StructType) and not type_.optional
    )
    return type_ is SLOT or (is_data and len(holders) == 1 and _is_column(holders[0]))


def _plain_cases(type_: Type) -> list[Type]:
    found: list[Type] = []
    for case in cases(type_):
        wider = case if isinstance(case, Comprehension) else widened(case)
        found += (
            [UNKNOWN if isinstance(case, Hole) else case] if wider == case else _plain_cases(wider)
        )
    return found


def _inside(type_: Type, column: Type) -> Type:
    """What stands at the slot, in those values of a type that have the column's form."""
    if column is SLOT:
        return type_
    place = next(number for number, part in enumerate(column.parts) if mentions(part, SLOT))
    found: list[Type] = []
    for case in _plain_cases(type_):
        match case, column:
            case Opaque(), Opaque():
                part = (
                    case.inner
                    if admits(column.tag, case.tag) or admits(case.tag, column.tag)
                    else NEVER
                )
            case TupleType(), TupleType():
                part = case.parts[place] if len(case.parts) == len(column.parts) else NEVER
            case StructType(), StructType():
                part = case.if_present([*column.fields][place])
            case _:
                part = UNKNOWN if overlap(case, replaced(column, SLOT, UNKNOWN)) else NEVER
        found.append(_inside(part, column.parts[place]))
    return union(*found)


def _as_one_tuple(members: Sequence[Type]) -> Type:
    """The members of one tuple, each in its column, are known to lie in their relation."""
    first = members[0]
    if isinstance(first, Member) and all(
        each == Member(first.relation, number, first.owner, "")
        for number, each in enumerate(members)
    ):
        return first.relation
    return TupleType(*members)
