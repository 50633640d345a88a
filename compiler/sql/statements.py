"""A read as one statement."""

from collections.abc import Collection

from compiler.plan.operators import Read, Request
from compiler.sql.catalog import Catalog
from compiler.sql.expressions import Encoding, Expressions, encoding_of, in_order, version_of
from compiler.sql.relations import Relations
from compiler.sql.selects import Select, clause, named
from compiler.sqltext.fragments import (
    Fragment,
    Statement,
    alias,
    array_parameter,
    joined,
    parameter,
    sql,
)


def generate(request: Request, catalog: Catalog) -> Statement:
    """It selects `read.outputs`. With a variable axis, `during` and a count of pieces follow.

    A piece is one combination of versions. Rows of one identity differ in their columns or their
    sort keys, and never overlap in time.
    """
    read, expressions = request.read, Expressions(catalog)
    select = Relations(request.axes, expressions).select(read.relation)
    if request.keys is not None:
        select.conditions.append(_among(read, request.keys))
    columns = [expressions.column(each, read.with_history) for each in read.outputs]
    keys = [in_order(expressions.operand(each.term)) for each in read.order]
    whole = _over_time if request.axes.variable else _at_instant
    return whole(request, select, columns, keys).statement()


def _among(read: Read, keys: Collection[tuple[int, ...]]) -> Fragment:
    entities = joined(", ", (sql("{}.entity", version_of(each)) for each in read.outer))
    arrays = [array_parameter(column, "bigint") for column in zip(*sorted(keys), strict=True)]
    if len(arrays) == 1:
        return sql("{} = ANY({})", entities, *arrays)
    return sql("({}) IN (SELECT * FROM unnest({}))", entities, joined(", ", arrays))


def _encoded(read: Read, columns: list[Fragment]) -> list[Fragment]:
    return [
        sql("coalesce({}::text, 'null')", column) if encoding_of(term) is Encoding.JSON else column
        for term, column in zip(read.outputs, columns, strict=True)
    ]


def _order(read: Read, columns: list[Fragment], keys: list[Fragment], *last: Fragment) -> Fragment:
    sortings = [
        sql("{} DESC NULLS LAST", key) if each.descending else key
        for each, key in zip(read.order, keys, strict=True)
    ]
    return clause("ORDER BY", [*sortings, *columns[: len(read.identity)], *last])


def _limit(*counts: int | None) -> Fragment:
    given = [count for count in counts if count is not None]
    return sql(" LIMIT {}", parameter(str(min(given)), "bigint")) if given else sql("")


def _at_instant(
    request: Request, select: Select, columns: list[Fragment], keys: list[Fragment]
) -> Fragment:
    read = request.read
    names = [alias("result_", number) for number in range(len(columns))]
    rows = select.text(*map(named, _encoded(read, columns), names))
    return sql("{}{}{}", rows, _order(read, columns, keys), _limit(read.limit, request.most_pieces))


def _over_time(
    request: Request, select: Select, columns: list[Fragment], keys: list[Fragment]
) -> Fragment:
    read, values = request.read, [*columns, *keys]
    names = [alias("column_", number) for number in range(len(values))]
    pieces = select.text(*map(named, values, names), named(select.during(), sql("during")))
    if request.most_pieces is not None:
        # Before the columns are built and grouped.
        order = clause("ORDER BY", names[: len(read.identity)])
        pieces = sql("{}{}{}", pieces, order, _limit(request.most_pieces))
    outputs = [*_encoded(read, names[: len(columns)]), sql("range_agg(during), count(*)")]
    times = [sql("range_agg(during)")]
    return sql(
        "SELECT {} FROM ({}) AS pieces{}{}",
        joined(", ", outputs),
        pieces,
        clause("GROUP BY", names) if names else sql(" HAVING count(*) > 0"),
        _order(read, names, names[len(columns) :], *times),
    )
