"""What the type that a place expects says of an expression there, and of its parts."""

from collections.abc import Sequence
from typing import TypeVar

from compiler.types.cases import cases
from compiler.types.kinds import ERROR, UNKNOWN, Type
from compiler.types.lattice import aligned_join, join
from compiler.types.subtyping import is_subtype

_Form = TypeVar("_Form", bound=Type)


def expected(hint: Type | None, form: type[_Form]) -> _Form | None:
    found = [case for case in cases(hint) if isinstance(case, form)] if hint else []
    return found[0] if len(found) == 1 else None


def vaguely(hint: Type | None) -> Type | None:
    """For a part of something that has a place, when the place says nothing about that part."""
    return hint if hint is None or hint is ERROR else UNKNOWN


def joined_for(hint: Type | None, types: Sequence[Type]) -> Type:
    """Part by part, unless that is too wide for the place."""
    aligned = aligned_join(types)
    is_too_wide = hint is not None and not hint.has_holes and not is_subtype(aligned, hint)
    return join(*types) if is_too_wide else aligned
