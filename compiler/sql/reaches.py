"""The search for a way, as a recursive query from each entity that it may start at.

An entity is checked when the search leaves it. The last is checked by its own scan.
"""

from compiler.plan.operators import Reach
from compiler.sql.expressions import Expressions, version_of
from compiler.sql.itinerary import Column, ends_of
from compiler.sql.selects import Select
from compiler.sql.sources import Source
from compiler.sql.timing import Timing
from compiler.sqltext.fragments import Fragment, joined, parameter, sql

_SHORT = 4
"""Up to this many links, it is cheaper to come to an entity again than to remember it."""


def search(reach: Reach, within: Fragment, timing: Timing, expressions: Expressions) -> Fragment:
    """It gives each `entity` that is reached, and `during` which parts of `within`."""
    found = _Search(reach, within, timing, expressions)
    is_far = timing.is_timed if reach.most is None else reach.most > _SHORT
    return found.by_levels() if is_far else found.by_steps()


class _Search:
    def __init__(
        self, reach: Reach, within: Fragment, timing: Timing, expressions: Expressions
    ) -> None:
        self._reach, self._within, self._timing = reach, within, timing
        self._start, self._least = version_of(ends_of(reach)[0]), _count(reach.least)
        self._is_link = expressions.has_type(sql("link.type_set"), reach.types)

    def _step(self, way: Fragment, within: Fragment) -> tuple[Select, Fragment]:
        """From each row of `way`, over one link. With it comes the link's far end."""
        reach, timing = self._reach, self._timing
        near: Column = "source" if reach.is_forward else "target"
        stop = Source(sql("stop"), timing, [sql("stop.entity = way.entity")])
        link = Source(sql("link"), timing, [sql("link." + near + " = stop.entity"), self._is_link])
        if timing.is_timed:
            stop.within, link.within = within, stop.during
        step = Select(timing, [way, stop, link], times=[link.during])
        if reach.most is not None:
            step.conditions.append(sql("way.length < {}", _count(reach.most)))
        return step, link.column("target" if reach.is_forward else "source")

    def by_steps(self) -> Fragment:
        """`UNION` drops what has been seen. With no bound, all sufficient lengths are one."""
        (step, far), length = self._step(sql("way"), sql("way.during")), sql("way.length + 1")
        if self._reach.most is None:
            length = sql("least({}, {})", length, self._least)
        first, later = [sql("{}.entity", self._start), sql("0")], [far, length]
        columns, found = sql("entity, length"), sql("entity")
        if self._timing.is_timed:
            first.append(self._within)
            later.append(step.during())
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
        step, far = self._step(sql("level AS way"), sql("way.fresh"))
        step.conditions.append(sql("NOT isempty(way.fresh)"))
        arrival = step.during() if self._timing.is_timed else sql("way.fresh")
        return sql(
            """WITH RECURSIVE levels (entity, length, fresh, seen) AS (
SELECT {}.entity, 0, whole, CASE WHEN {} = 0 THEN whole ELSE tstzmultirange() END
FROM (SELECT {} AS whole) AS start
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
            *(self._start, self._least, self._within),
            step.text(sql("{} AS entity", far), sql("range_agg({}) AS arrived", arrival)),
            *(self._least, self._least),
        )


def _count(links: int) -> Fragment:
    return parameter(str(links), "integer")
