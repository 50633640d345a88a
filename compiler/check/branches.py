"""`if` and `case`. Each branch knows what the tests before it have shown."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from compiler.check import case_errors
from compiler.check.context import Context
from compiler.check.facts import Facts, fact_about, facts_of
from compiler.check.hints import joined_for, vaguely
from compiler.resolve import hir
from compiler.stdlib.core.wrappers import OPTION
from compiler.types.cases import cases
from compiler.types.inference.classes import Selection
from compiler.types.inference.constraints import Origin
from compiler.types.kinds import BOOLEAN, ERROR, NEVER, UNKNOWN, Hole, Type
from compiler.types.lattice import overlap
from compiler.types.splitting import uncovered, without_literals
from compiler.types.substitution import Scheme, solved
from compiler.types.subtyping import is_empty


class Branches:
    def __init__(self, context: Context) -> None:
        self._context, self._inference = context, context.inference
        self._subjects: list[tuple[hir.Case, Type]] = []

    def choice(self, node: hir.If, hint: Type | None) -> Type:
        context = self._context
        context.require(node.test, BOOLEAN, "a condition")
        if not node.otherwise:
            return OPTION(context.infer_given(facts_of(node.test, True), node.then, vaguely(hint)))
        types = [
            context.infer_given(facts_of(node.test, outcome), branch, hint or UNKNOWN)
            for outcome, branch in ((True, node.then), (False, node.otherwise))
        ]
        return joined_for(hint, types)

    def case(self, node: hir.Case, hint: Type | None) -> Type:
        """An arm that no value can reach adds nothing to the type."""
        context = self._context
        rest = context.infer(node.subject, UNKNOWN)
        self._subjects.append((node, rest))
        reaching, results, failed = list[Type](), list[Type](), Facts()
        for arm in node.arms:
            passing, rest = context.deferred.split(rest, arm.test.type, node.subject.span)
            context.typing.variables[arm.variable] = Scheme((), passing)
            facts = (*failed, *fact_about(node.subject, arm.test.type, True))
            results.append(context.infer_given(facts, arm.body, hint or UNKNOWN))
            reaching.append(passing)
            failed += fact_about(node.subject, arm.test.type, False)
        self._rule_out(rest, node)
        if any(_is_in_doubt(each) for each in reaching):
            return self._as_values_arrive(node, reaching, results)
        pairs = zip(reaching, results, strict=True)
        return joined_for(hint, [result for passing, result in pairs if passing is not NEVER])

    def _rule_out(self, type_: Type, node: hir.Case) -> None:
        """For a principal type: no value may come this way."""
        for hole in _holes_among(type_):
            self._inference.watch(hole, Selection(node.span, lambda _: None, NEVER))

    def _as_values_arrive(
        self, node: hir.Case, reaching: Sequence[Type], results: Sequence[Type]
    ) -> Type:
        inference, reached = self._inference, set[int]()
        whole = inference.result_hole(node.span)

        def reach(number: int, _: Type | None = None) -> None:
            if number not in reached:
                reached.add(number)
                origin = Origin(hir.result_of(node.arms[number].body).span, "this")
                inference.require(results[number], whole, origin)

        def conclude() -> None:
            """Where nothing has arrived, or anything might, each arm counts."""
            numbers = [number for number, each in enumerate(reaching) if each is not NEVER]
            if node is self._context.paths_of and not reached and _are_disjoint(node.arms):
                reach(numbers.pop(inference.choose(len(numbers))))
                for number in numbers:
                    self._rule_out(reaching[number], node)
            elif inference.is_generalising or not reached:
                for number in numbers:
                    reach(number)

        for number, passing in enumerate(reaching):
            if len(holes := _holes_among(passing)) < len(cases(passing)):
                reach(number)
            for hole in holes:
                inference.watch(hole, Selection(node.span, partial(reach, number)))
        inference.as_last_resort(conclude)
        return whole

    def check_coverage(self) -> None:
        """Once the holes are filled."""
        for node, subject in self._subjects:
            tests = [arm.test.type for arm in node.arms]
            if _is_something(missing := uncovered(solved(subject), tests)):
                sources = (
                    each.source.span
                    for each in self._inference.arrivals(subject)
                    if _is_something(uncovered(solved(each.other), tests))
                )
                self._context.fail(case_errors.missing_case(node, missing, next(sources, None)))


def _holes_among(type_: Type) -> list[Hole]:
    return [case for case in cases(type_) if isinstance(case, Hole)]


def _is_in_doubt(type_: Type) -> bool:
    return 0 < len(_holes_among(type_)) == len(cases(type_))


def _is_something(type_: Type) -> bool:
    return type_ is not ERROR and not is_empty(type_)


def _are_disjoint(arms: Sequence[hir.Arm]) -> bool:
    tests = [without_literals(arm.test.type) for arm in arms]
    return not any(overlap(*pair) for pair in combinations(tests, 2))
