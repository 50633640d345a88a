"""Where two types part, so that a message can point past what they have in common."""

from typing import NamedTuple

from compiler.diagnostics.wording import counted, listing
from compiler.types.cases import Variance, cases, paired_parts
from compiler.types.kinds import (
    ClosureType,
    DictType,
    EntityType,
    Opaque,
    StructType,
    TupleType,
    Type,
)
from compiler.types.substitution import holes_in
from compiler.types.subtyping import is_equivalent, is_subtype

_DEEPEST = 12


class Difference(NamedTuple):
    code: str
    cause: str | None


def difference(found: Type, expected: Type, depth: int = 0) -> Difference:
    """Why `found` is not a subtype of `expected`."""
    wanted = cases(expected)
    strays = [case for case in cases(found) if not is_subtype(case, expected)]
    inside = f"inside it, `{found}` stands where `{expected}` is needed" if depth else None
    if len(cases(found)) > len(strays) > 0:
        cause = f"it may be {listing(map(str, strays), 'or')}"
        return Difference("type-check::union-variant-mismatch", inside or cause)
    alike = [case for case in wanted if strays and paired_parts(strays[0], case) is not None]
    if len(strays) == len(alike) == 1 and depth < _DEEPEST and not isinstance(alike[0], EntityType):
        for ours, theirs, variance in paired_parts(strays[0], alike[0]) or ():
            lower, upper = (theirs, ours) if variance is Variance.CONTRAVARIANT else (ours, theirs)
            if holes_in(lower) or holes_in(upper):
                continue
            if isinstance(alike[0], DictType) and not variance and not is_equivalent(ours, theirs):
                cause = f"the keys must be exactly `{theirs}`, and these are `{ours}`"
                return Difference("type-check::dict-key-type-mismatch", cause)
            if not is_subtype(lower, upper):
                return difference(lower, upper, depth + 1)
    if len(strays) == len(wanted) == 1 and (shapes := _of_shapes(strays[0], wanted[0])):
        return shapes
    return Difference("type-check::type-mismatch", inside)


def _of_shapes(found: Type, expected: Type) -> Difference | None:
    match found, expected:
        case StructType(), StructType():
            if missing := [n for n in expected.fields if expected.has(n) and not found.has(n)]:
                verb = "lacks" if found.optional.isdisjoint(missing) else "may lack"
                cause = f"it {verb} {listing(missing)}"
                return Difference("type-check::missing-struct-field", cause)
            extra = [name for name in found.fields if name not in expected.fields]
            if not expected.open and (extra or found.open):
                more = f"it also has {listing(extra)}" if extra else "it may have more fields"
                cause = f"{more}, and only an open struct, `#(…)`, admits that"
                return Difference("type-check::struct-field-mismatch", cause)
        case TupleType(), TupleType() if len(found.parts) != len(expected.parts):
            cause = f"it has {counted(len(found.parts), 'element')}, not {len(expected.parts)}"
            return Difference("type-check::tuple-length-mismatch", cause)
        case ClosureType(), ClosureType() if len(found.parts) != len(expected.parts):
            count = counted(len(found.parameters), "argument")
            cause = f"it takes {count}, but will be given {len(expected.parameters)}"
            return Difference("type-check::function-parameter-count-mismatch", cause)
        case Opaque(), Opaque() if found.tag is not expected.tag and not found.tag.is_structural:
            cause = "each `newtype` is a type of its own, whatever it wraps"
            return Difference("type-check::opaque-type-name-mismatch", cause)
    return None
