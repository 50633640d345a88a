"""The order on types. A pair that is met again while it is being compared is taken to hold."""

from collections.abc import Iterator
from itertools import product

from compiler.types.cases import COMPOUND, Variance, cases, only, paired_parts, present_parts
from compiler.types.kinds import (
    ERROR,
    NEVER,
    UNKNOWN,
    ClosureType,
    Computed,
    DictType,
    Generic,
    Intersection,
    StructType,
    TooComplexError,
    Type,
    intersection,
)

_MAX_STEPS = 200_000


def is_subtype(lower: Type, upper: Type) -> bool:
    return lower is upper or upper is UNKNOWN or _Comparison().holds(lower, upper)


def is_equivalent(first: Type, second: Type) -> bool:
    return is_subtype(first, second) and is_subtype(second, first)


def is_empty(type_: Type) -> bool:
    """Whether it is `Never` under another spelling, as `(a: Never)` is."""
    return _Comparison().is_empty(type_)


def widened(case: Type) -> Type:
    """With its bound in place of a generic that is the case, or a member of it."""
    members = case.parts if isinstance(case, Intersection) else (case,)
    return intersection(*map(_bound, members))


def _bound(member: Type) -> Type:
    if isinstance(member, Computed):
        return member.wider()
    return member.bound if isinstance(member, Generic) else member


def merged_dicts(case: Intersection) -> Type:
    return _Comparison().merged_dicts(case)


def _for_each_case(function: ClosureType) -> Iterator[ClosureType]:
    """Each case of an argument may take another path of a function."""
    combinations = product(*(cases(each) or (NEVER,) for each in function.parameters))
    return (ClosureType(each, function.result) for each in combinations)


class _Comparison:
    def __init__(self) -> None:
        self._steps = 0
        self._assumed: dict[tuple[Type, Type], None] = {}
        self._refuted: set[tuple[Type, Type]] = set()
        self._empty: dict[Type, bool] = {}

    def _step(self) -> None:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise TooComplexError

    def holds(self, lower: Type, upper: Type) -> bool:
        if lower == upper or upper is UNKNOWN or lower is NEVER or ERROR in (lower, upper):
            return True
        if not (isinstance(lower, COMPOUND) or isinstance(upper, COMPOUND)):
            return self._case_fits(lower, upper)
        pair = (lower, upper)
        if pair in self._assumed or pair in self._refuted:
            return pair in self._assumed
        known = len(self._assumed)
        self._assumed[pair] = None
        for case in cases(lower):
            if not self._case_fits(case, upper):
                # What was shown since may have rested on this pair.
                while len(self._assumed) > known:
                    self._assumed.popitem()
                self._refuted.add(pair)
                return False
        return True

    def _case_fits(self, case: Type, upper: Type) -> bool:
        if isinstance(case, Intersection):
            case = self.merged_dicts(case)
        for choice in cases(upper):
            if self._below(case, choice):
                return True
        if (wider := widened(case)) != case:
            return self.holds(wider, upper)
        return self.is_empty(case)

    def _below(self, lower: Type, upper: Type) -> bool:
        self._step()
        if ERROR in (lower, upper):
            return True
        if isinstance(upper, Intersection):
            return all(self._case_fits(lower, member) for member in upper.parts)
        if isinstance(lower, Intersection):
            return self._members_below(lower, upper)
        if (pairs := paired_parts(lower, upper)) is None:
            return False
        for ours, theirs, variance in pairs:
            if variance >= Variance.INVARIANT and not self.holds(ours, theirs):
                return False
            if variance <= Variance.INVARIANT and not self.holds(theirs, ours):
                return False
        return True

    def _members_below(self, lower: Intersection, upper: Type) -> bool:
        if isinstance(upper, StructType) and upper.open and len(upper.fields) > 1:
            return all(self._members_below(lower, only(upper, name)) for name in upper.fields)
        if isinstance(upper, ClosureType) and any(cases(each)[1:] for each in upper.parameters):
            return all(self._members_below(lower, each) for each in _for_each_case(upper))
        return any(self._below(member, upper) for member in lower.parts)

    def merged_dicts(self, case: Intersection) -> Type:
        """Dicts meet only if their keys are the same type, however those are spelt."""
        dicts = [member for member in case.parts if isinstance(member, DictType)]
        if len(dicts) < 2:
            return case
        key = dicts[0].key
        if not all(self.holds(key, each.key) and self.holds(each.key, key) for each in dicts):
            return NEVER
        others = [member for member in case.parts if member not in dicts]
        return intersection(DictType(key, intersection(*[each.value for each in dicts])), *others)

    def is_empty(self, type_: Type) -> bool:
        if type_ not in self._empty:
            self._step()
            self._empty[type_] = False
            self._empty[type_] = all(map(self._case_is_empty, cases(type_)))
        return self._empty[type_]

    def _case_is_empty(self, case: Type) -> bool:
        if isinstance(case, Intersection) and self.merged_dicts(case) is NEVER:
            return True
        if isinstance(case, Intersection | Generic) and (wider := widened(case)) != case:
            return self.is_empty(wider)
        return any(map(self.is_empty, present_parts(case)))
