"""The search for a way, as a recursive query from each entity that it may start at.

An entity is checked when the search leaves it. The last is checked by its own scan.
"""

from compiler.plan.operators import Reach
from compiler.sql.expressions import Expressions, version_of
from compiler.sql.selects import Select
from compiler.sql.timing import extent, window
from compiler.sqltext.fragments import Fragment, alias, joined, parameter, sql

_SHORT = 4
"""Up to this many links, it is cheaper to come to an entity again than to remember it."""


def add_reach(reach: Reach, select: Select, expressions: Expressions) -> None:
    start, end = (reach.source, reach.target)[:: 1 if reach.is_forward else -1]
    search, name = (
        _Search(reach, version_of(start), select, expressions),
        alias("reach_", reach.number),
    )
    if reach.most is None:
        found = search.by_levels() if select.axes.variable else search.by_steps()
    else:
        found = search.by_levels() if reach.most > _SHORT else search.by_steps()
    select.tables.append(sql("LATERAL ({}) AS {}", found, name))
    select.conditions.append(sql("{}.entity = {}.entity", name, version_of(end)))
    select.sets.append(sql("{}.during", name))


class _Search:
    def __init__(
        self, reach: Reach, start: Fragment, outer: Select, expressions: Expressions
    ) -> None:
        self._reach, self._start, self._axes = reach, start, outer.axes
        self._least = parameter(str(reach.least), "integer")
        near, far = (sql("source"), sql("target"))[:: 1 if reach.is_forward else -1]
        self._far = sql("link.{}", far)
        self._step = step = Select(outer.axes, [sql("way")])
        step.scan(sql("stop"), sql("stop.entity = way.entity"))
        is_link = expressions.has_type(sql("link"), reach.types)
        step.scan(sql("link"), sql("link.{} = way.entity", near), is_link)
        if reach.most is not None:
            step.conditions.append(sql("way.length < {}", parameter(str(reach.most), "integer")))
        # Each version of the start has its own search, which need not look beyond it.
        self._whole = sql("{} * {}", window(self._axes), extent(start, self._axes))

    def by_steps(self) -> Fragment:
        """`UNION` drops what has been seen. With no bound, all sufficient lengths are one."""
        step, length = self._step, sql("way.length + 1")
        if self._reach.most is None:
            length = sql("least({}, {})", length, self._least)
        first, later = [sql("{}.entity", self._start), sql("0")], [self._far, length]
        columns, found = sql("entity, length"), sql("entity")
        if self._axes.variable:
            step.ranges.insert(0, sql("way.during"))
            step.settle()
            first.append(self._whole)
            later.append(step.range())
            columns, found = (
                sql("entity, length, during"),
                sql("entity, range_agg(during) AS during"),
            )
        return sql(
            "WITH RECURSIVE way ({}) AS (SELECT {} UNION\n{})\n"
            "SELECT {} FROM way WHERE length >= {} GROUP BY entity",
            *(columns, joined(", ", first), step.text(*later), found, self._least),
        )

    def by_levels(self) -> Fragment:
        """Each level holds all that has been seen, and goes on only from the times that are new."""
        step, is_timed = self._step, self._axes.variable is not None
        step.tables[0] = sql("level AS way")
        step.conditions.append(sql("NOT isempty(way.fresh)"))
        step.sets.append(sql("way.fresh"))
        arrival = step.multirange() if is_timed else sql("way.fresh")
        return sql(
            """WITH RECURSIVE levels (entity, length, fresh, seen) AS (
SELECT {}.entity, 0, whole, CASE WHEN {} = 0 THEN whole ELSE tstzmultirange() END
FROM multirange({}) AS whole
UNION ALL (
WITH level AS (TABLE levels), next AS (SELECT max(length) + 1 AS length FROM level),
arrivals AS ({} GROUP BY 1)
SELECT entity, next.length, times.arrived - times.seen,
  CASE WHEN next.length >= {} THEN times.seen + times.arrived ELSE times.seen END
FROM arrivals FULL JOIN (SELECT * FROM level WHERE NOT isempty(seen)) AS known USING (entity), next,
  LATERAL (SELECT coalesce(arrived, tstzmultirange()) AS arrived,
    coalesce(known.seen, tstzmultirange()) AS seen) AS times
WHERE EXISTS (SELECT FROM arrivals WHERE NOT isempty(arrived))))
SELECT entity, range_agg(fresh) AS during FROM levels
WHERE length >= {} AND NOT isempty(fresh) GROUP BY entity""",
            *(self._start, self._least, self._whole),
            step.text(sql("{} AS entity", self._far), sql("range_agg({}) AS arrived", arrival)),
            *(self._least, self._least),
        )
