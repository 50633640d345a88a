"""Operators as SQL, under the one rule of time.

With a variable axis a join intersects the times of its rows, and a `Mark` unites and complements
them. With both axes pinned none of that is needed.
"""

from typing import assert_never

from compiler.plan.operators import (
    Aggregation,
    Connection,
    Filter,
    Join,
    Mark,
    Relation,
    Restrict,
    Scan,
)
from compiler.plan.terms import Apply, Flag, Term
from compiler.sql import timing
from compiler.sql.aggregation import add_aggregation
from compiler.sql.expressions import Expressions, version_of
from compiler.sql.reaches import add_reach
from compiler.sql.selects import Select
from compiler.sqltext.fragments import alias, sql
from compiler.stdlib.core.logic import NOT
from compiler.temporal.axes import Axes


class Relations:
    def __init__(self, axes: Axes, expressions: Expressions) -> None:
        self._axes, self._expressions = axes, expressions
        self._demanded: dict[Flag, bool] = {}
        """The flags that a filter lets through with only one value."""

    def select(self, relation: Relation) -> Select:
        select = Select(self._axes)
        self._add(relation, select)
        return select

    def _add(self, relation: Relation, select: Select) -> None:
        expressions = self._expressions
        match relation:
            case Scan(entity, types):
                select.scan(version_of(entity), expressions.has_type(version_of(entity), types))
            case Join(inputs, connections, reaches):
                for part in inputs:
                    self._add(part, select)
                for connection in connections:
                    self._connect(connection, select)
                for reach in reaches:
                    add_reach(reach, select, expressions)
                select.settle()
            case Restrict(rows, entity, types):
                self._add(rows, select)
                select.conditions.append(expressions.has_type(version_of(entity), types))
            case Filter(rows, conditions):
                self._demanded.update(filter(None, map(_demand, conditions)))
                self._add(rows, select)
                select.conditions += [expressions.operand(each).boolean() for each in conditions]
            case Mark():
                self._add(relation.input, select)
                self._mark(relation, select)
            case Aggregation():
                add_aggregation(relation, self.select(relation.input), select, expressions)
            case _:
                assert_never(relation)

    def _connect(self, connection: Connection, select: Select) -> None:
        link = version_of(connection.link)
        for column, end in ((sql("source"), connection.source), (sql("target"), connection.target)):
            select.conditions.append(sql("{}.{} = {}.entity", link, column, version_of(end)))
            if self._axes.variable:
                # Drops versions that never meet, hop by hop. PostgreSQL guesses that `&&` keeps
                # almost no rows, and would plan badly for it.
                extents = (timing.extent(side, self._axes) for side in (link, version_of(end)))
                select.conditions.append(sql("NOT isempty({} * {})", *extents))

    def _mark(self, mark: Mark, select: Select) -> None:
        inner, named = self.select(mark.subquery), self._expressions.named
        if not self._axes.variable:
            named[mark.flag] = sql("EXISTS ({})", inner.text(sql("1")))
            return
        found, split = alias("found_", mark.flag.number), alias("mark_", mark.flag.number)
        union = sql("coalesce(range_agg({}), tstzmultirange()) AS during", inner.during())
        select.tables.append(sql("LATERAL ({}) AS {}", inner.text(union), found))
        row, holds = select.multirange(), sql("{}.during", found)
        halves = {True: sql("({} * {})", row, holds), False: sql("({} - {})", row, holds)}
        if (demanded := self._demanded.get(mark.flag)) is None:
            both = sql("VALUES (true, {}), (false, {})", halves[True], halves[False])
            select.tables.append(sql("LATERAL ({}) AS {} (flag, during)", both, split))
            named[mark.flag], during = sql("{}.flag", split), sql("{}.during", split)
        else:
            named[mark.flag], during = sql("true" if demanded else "false"), halves[demanded]
        select.ranges, select.sets = [], [during]
        select.conditions.append(sql("NOT isempty({})", during))


def _demand(condition: Term) -> tuple[Flag, bool] | None:
    match condition:
        case Flag():
            return condition, True
        case Apply(NOT.implementation, [Flag() as flag]):
            return flag, False
    return None
