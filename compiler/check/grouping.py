"""The aggregates in a `return`, and the parts of it that they group by."""

from compiler.check import grouping_errors as errors
from compiler.check.context import Context
from compiler.check.typing import Grouping, Typing
from compiler.diagnostics.source import Span
from compiler.resolve import hir
from compiler.resolve.traversal import children, is_same, variables_in, walk
from compiler.stdlib.graph.aggregates import RECIPES
from compiler.stdlib.graph.moments import MOMENTS
from compiler.types.cases import cases
from compiler.types.kinds import ERROR, UNKNOWN, ClosureType, GraphType, Type
from compiler.types.substitution import solved


def _row_variables(node: hir.Match) -> set[hir.Variable]:
    return {*node.variables, *(each.variable for each in node.patterns[0].mentions)}


def surely_has_keys(node: hir.Match) -> bool:
    """It is asked before the calls have their overloads."""
    if not isinstance(node.result, hir.Record | hir.Tuple | hir.Write):
        return False
    own = _row_variables(node)
    return any(
        not own.isdisjoint(variables_in(field))
        and not any(
            isinstance(each, hir.Apply) and each.function.overloads[-1] in RECIPES
            for each in walk(field)
        )
        for field in children(node.result)
    )


def check_grouping(context: Context) -> None:
    typing = context.typing
    calls = {
        call
        for call, overload in typing.overloads.items()
        if overload in RECIPES and not RECIPES[overload].of_stream
    }
    unplaced, faults = (
        set(calls),
        [each.span for each in context.report.diagnostics] * bool(context.report.errors),
    )
    for node in typing.types:
        if not isinstance(node, hir.Match) or not (calls or node.distinct):
            continue
        if faults and _is_faulty(node, faults, typing):
            unplaced.difference_update(walk(node))
        else:
            grouping = _Analysis(node, calls, context).grouping()
            unplaced.difference_update(grouping.aggregates)
            if grouping.aggregates or node.distinct:
                typing.groupings[node] = grouping
    for call in unplaced:
        context.fail(errors.misplaced_aggregate(call))


def _is_faulty(node: hir.Match, faults: list[Span], typing: Typing) -> bool:
    """A mistake leaves in doubt which calls are aggregates."""
    span = node.span
    return any(
        each.source is span.source and span.start <= each.start <= span.end for each in faults
    ) or any(solved(typing.types.get(part, UNKNOWN)) is ERROR for part in walk(node))


class _Analysis:
    def __init__(self, node: hir.Match, calls: set[hir.Apply], context: Context) -> None:
        self._node, self._calls, self._context = node, calls, context
        self._own, self._found = _row_variables(node), Grouping()
        self._holders: set[hir.Node] = set()
        """The aggregates, and all that has one in it."""

    def grouping(self) -> Grouping:
        node = self._node
        for part in filter(None, (node.result, *(key.value for key in node.order))):
            self._find_aggregates(part)
        if self._found.aggregates or node.distinct:
            if node.result:
                self._find_keys(node.result)
            for key in node.order:
                self._use_keys(key.value)
        return self._found

    def _find_aggregates(self, node: hir.Node) -> bool:
        """It stays out of what binds a name or moves in time: a group has no row to give it."""
        if isinstance(node, hir.Apply) and node in self._calls:
            self._found.aggregates.append(node)
        elif (
            isinstance(node, hir.Match | hir.Closure | hir.Block | hir.Case)
            or (isinstance(node, hir.Apply) and node.function in MOMENTS)
            or not sum(map(self._find_aggregates, children(node)))
        ):
            return False
        self._holders.add(node)
        return True

    def _find_keys(self, node: hir.Node) -> None:
        if node in self._calls:
            return
        if node in self._holders or isinstance(node, hir.Record | hir.Tuple | hir.Write):
            for child in children(node):
                self._find_keys(child)
        elif not self._own.isdisjoint(variables_in(node)) and not self._is_key(node):
            if _is_incomparable(type_ := solved(self._context.typing.types[node]), set()):
                self._context.fail(errors.incomparable_key(node, type_))
            self._found.uses[node] = len(self._found.keys)
            self._found.keys.append(node)

    def _is_key(self, node: hir.Node) -> bool:
        for position, key in enumerate(self._found.keys):
            if is_same(node, key):
                self._found.uses[node] = position
                return True
        return False

    def _use_keys(self, node: hir.Node) -> None:
        if node in self._calls:
            named = set(self._node.fields).intersection(variables_in(node))
            if named:
                self._context.fail(errors.aggregate_of_field(node, str(named.pop().name)))
            return
        returned = {key.variable for key in self._found.keys if isinstance(key, hir.Reference)}
        if self._is_key(node) or (self._own - returned).isdisjoint(variables_in(node)):
            return
        is_whole = isinstance(node, hir.Reference | hir.Match) or (
            isinstance(node, hir.Apply) and node.function in MOMENTS
        )
        if is_whole:
            self._context.fail(errors.key_not_returned(node))
        else:
            for child in children(node):
                self._use_keys(child)


def _is_incomparable(type_: Type, seen: set[Type]) -> bool:
    fresh = [case for case in cases(type_) if case not in seen]
    seen.update(fresh)
    return any(
        isinstance(case, GraphType | ClosureType)
        or any(_is_incomparable(part, seen) for part in case.parts)
        for case in fresh
    )
