"""Operators as SQL, under the one rule of time.

With a variable axis each row carries a `tstzmultirange`: a join intersects, a `Mark` unites and
complements, and the final grouping coalesces. With both axes pinned none of that is needed.
"""

from dataclasses import dataclass, field
from typing import assert_never

from compiler.plan.operators import Connection, Filter, Join, Mark, Read, Relation, Restrict, Scan
from compiler.sql import timing
from compiler.sql.catalog import Catalog
from compiler.sql.expressions import Expressions, version_of
from compiler.sqltext.fragments import Fragment, Statement, alias, joined, parameter, sql
from compiler.sqltext.operands import json_array
from compiler.temporal.axes import Axes


def generate(read: Read, axes: Axes, catalog: Catalog, limit: int | None = None) -> Statement:
    """A statement for `(bindings bigint[], columns jsonb, during tstzmultirange, pieces bigint)`.

    Rows of one binding come together. They differ in their columns, and never overlap in time.
    A piece is one combination of versions. `limit` counts those, so that it applies before the
    columns are built and grouped.
    """
    generator = _Generator(axes, catalog)
    block = generator.block(read.relation)
    entities = (generator.expressions.operand(entity).fragment for entity in read.bindings)
    pieces = block.select(
        sql(
            "ARRAY[{}]::bigint[] AS bindings, {} AS columns, {} AS during",
            joined(", ", entities),
            json_array(
                generator.expressions.column(each, read.with_history) for each in read.columns
            ),
            generator.during(block)
            if axes.variable
            else sql("multirange({})", timing.window(axes)),
        )
    )
    if limit is not None:
        pieces = sql("{}\nORDER BY bindings LIMIT {}", pieces, parameter(str(limit), "bigint"))
    if axes.variable:
        whole = sql(
            "SELECT bindings, columns, range_agg(during), count(*) FROM ({}) AS pieces\n"
            "GROUP BY bindings, columns ORDER BY bindings",
            pieces,
        )
    else:
        whole = sql("SELECT *, 1::bigint FROM ({}) AS pieces ORDER BY bindings", pieces)
    return whole.statement()


@dataclass
class _Block:
    """One SELECT, filled in as the operators are visited."""

    tables: list[Fragment] = field(default_factory=list)
    conditions: list[Fragment] = field(default_factory=list)
    extents: list[Fragment] = field(default_factory=list)
    """The ranges of the versions scanned."""
    marked: Fragment | None = None
    """The row's time after the last `Mark`, which takes in all the extents."""

    def select(self, outputs: Fragment) -> Fragment:
        clauses = [sql("SELECT {}", outputs)]
        if self.tables:
            clauses.append(sql("FROM {}", joined(",\n  ", self.tables)))
        if self.conditions:
            clauses.append(sql("WHERE {}", joined("\n  AND ", self.conditions)))
        return joined("\n", clauses)


class _Generator:
    def __init__(self, axes: Axes, catalog: Catalog) -> None:
        self._axes = axes
        self.expressions = Expressions(catalog)

    def block(self, relation: Relation) -> _Block:
        block = _Block()
        self._add(relation, block)
        if self._axes.variable and len(block.extents) > 1:
            block.conditions.append(sql("NOT isempty({})", joined(" * ", block.extents)))
        return block

    def during(self, block: _Block) -> Fragment:
        ranges = joined(" * ", [timing.window(self._axes), *block.extents])
        return block.marked or sql("multirange({})", ranges)

    def _add(self, relation: Relation, block: _Block) -> None:
        match relation:
            case Scan(entity, types):
                version = version_of(entity)
                block.tables.append(sql("hashql.versions AS {}", version))
                block.conditions.append(self.expressions.has_type(entity, types))
                block.conditions.append(timing.visible(version, self._axes))
                block.extents.append(timing.extent(version, self._axes))
            case Join(inputs, connections):
                for part in inputs:
                    self._add(part, block)
                for connection in connections:
                    self._connect(connection, block)
            case Restrict(rows, entity, types):
                self._add(rows, block)
                block.conditions.append(self.expressions.has_type(entity, types))
            case Filter(rows, conditions):
                self._add(rows, block)
                block.conditions += [
                    self.expressions.operand(each).boolean() for each in conditions
                ]
            case Mark():
                self._add(relation.input, block)
                self._mark(relation, block)
            case _:
                assert_never(relation)

    def _connect(self, connection: Connection, block: _Block) -> None:
        link = version_of(connection.link)
        for column, end in ((sql("source"), connection.source), (sql("target"), connection.target)):
            block.conditions.append(sql("{}.{} = {}.entity", link, column, version_of(end)))
            if self._axes.variable:
                # Drops versions that never meet, hop by hop. PostgreSQL guesses that `&&` keeps
                # almost no rows, and would plan badly for it.
                extents = (timing.extent(side, self._axes) for side in (link, version_of(end)))
                block.conditions.append(sql("NOT isempty({} * {})", *extents))

    def _mark(self, mark: Mark, block: _Block) -> None:
        inner = self.block(mark.subquery)
        if not self._axes.variable:
            self.expressions.flags[mark.flag] = sql("EXISTS ({})", inner.select(sql("1")))
            return
        found, split = alias("found_", mark.flag.number), alias("mark_", mark.flag.number)
        union = sql("coalesce(range_agg({}), tstzmultirange()) AS during", self.during(inner))
        block.tables.append(sql("LATERAL ({}) AS {}", inner.select(union), found))
        row, holds = self.during(block), sql("{}.during", found)
        halves = sql("(true, {} * {}), (false, {} - {})", row, holds, row, holds)
        block.tables.append(sql("LATERAL (VALUES {}) AS {} (flag, during)", halves, split))
        block.marked = sql("{}.during", split)
        block.conditions.append(sql("NOT isempty({})", block.marked))
        self.expressions.flags[mark.flag] = sql("{}.flag", split)
