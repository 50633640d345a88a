"""The versions of one entity of a pattern, as a subquery that gives only what is asked of it.

Over time it merges the versions that agree on those columns. A company whose revenue changes
each year is then one row to a query that reads its name, and far fewer pieces meet in the joins.
"""

from dataclasses import dataclass, field
from typing import LiteralString

from compiler.sql.timing import Timing, extent
from compiler.sqltext.fragments import Fragment, alias, joined, sql


@dataclass(eq=False)
class Source:
    """PostgreSQL plans it apart from the rest, so it keeps its place in the order of the joins."""

    name: Fragment
    timing: Timing
    conditions: list[Fragment]
    within: Fragment | None = None
    """The time of the row so far. Its own `during` is then that of the longer row."""
    merges: bool = True
    is_whole: bool = field(default=False, init=False)
    """Whether it gives each version as it is stored."""
    values: dict[Fragment, Fragment] = field(default_factory=dict, init=False)
    _columns: dict[LiteralString, None] = field(default_factory=dict, init=False)

    @property
    def during(self) -> Fragment:
        return sql("{}.during", self.name)

    def column(self, name: LiteralString) -> Fragment:
        self._columns[name] = None
        return sql("{}." + name, self.name)

    def value(self, expression: Fragment) -> Fragment:
        """Computes it inside, and gives the name that it has outside."""
        label = self.values.setdefault(expression, alias("value_", len(self.values)))
        return sql("{}.{}", self.name, label)

    def as_stored(self) -> Fragment:
        self.is_whole, self.merges = True, False
        return self.name

    def text(self) -> Fragment:
        keys = dict.fromkeys(("entity", *self._columns))
        columns = [sql("*")] if self.is_whole else list(map(sql, keys))
        columns += (sql("{} AS {}", *each) for each in self.values.items())
        ending = sql("OFFSET 0")
        if self.timing.is_timed:
            own = extent(self.name, self.timing.axes)
            during = sql("multirange({})", own)
            if self.merges:
                positions = (alias("", position + 1) for position in range(len(columns)))
                during, ending = (
                    sql("range_agg({})", own),
                    sql("GROUP BY {}", joined(", ", positions)),
                )
            if within := self.within or self.timing.bounds:
                during = sql("{} * {}", during, within)
            columns.append(sql("{} AS during", during))
        conditions = [*self.conditions, *self.timing.conditions(self.name, self.within)]
        return sql(
            "LATERAL (\n  SELECT {}\n  FROM hashql.versions AS {}\n  WHERE {}\n  {}) AS {}",
            *(joined(", ", columns), self.name, joined("\n    AND ", conditions)),
            *(ending, self.name),
        )
