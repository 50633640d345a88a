"""Operators as SQL, under the one rule of time.

With a variable axis a join intersects the times of its rows, and a `Mark` unites and complements
them. With both axes pinned none of that is needed.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from compiler.plan.operators import Aggregation, Filter, Join, Mark, Relation, Restrict, Scan, spine
from compiler.plan.terms import Apply, Bound, Flag, Identity, Output, Term, parts_of
from compiler.sql.aggregation import add_aggregation
from compiler.sql.expressions import Expressions, version_of
from compiler.sql.itinerary import Tie, ties_of
from compiler.sql.joins import Estimate, Joining
from compiler.sql.selects import Fork, Select
from compiler.sql.timing import Timing
from compiler.sqltext.fragments import Fragment, alias, sql
from compiler.stdlib.core.comparison import EQUAL
from compiler.stdlib.core.logic import NOT


class Relations:
    def __init__(
        self, whole: Relation, timing: Timing, expressions: Expressions, estimate: Estimate
    ) -> None:
        self._timing, self._expressions, self._estimate = timing, expressions, estimate
        self._has_subquery = any(isinstance(each, Mark) for each in spine(whole))
        self.is_bulk = False
        """Whether the statement is best run with no nested loops. A subquery would need them."""
        self._demanded: dict[Flag, bool] = {}
        """The flags that a filter lets through with only one value."""

    def select(
        self,
        relation: Relation,
        keys: Mapping[Bound, Fragment],
        *,
        may_stop_early: bool = False,
        outer: Select | None = None,
    ) -> Select:
        """`keys` are further conditions, each on one entity. `outer` is what it is a test of."""
        select, operators, base = Select(self._timing), list[Restrict | Filter | Mark](), relation
        while isinstance(base, Restrict | Filter | Mark):
            operators.append(base)
            base = base.input
        conditions = [each for op in operators if isinstance(op, Filter) for each in op.conditions]
        self._demanded.update(filter(None, map(_demand, conditions)))
        if isinstance(base, Aggregation):
            add_aggregation(base, self.select(base.input, keys), select, self._expressions)
        else:
            join = Join((base,)) if isinstance(base, Scan) else base
            joining, conditions = self._joining(join, conditions, keys, select)
            self._join(joining, select, may_stop_early, outer)
            if self._has_subquery and len(join.inputs) == 1:
                # The work is in the subquery, which each row starts anew.
                narrowing = select.sources[0].conditions if select.sources else select.conditions
                select.fork = Fork(version_of(join.inputs[0].entity), narrowing)
        for operator in reversed(operators):
            self._apply(operator, select)
        select.conditions += [self._expressions.operand(each).boolean() for each in conditions]
        return select

    def _join(
        self, joining: Joining, select: Select, may_stop_early: bool, outer: Select | None
    ) -> None:
        if is_bulk := not (self._has_subquery or may_stop_early) and joining.is_bulk():
            self.is_bulk = True
        if not select.timing.is_timed and (outer or may_stop_early or not joining.has_lead()):
            joining.plainly()
        elif is_bulk:
            joining.in_bulk()
        else:
            joining.by_following(outer.during() if outer else None, keeps_order=may_stop_early)

    def _joining(
        self, join: Join, conditions: Sequence[Term], keys: Mapping[Bound, Fragment], select: Select
    ) -> tuple[Joining, list[Term]]:
        """It takes the conditions that a single scan can test, and leaves the rest."""
        own, ties, rest = {scan.entity for scan in join.inputs}, list(ties_of(join)), list[Term]()
        for entity in own:
            self._expressions.sources.pop(entity, None)  # from an earlier use of this subquery
        tests = defaultdict(list, {entity: [test] for entity, test in keys.items()})
        for condition in conditions:
            needed = {
                each for each in parts_of(condition) if isinstance(each, Bound | Flag | Output)
            }
            if len(needed) == 1 and isinstance(only := needed.pop(), Bound) and only in own:
                tests[only].append(self._expressions.operand(condition).boolean())
            elif tie := _tie(condition):
                ties.append(tie)
            else:
                rest.append(condition)
        return Joining(join, ties, dict(tests), select, self._expressions, self._estimate), rest

    def _apply(self, operator: Restrict | Filter | Mark, select: Select) -> None:
        match operator:
            case Restrict(_, entity, types):
                type_set = self._expressions.of_version(
                    entity, sql("{}.type_set", version_of(entity))
                )
                select.conditions.append(self._expressions.has_type(type_set, types))
            case Mark():
                self._mark(operator, select)

    def _mark(self, mark: Mark, select: Select) -> None:
        inner, named = self.select(mark.subquery, {}, outer=select), self._expressions.named
        if not self._timing.is_timed:
            named[mark.flag] = sql("EXISTS ({})", inner.text(sql("1")))
            return
        found, split = alias("found_", mark.flag.number), alias("mark_", mark.flag.number)
        # Apart from the aggregate, which would belong to the outer query if its time did.
        matches = inner.text(sql("{} AS during", inner.during()))
        union = (
            "SELECT coalesce(range_agg(during), tstzmultirange()) AS during FROM ({}) AS matches"
        )
        select.tables.append(sql("LATERAL ({}) AS {}", sql(union, matches), found))
        row, holds = select.during(), sql("{}.during", found)
        halves = {True: sql("({} * {})", row, holds), False: sql("({} - {})", row, holds)}
        if (demanded := self._demanded.get(mark.flag)) is None:
            both = sql("VALUES (true, {}), (false, {})", halves[True], halves[False])
            select.tables.append(sql("LATERAL ({}) AS {} (flag, during)", both, split))
            named[mark.flag], during = sql("{}.flag", split), sql("{}.during", split)
            select.is_split = True
        else:
            named[mark.flag], during = sql("true" if demanded else "false"), halves[demanded]
        select.times = [during]
        select.conditions.append(sql("NOT isempty({})", during))


def _demand(condition: Term) -> tuple[Flag, bool] | None:
    match condition:
        case Flag():
            return condition, True
        case Apply(NOT.implementation, [Flag() as flag]):
            return flag, False
    return None


def _tie(condition: Term) -> Tie | None:
    match condition:
        case Apply(
            EQUAL.implementation,
            [(Bound() as one) | Identity(one), (Bound() as other) | Identity(other)],
        ):
            return Tie(one, "entity", other, "entity")
    return None
