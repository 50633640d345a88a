"""Tests and reshapings of types that have holes: they are done for each type that arrives.

Each is set up once for the same holes, or a recursive function would never stop asking.
"""

from collections import Counter
from functools import partial

from compiler.diagnostics.source import Span
from compiler.types import records, splitting
from compiler.types.inference.classes import Selection
from compiler.types.inference.constraints import Origin
from compiler.types.inference.regions import Inference
from compiler.types.kinds import NEVER, UNKNOWN, Hole, TooComplexError, Type, intersection, union
from compiler.types.records import Reshaped, Reshaping
from compiler.types.splitting import Split, without_literals
from compiler.types.substitution import mentions, solved

_MOST_WORK = 4_000
"""Parts of the types that may arrive at one test or merge."""


class Deferred:
    def __init__(self, inference: Inference) -> None:
        self._inference = inference
        self._splits: dict[tuple[Hole, Type], Split] = {}
        self._outcomes: dict[Hole, dict[Type, bool]] = {}
        """For a side of a split, the tests that it has passed or failed."""
        self._reshaped: dict[tuple[object, ...], Hole] = {}
        self._asked, self._work = Counter[Span](), Counter[Span]()

    def split(self, type_: Type, test: Type, span: Span) -> Split:
        self._asked[span] += 1
        return self._split_now(type_, test, span)

    def _split_now(self, type_: Type, test: Type, span: Span) -> Split:
        return splitting.split(solved(type_), test, partial(self._split, span))

    def _split(self, span: Span, hole: Hole, test: Type) -> Split:
        inference, outcomes = self._inference, self._outcomes.get(hole, {})
        if test in outcomes:
            return Split(hole, NEVER) if outcomes[test] else Split(NEVER, hole)
        if (hole, test) not in self._splits:
            passing, failing = inference.result_hole(span), inference.result_hole(span)
            self._splits[hole, test] = Split(passing, failing)
            self._outcomes[passing] = {**outcomes, test: True}
            self._outcomes[failing] = {**outcomes, test: False}

            def resolve(arrival: Type) -> None:
                self._count(passing, arrival)
                origin = inference.origin_of(hole, arrival) or Origin(span, "this")
                sides = self._split_now(arrival, test, span)
                inference.pass_on(sides.passing, passing, origin)
                inference.pass_on(sides.failing, failing, origin)

            def conclude() -> None:
                if inference.is_generalising and not mentions(plain, UNKNOWN):
                    inference.require(plain, passing, Origin(span, "this"))

            plain = without_literals(test)
            demand = union(intersection(passing, plain), failing)
            inference.watch(hole, Selection(span, resolve, demand))
            inference.as_last_resort(conclude)
        inference.touch(hole)
        return self._splits[hole, test]

    def reshaped(self, reshaping: Reshaping, operands: tuple[Type, ...], span: Span) -> Type:
        self._asked[span] += 1
        return self._reshaped_now(reshaping, operands, span, 0)

    def _reshaped_now(
        self, reshaping: Reshaping, operands: tuple[Type, ...], span: Span, depth: int
    ) -> Type:
        known = [solved(each) for each in operands]
        return records.reshaped(reshaping, known, partial(self._wait, span), depth)

    def _wait(
        self, span: Span, reshaping: Reshaping, operands: tuple[Type, ...], depth: int
    ) -> Type:
        inference, key = self._inference, (reshaping, operands, depth)
        place, hole = next((n, each) for n, each in enumerate(operands) if isinstance(each, Hole))
        inference.touch(hole)
        if key in self._reshaped:
            return self._reshaped[key]
        result = self._reshaped[key] = inference.result_hole(span)
        origin = Origin(span, "this")

        def resolve(arrival: Type) -> None:
            self._count(result, arrival)
            given = (*operands[:place], arrival, *operands[place + 1 :])
            inference.require(self._reshaped_now(reshaping, given, span, depth), result, origin)

        def conclude() -> None:
            if inference.is_generalising:
                inference.require(
                    records.reshaped(reshaping, operands, None, depth), result, origin
                )

        inference.watch(hole, Selection(span, resolve))
        inference.as_last_resort(conclude)
        return result

    def _count(self, result: Hole, arrival: Type) -> None:
        """A recursive function can feed a test or a merge with ever new types of its own making."""
        self._work[result.span] += arrival.size
        if self._work[result.span] > _MOST_WORK * self._asked[result.span]:
            raise TooComplexError

    def worked_out(self, type_: Type, span: Span) -> Type:
        """For the type of a generic function, once holes stand for its generics."""
        if not (type_.has_holes and type_.parts):
            return type_
        parts = [self.worked_out(part, span) for part in type_.parts]
        if isinstance(type_, Reshaped):
            return self.reshaped(type_.reshaping, tuple(parts), span)
        return type_ if tuple(parts) == type_.parts else type_.rebuilt(parts)
