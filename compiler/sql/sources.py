"""The versions of one entity of a pattern, as a subquery that gives only what is asked of it.

Over time it merges the versions that agree on those columns. A company whose revenue changes
each year is then one row to a query that reads its name, and far fewer pieces meet in the joins.
"""

from dataclasses import dataclass, field
from typing import LiteralString

from compiler.sql.timing import Timing, extent
from compiler.sqltext.fragments import Fragment, alias, joined, sql

_ENDS: tuple[LiteralString, ...] = ("source", "target")
_CONTENT = sql("type_set, decision_time, transaction_time, properties")


@dataclass(eq=False)
class Source:
    """PostgreSQL plans it apart from the rest, so it keeps its place in the order of the joins."""

    name: Fragment
    timing: Timing
    conditions: list[Fragment]
    within: Fragment | None = None
    """The time of the row so far. Its own `during` is then that of the longer row."""
    is_hashed: bool = False
    """Whether it is read whole, to be joined by hashing."""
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
        self.is_whole = True
        return self.name

    def text(self) -> Fragment:
        columns, ending = self._selected(), sql("OFFSET 0")
        if self.timing.is_timed:
            own = extent(self.name, self.timing.axes)
            during = sql("multirange({})" if self.is_whole else "range_agg({})", own)
            if not self.is_whole:
                positions = (alias("", position + 1) for position in range(len(columns)))
                ending = sql("GROUP BY {}", joined(", ", positions))
            if within := self.within or self.timing.bounds:
                during = sql("{} * {}", during, within)
            columns.append(sql("{} AS during", during))
        conditions = [*self.conditions, *self.timing.conditions(self.name, self.within)]
        return sql(
            "LATERAL (\n  SELECT {}\n  FROM hashql.versions AS {}\n  WHERE {}\n  {}) AS {}",
            *(joined(", ", columns), self.name, joined("\n    AND ", conditions)),
            *(ending, self.name),
        )

    def _selected(self) -> list[Fragment]:
        # PostgreSQL takes a link to lead to an entity of any type, and so expects too few rows
        # of each join. A sum has no statistics, so it expects enough of them to choose hashing.
        keys = dict.fromkeys(("entity", *self._columns, *(_ENDS if self.is_whole else ())))
        columns = [sql(key + " + 0 AS " + key if self.is_hashed else key) for key in keys]
        columns += [_CONTENT] if self.is_whole else []
        return [*columns, *(sql("{} AS {}", *each) for each in self.values.items())]
