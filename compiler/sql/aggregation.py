"""Groups as SQL. Over time, a total is a running sum of the rows that come and go."""

from compiler.plan.operators import Aggregation
from compiler.plan.terms import Bound, Output
from compiler.sql.expressions import Expressions, in_order, version_of
from compiler.sql.selects import Select, clause, named
from compiler.sql.sources import Source
from compiler.sqltext.fragments import Fragment, alias, joined, sql
from compiler.sqltext.operands import Form, Operand
from compiler.stdlib.graph.aggregates import COUNT, SUM, Aggregate


def add_aggregation(
    aggregation: Aggregation, rows: Select, select: Select, expressions: Expressions
) -> None:
    keys = {_name(output): in_order(expressions.operand(term)) for output, term in aggregation.keys}
    results = {
        _name(output): (aggregate, _counted(aggregate, expressions.operand(term)))
        for output, aggregate, term in aggregation.results
    }
    table = alias("groups_", aggregation.number)
    timing, during = select.timing, sql("{}.during", table)
    entities = {term: output for output, term in aggregation.keys if isinstance(term, Bound)}
    if not timing.is_timed:
        groups = _at_instant(rows, keys, results)
        if keys and not entities:
            # PostgreSQL expects a group for each row of a property. It would sort them all to
            # suit an ORDER BY outside, where it should hash.
            groups = sql("WITH groups AS MATERIALIZED ({})\nTABLE groups", groups)
    elif results:
        groups = _totals(rows, keys, results, aggregation.of_nothing)
    else:
        groups = _distinct(rows, keys)
    select.tables.append(sql("({}) AS {}", groups, table))
    for output in (*dict(aggregation.keys), *(each[0] for each in aggregation.results)):
        expressions.named[output] = sql("{}.{}", table, _name(output))
    for entity, output in entities.items():
        version = version_of(entity)
        is_it = sql("{}.entity = {}", version, expressions.named[output])
        source = Source(version, timing, [is_it], during if timing.is_timed else None)
        select.tables.append(source)
        expressions.sources[entity], during = source, source.during
    select.times, select.is_split = [during], True


_Keys = dict[Fragment, Fragment]
_Results = dict[Fragment, tuple[Aggregate, Fragment | None]]


def _name(output: Output) -> Fragment:
    return alias("value_", output.number)


def _counted(aggregate: Aggregate, given: Operand) -> Fragment | None:
    """With SQL's NULL for null. None if each row simply counts."""
    if aggregate is SUM:
        return given.number()
    if given.form is Form.JSON:
        return sql("nullif({}, 'null')", given.fragment)
    return None if aggregate is COUNT and not given.nullable else in_order(given)


def _positions(keys: _Keys) -> list[Fragment]:
    return [alias("", position + 1) for position in range(len(keys))]


def _at_instant(rows: Select, keys: _Keys, results: _Results) -> Fragment:
    outputs = [named(value, name) for name, value in keys.items()]
    outputs += [
        named(sql(aggregate.sql, value or sql("*")), name)
        for name, (aggregate, value) in results.items()
    ]
    if not outputs:
        return sql("{} LIMIT 1", rows.text())
    return sql("{}{}", rows.text(*outputs), clause("GROUP BY", _positions(keys)))


def _distinct(rows: Select, keys: _Keys) -> Fragment:
    outputs = [named(value, name) for name, value in keys.items()]
    text = rows.text(*outputs, sql("range_agg({}) AS during", rows.during()))
    return sql("{}{} HAVING count(*) > 0", text, clause("GROUP BY", _positions(keys)))


def _totals(rows: Select, keys: _Keys, results: _Results, of_nothing: bool) -> Fragment:
    weights = {
        name: sql(aggregate.weight, value)
        for name, (aggregate, value) in results.items()
        if value and aggregate.weight
    }
    pieces = rows.text(
        *(named(value, name) for name, value in (keys | weights).items()),
        sql("unnest({}) AS piece", rows.during()),
        sql("1 AS rows"),
    )
    if of_nothing:
        nothing = [*[sql("0")] * len(weights), sql("unnest({})", rows.timing.whole), sql("0")]
        pieces = sql("{}\nUNION ALL SELECT {}", pieces, joined(", ", nothing))
    running = [sql("sum(sum(sign * {})) OVER time AS {}", name, name) for name in weights]
    return sql(
        """SELECT {},
  multirange(tstzrange(nullif(since, '-infinity'), nullif(until, 'infinity'))) AS during
FROM (SELECT {}, since, lead(since) OVER time AS until
FROM ({} OFFSET 0) AS pieces, LATERAL (VALUES (coalesce(lower(piece), '-infinity'), 1),
  (coalesce(upper(piece), 'infinity'), -1)) AS change (since, sign)
GROUP BY {} WINDOW time AS ({} ORDER BY since ROWS UNBOUNDED PRECEDING)) AS totals
WHERE {}""",
        joined(", ", [*keys, *(n if n in weights else named(sql("rows"), n) for n in results)]),
        joined(", ", [*keys, *running, sql("sum(sum(sign * rows)) OVER time AS rows")]),
        pieces,
        joined(", ", [*keys, sql("since")]),
        clause("PARTITION BY", list(keys)),
        sql("until IS NOT NULL" if of_nothing else "rows > 0"),
    )
