"""The SQL of each kind of question. Over history, a statement's last column is `during`.

No one way to join is the fastest for every question, so each is written in all of `FORMS`.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

from tests.benchmarks.querying.layouts import Step


@dataclass(frozen=True)
class Form:
    name: str
    typed: bool = False
    """Checks the types of the ends, so that each can be read as a whole and hashed."""
    ordered: bool = False
    """Follows the links in the order written, by index."""
    coalesced: bool = False
    """Merges an entity's equal versions before the join, so that fewer pieces meet."""
    thorough: bool = False
    """In order, each step reads only the time that is left. Otherwise, links are merged too."""
    late_names: bool = False
    """A search checks an entity as it leaves it, and reads the names at the end."""


FORMS = (
    Form("narrowed, late names", ordered=True, coalesced=True, thorough=True, late_names=True),
    Form("narrowed", ordered=True, coalesced=True, thorough=True),
    Form("ordered, late names", ordered=True, late_names=True),
    Form("typed and all coalesced", typed=True, coalesced=True, thorough=True),
    Form("ordered and coalesced", ordered=True, coalesced=True),
    Form("ordered", ordered=True),
    Form("typed", typed=True),
    Form("typed and coalesced", typed=True, coalesced=True),
    Form("free"),
)


class _Join(NamedTuple):
    clauses: str
    during: str
    is_multirange: bool


class Writer:
    """Steps are keyword arguments: the name is the step's alias in the SQL."""

    def __init__(self, layout, form):
        self._layout, self._form, self._timed = layout, form, layout.instant is None

    def rows(self, outputs, **steps):
        join = self._join(steps)
        if not self._timed:
            return f"SELECT {outputs} {join.clauses}"
        if self._form.coalesced and self._form.ordered:
            return f"SELECT {outputs}, {join.during} AS during {join.clauses}"
        # A link's id settles those of its ends.
        keys = [name for name, step in steps.items() if step.is_link] or steps
        return (
            f"SELECT {outputs}, range_agg({join.during}) AS during {join.clauses}\n"
            f"GROUP BY {', '.join(f'{name}.id' for name in keys)}, {outputs}"
        )

    def rows_without(self, outputs, outer, **steps):
        inner = self._join(steps)
        if not self._timed:
            fence = " OFFSET 0" * self._form.ordered
            return (
                f"SELECT {outputs} FROM ({self._layout.versions(outer, typed=True)}) AS outer_\n"
                f"WHERE NOT EXISTS (SELECT {inner.clauses}{fence})"
            )
        return f"""SELECT {outputs}, outer_.during - found.during
FROM ({self._coalesced(outer)}) AS outer_,
LATERAL (SELECT coalesce(range_agg({inner.during}), '{{}}') AS during {inner.clauses}) AS found
WHERE NOT found.during @> outer_.during"""

    def counts(self, key, **steps):
        if not self._timed:
            return f"SELECT {key} AS key, count(*) AS amount {self._join(steps).clauses} GROUP BY 1"
        return (
            f"SELECT key, amount, range_agg(during) FROM ({self._running_counts(key, steps)})"
            " AS counts GROUP BY key, amount"
        )

    def largest_counts(self, limit, key, **steps):
        if not self._timed:
            return f"{self.counts(key, **steps)} ORDER BY amount DESC, key LIMIT {limit}"
        return _ranking(self._running_counts(key, steps), limit)

    def largest(self, limit, key, amount, step):
        versions = self._layout.versions(step, typed=True)
        outputs = f"{key} AS key, {amount} AS amount"
        if not self._timed:
            return (
                f"SELECT {outputs} FROM ({versions}) AS v ORDER BY amount DESC, key LIMIT {limit}"
            )
        return _ranking(f"SELECT {outputs}, during FROM ({versions}) AS v", limit)

    def reached(self, start, link_type, most=None):
        """The names of the entities that one or more links lead to from the one `start`."""
        if self._form.late_names and self._form.coalesced == self._timed:
            return self._reached_then_named(start, link_type, most)
        # An entity's name is read along with the check that it exists.
        hop = self._join(
            {
                "link": Step(link_type, source="way.id"),
                "next": Step(start.type, "name", id="link.far"),
            },
            after="way",
        )
        length, near = (", way.length + 1", f" AND way.length < {most}") if most else ("", "")
        first = self._layout.versions(start, typed=True)
        first = self._coalesced(start) if hop.is_multirange else first
        time, later = (", during", f", {hop.during}") if self._timed else ("", "")
        return f"""WITH RECURSIVE way (id, name{time}{", length" * bool(most)}) AS (
SELECT id, NULL::text{time}{", 0" * bool(most)} FROM ({first}) AS start
UNION SELECT next.id, next.name{later}{length} {hop.clauses}{near})
SELECT name{", range_agg(during)" * self._timed} FROM way WHERE name IS NOT NULL
GROUP BY id, name"""

    def _reached_then_named(self, start, link_type, most):
        steps = {"stop": Step(start.type, id="way.id"), "link": Step(link_type, source="stop.id")}
        hop = self._join(steps, after="way")
        end = self._join({"last": Step(start.type, "name", id="found.id")}, after="found")
        length, near = ("way.length + 1", f" AND way.length < {most}") if most else ("1", "")
        first = self._coalesced(start) if self._timed else self._layout.versions(start, typed=True)
        timed = (", during", f", {hop.during}", ", range_agg(during) AS during", f", {end.during}")
        time, later, united, last = (text * self._timed for text in timed)
        return f"""WITH RECURSIVE way (id, length{time}) AS (
SELECT id, 0{time} FROM ({first}) AS start
UNION SELECT link.far, {length}{later} {hop.clauses}{near}),
found AS (SELECT id{united} FROM way WHERE length > 0 GROUP BY id)
SELECT last.name{last} {end.clauses}"""

    def _running_counts(self, key, steps):
        """Each piece adds one at its start and takes it away at its end."""
        join = self._join(steps)
        piece = f"unnest({join.during})" if join.is_multirange else join.during
        return f"""SELECT * FROM (
SELECT key, (sum(sum(change)) OVER time)::int AS amount, tstzrange(at, lead(at) OVER time) AS during
FROM (SELECT {key} AS key, {piece} AS piece {join.clauses} OFFSET 0) AS pieces,
LATERAL (VALUES (lower(piece), 1), (upper(piece), -1)) AS changes (at, change)
WHERE at IS NOT NULL GROUP BY key, at HAVING sum(change) <> 0
WINDOW time AS (PARTITION BY key ORDER BY at ROWS UNBOUNDED PRECEDING)) AS steps WHERE amount > 0"""

    def _join(self, steps, after=None):
        form = self._form
        is_multirange = self._timed and form.coalesced
        tables, conditions = [after] if after else [], ["true"]
        during = f"{after}.during" if after else None
        for name, step in steps.items():
            if is_multirange and form.ordered and form.thorough:
                tables.append(f"LATERAL ({self._coalesced(step, within=during)}) AS {name}")
                during = f"{name}.during"
                continue
            if is_multirange and form.ordered:
                versions = self._coalesced(step)
            elif is_multirange and form.thorough and step.is_link:
                both = replace(step, with_ends=True)
                versions = self._coalesced(both, tied=False)
                conditions.append(f"{name}.{'source' if step.source else 'target'} = {step.tie}")
            elif is_multirange and not step.is_link:
                versions = self._coalesced(step, tied=False)
                conditions += [f"{name}.id = {step.id}"] if step.id else []
            else:
                versions = self._layout.versions(step, typed=form.typed)
                versions += " OFFSET 0" * form.ordered
            tables.append(f"LATERAL ({versions}) AS {name}")
            own = f"{name}.during"
            if is_multirange and not (form.ordered or form.thorough) and step.is_link:
                own = f"multirange({own})"
            if self._timed and during:
                # The planner takes `&&` to keep almost no rows, so it is used only in a set order.
                meet = f"({during}) && {own}" if form.ordered else f"NOT isempty({during} * {own})"
                conditions.append(meet)
            during = f"{during} * {own}" if during else own
        clauses = "\nFROM {}\nWHERE {}".format(",\n".join(tables), " AND ".join(conditions))
        return _Join(clauses, during, is_multirange)

    def _coalesced(self, step, tied=True, within=None):
        versions = self._layout.versions(step, typed=not tied, tied=tied)
        columns = ", ".join(step.columns)
        cut, meeting = (f" * {within}", f" WHERE during && {within}") if within else ("", "")
        return (
            f"SELECT {columns}, range_agg(during){cut} AS during FROM ({versions}) AS versions"
            f"{meeting} GROUP BY {columns}"
        )


def _ranking(pieces, limit):
    """The `limit` largest of `pieces (key, amount, during)` at each instant.

    Ranking every piece at every change is quadratic. But in any period, the pieces that last all
    through it set a floor, and only the few that reach the floor can rank. The periods are half
    years, and the last has no end.
    """
    return f"""WITH pieces AS MATERIALIZED ({pieces}),
sorted AS MATERIALIZED (SELECT amount, during FROM pieces ORDER BY amount DESC),
bounds AS (
  SELECT generate_series(min(lower(during)), max(lower(during)), '6 months') AS at FROM pieces),
periods AS (SELECT tstzrange(at, lead(at) OVER (ORDER BY at)) AS period FROM bounds),
floors AS MATERIALIZED (
  SELECT period, coalesce((SELECT amount FROM sorted WHERE during @> period
                           OFFSET {limit - 1} LIMIT 1), -2147483648) AS floor
  FROM periods),
bands AS MATERIALIZED (
  SELECT array_agg(period ORDER BY period) AS periods, array_agg(floor ORDER BY period) AS floors,
         array_agg(lower(period) ORDER BY period) AS starts, min(floor) AS lowest
  FROM floors),
candidates AS MATERIALIZED (
  SELECT key, amount, place, during * periods[place] AS during
  FROM (SELECT key, amount, during, periods, floors, generate_series(
          width_bucket(lower(during), starts),
          width_bucket(coalesce(upper(during), 'infinity'), starts)) AS place
        FROM pieces, bands WHERE amount >= lowest) AS placed
  WHERE amount >= floors[place] AND during && periods[place]),
moments AS (
  SELECT place, at, lead(at) OVER (PARTITION BY place ORDER BY at) AS until
  FROM candidates, LATERAL (VALUES (lower(during)), (upper(during))) AS ends (at)
  GROUP BY place, at),
ranked AS (
  SELECT key, amount, at, until, row_number() OVER (PARTITION BY at ORDER BY amount DESC, key)
  FROM moments JOIN candidates USING (place) WHERE during @> at)
SELECT key, amount, range_agg(tstzrange(at, until)) FROM ranked WHERE row_number <= {limit}
GROUP BY key, amount ORDER BY amount DESC, key"""
