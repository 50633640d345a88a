"""A pattern as SQL.

PostgreSQL knows well how many versions pass a condition, but not how many a hop leads to. So it
is asked for the first, and the way of joining is chosen here.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeAlias

from compiler.plan.operators import Join, Reach, Scan
from compiler.plan.terms import Bound
from compiler.sql.expressions import Expressions, version_of
from compiler.sql.itinerary import Start, Step, Tie, ends_of, fork_of, itinerary
from compiler.sql.reaches import search
from compiler.sql.selects import Fork, Select
from compiler.sql.sources import Source
from compiler.sqltext.fragments import Fragment, Statement, alias, sql, statement

Estimate: TypeAlias = Callable[[Statement], float]
"""How many rows PostgreSQL expects of a statement."""

_FEWEST_FOR_BULK = 1000
_ROWS_FOR_A_LOOKUP = 50
"""About so many rows can be read in bulk for the cost of following one through a pattern."""


class Joining:
    def __init__(
        self,
        join: Join,
        ties: Sequence[Tie],
        tests: Mapping[Bound, Sequence[Fragment]],
        select: Select,
        expressions: Expressions,
        estimate: Estimate,
    ) -> None:
        """`tests` are the conditions that concern one entity alone."""
        self._join, self._ties, self._tests = join, ties, tests
        self._select, self._expressions, self._estimate = select, expressions, estimate
        self._sizes: dict[Bound, float] = {}

    def is_bulk(self) -> bool:
        """Whether most of every type in the pattern will be needed, so that hashing pays."""
        join = self._join
        if self._tests or join.reaches or not join.connections:
            return False
        sizes = list(map(self._size, join.inputs))
        return min(sizes) >= max(_FEWEST_FOR_BULK, max(sizes) / _ROWS_FOR_A_LOOKUP)

    def has_lead(self) -> bool:
        """Whether there is a condition to start from, and something to follow from there."""
        return bool(self._tests) and len(self._join.inputs) > 1

    def plainly(self) -> None:
        """Leaves the order to PostgreSQL, which can then stop early, or turn `EXISTS` around."""
        select = self._select
        for scan in self._join.inputs:
            select.scan(version_of(scan.entity), self._conditions(scan))
        select.conditions += map(self._equality, self._ties)
        for reach in self._join.reaches:
            select.conditions.append(self._search(reach, None)[0])

    def in_bulk(self) -> None:
        """Over time: merges the versions of each type, and leaves the order to PostgreSQL."""
        select = self._select
        select.times += (self._add(s, self._conditions(s), None).during for s in self._join.inputs)
        select.conditions += map(self._equality, self._ties)
        if len(self._join.connections) > 1:
            # Drops versions that never meet, hop by hop.
            for tie in self._ties:
                times = (self._expressions.sources[each].during for each in (tie.entity, tie.other))
                select.conditions.append(sql("NOT isempty({} * {})", *times))
        select.settle()

    def by_following(self, within: Fragment | None, keeps_order: bool) -> None:
        """`within` is the time of the row around it. Each step narrows the time of the last."""
        select, time = self._select, within
        start = partial(self._start, keeps_order=keeps_order and not self._tests)
        steps = list(itinerary(self._join, self._ties, self._tests, start))
        for step in steps:
            match step:
                case Start():
                    select.times += [time] if time and time is not within else []
                    time = None
                case Reach():
                    arrives, time = self._search(step, time)
                    select.conditions.append(arrives)
                case Step(scan, ties, reach):
                    conditions = [*map(self._equality, ties), *self._conditions(scan)]
                    if reach:
                        arrives, time = self._search(reach, time)
                        conditions.insert(0, arrives)
                    time = self._add(scan, conditions, time).during
        select.times += [time] if time else []
        select.conditions += (self._equality(tie) for tie in self._ties if self._is_loose(tie))
        select.settle()
        if fork := fork_of(steps):
            source = self._expressions.sources[fork]
            select.fork = Fork(source.name, source.conditions)

    def _is_loose(self, tie: Tie) -> bool:
        """Whether no step has taken it, as when both its entities are bound further out."""
        own = {scan.entity for scan in self._join.inputs}
        return tie.entity == tie.other or own.isdisjoint((tie.entity, tie.other))

    def _add(self, scan: Scan, conditions: list[Fragment], within: Fragment | None) -> Source:
        timing = self._select.timing
        source = Source(
            version_of(scan.entity), timing, conditions, within if timing.is_timed else None
        )
        self._select.tables.append(source)
        self._expressions.sources[scan.entity] = source
        return source

    def _search(self, reach: Reach, within: Fragment | None) -> tuple[Fragment, Fragment]:
        """The condition that it comes to the reach's end, and the time in which it does."""
        name, timing = alias("reach_", reach.number), self._select.timing
        within = within if within and timing.is_timed else timing.whole
        found = search(reach, within, timing, self._expressions)
        self._select.tables.append(sql("LATERAL ({}) AS {}", found, name))
        end = version_of(ends_of(reach)[1])
        return sql("{}.entity = {}.entity", end, name), sql("{}.during", name)

    def _equality(self, tie: Tie) -> Fragment:
        column = self._expressions.version_column
        return sql("{} = {}", column(tie.entity, tie.column), column(tie.other, tie.other_column))

    def _conditions(self, scan: Scan) -> list[Fragment]:
        has_type = self._expressions.has_type(
            sql("{}.type_set", version_of(scan.entity)), scan.types
        )
        return [has_type, *self._tests.get(scan.entity, ())]

    def _start(self, scans: Sequence[Scan], keeps_order: bool) -> Scan:
        """From the first, the rows come in order, and a limit can end the work early."""
        if len(scans) == 1:
            return scans[0]
        first, smallest = scans[0], min(scans, key=self._size)
        is_near = self._size(first) <= _ROWS_FOR_A_LOOKUP * self._size(smallest)
        return first if keeps_order and is_near else smallest

    def _size(self, scan: Scan) -> float:
        if scan.entity not in self._sizes:
            alone = Select(self._select.timing)
            alone.scan(version_of(scan.entity), self._conditions(scan))
            self._sizes[scan.entity] = self._estimate(statement(alone.text()))
        return self._sizes[scan.entity]
