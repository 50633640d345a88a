"""One SELECT, filled in as the operators are visited."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import LiteralString, NamedTuple

from compiler.sql.sources import Source
from compiler.sql.timing import Timing
from compiler.sqltext.fragments import Fragment, joined, sql


class Fork(NamedTuple):
    """The table by whose entities the work can be divided, and the conditions that narrow it."""

    table: Fragment
    conditions: list[Fragment]


@dataclass
class Select:
    timing: Timing
    tables: list[Fragment | Source] = field(default_factory=list)
    conditions: list[Fragment] = field(default_factory=list)
    times: list[Fragment] = field(default_factory=list)
    """With a variable axis, a row holds during what these multiranges have in common."""
    is_split: bool = False
    """Whether equal rows of one binding can come at different times."""
    fork: Fork | None = None

    @property
    def sources(self) -> list[Source]:
        return [each for each in self.tables if isinstance(each, Source)]

    def scan(self, version: Fragment, conditions: Sequence[Fragment]) -> None:
        """A plain table, which PostgreSQL may join in any order. Only for pinned axes."""
        self.tables.append(sql("hashql.versions AS {}", version))
        self.conditions += (*conditions, *self.timing.conditions(version))

    def during(self) -> Fragment:
        return joined(" * ", self.times) if self.times else self.timing.whole

    def settle(self) -> None:
        """Drops the rows that never hold."""
        if self.timing.is_timed and len(self.times) > 1:
            self.conditions.append(sql("NOT isempty({})", self.during()))

    def text(self, *outputs: Fragment) -> Fragment:
        """It comes last, since a source gives only what has been asked of it by then."""
        clauses = [sql("SELECT {}", joined(", ", outputs))]
        if self.tables:
            tables = (each.text() if isinstance(each, Source) else each for each in self.tables)
            clauses.append(sql("FROM {}", joined(",\n", tables)))
        if self.conditions:
            clauses.append(sql("WHERE {}", joined("\n  AND ", self.conditions)))
        return joined("\n", clauses)


def clause(template: LiteralString, members: Sequence[Fragment]) -> Fragment:
    """Such as `GROUP BY`, which cannot be empty."""
    return sql("\n" + template + " {}", joined(", ", members)) if members else sql("")


def named(value: Fragment, name: Fragment) -> Fragment:
    return sql("{} AS {}", value, name)
