"""One SELECT, filled in as the operators are visited."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import LiteralString

from compiler.sql import timing
from compiler.sqltext.fragments import Fragment, joined, sql
from compiler.temporal.axes import Axes
from compiler.temporal.intervals import ALWAYS


@dataclass
class Select:
    """With a variable axis, a row holds during what all its `ranges` and `sets` have in common."""

    axes: Axes
    tables: list[Fragment] = field(default_factory=list)
    conditions: list[Fragment] = field(default_factory=list)
    ranges: list[Fragment] = field(default_factory=list)
    sets: list[Fragment] = field(default_factory=list)
    """Multiranges."""

    def scan(self, version: Fragment, *conditions: Fragment) -> None:
        self.tables.append(sql("hashql.versions AS {}", version))
        self.conditions += (*conditions, timing.visible(version, self.axes))
        self.ranges.append(timing.extent(version, self.axes))

    def range(self) -> Fragment:
        """Without regard to the sets."""
        is_open = self.ranges and self.axes.window == ALWAYS
        return joined(" * ", self.ranges if is_open else [timing.window(self.axes), *self.ranges])

    def multirange(self) -> Fragment:
        own = [sql("multirange({})", self.range())] if self.ranges or not self.sets else []
        return joined(" * ", [*own, *self.sets])

    def during(self) -> Fragment:
        """A range if that is enough, since it costs less."""
        return self.multirange() if self.sets else self.range()

    def settle(self) -> None:
        """Drops the rows that never hold."""
        if self.axes.variable and len(self.ranges) + len(self.sets) > 1:
            self.conditions.append(sql("NOT isempty({})", self.during()))

    def text(self, *outputs: Fragment) -> Fragment:
        clauses = [sql("SELECT {}", joined(", ", outputs))]
        if self.tables:
            clauses.append(sql("FROM {}", joined(",\n  ", self.tables)))
        if self.conditions:
            clauses.append(sql("WHERE {}", joined("\n  AND ", self.conditions)))
        return joined("\n", clauses)


def clause(template: LiteralString, members: Sequence[Fragment]) -> Fragment:
    """Such as `GROUP BY`, which cannot be empty."""
    return sql("\n" + template + " {}", joined(", ", members)) if members else sql("")


def named(value: Fragment, name: Fragment) -> Fragment:
    return sql("{} AS {}", value, name)
