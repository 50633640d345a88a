"""A read as one statement."""

from collections.abc import Collection, Iterator

from compiler.plan.operators import Read, Request
from compiler.plan.terms import Bound
from compiler.sql.catalog import Catalog
from compiler.sql.expressions import Encoding, Expressions, encoding_of, in_order, version_of
from compiler.sql.joins import Estimate
from compiler.sql.relations import Relations
from compiler.sql.selects import Select, clause, named
from compiler.sql.timing import Timing
from compiler.sqltext.fragments import (
    Fragment,
    Statement,
    alias,
    array_parameter,
    joined,
    parameter,
    sql,
    statement,
)

_LARGEST = 2**63 - 1


def generate(
    request: Request, catalog: Catalog, estimate: Estimate = lambda _: 1, shares: int = 1
) -> Iterator[Statement]:
    """It selects `read.outputs`. With a variable axis, `during` and a count of pieces follow.

    A piece is one combination of versions that differ in something that the statement reads.
    Rows of one identity differ in their columns or their sort keys, and never overlap in time.

    Where that divides the work, there are `shares` statements. Each has its own identities.
    """
    read, expressions = request.read, Expressions(catalog)
    timing = Timing(request.axes, request.within or (request.axes.window,))
    is_limited = read.limit is not None or request.most_pieces is not None
    keys = _keys(read, request.keys) if request.keys is not None else {}
    relations = Relations(read.relation, timing, expressions, estimate)
    select = relations.select(
        read.relation,
        {each: sql("{}.entity = ANY({})", version_of(each), keys[each]) for each in keys},
        may_stop_early=is_limited and not read.order,
    )
    if len(keys) > 1:
        entities = joined(", ", (sql("{}.entity", version_of(each)) for each in keys))
        arrays = joined(", ", keys.values())
        select.conditions.append(sql("({}) IN (SELECT * FROM unnest({}))", entities, arrays))
    select.is_split |= any(source.values for source in select.sources)
    columns = [expressions.column(each, read.with_history) for each in read.outputs]
    sort_keys = [in_order(expressions.operand(each.term)) for each in read.order]
    select.is_split |= any(source.is_whole for source in select.sources)
    if request.within and len(select.tables) == 1:
        # To merge every version would cost more than to pick the first few.
        for source in select.sources:
            source.merges = False
    is_merged_last = timing.is_timed and select.is_split and not request.within
    for _ in _divided(request, select, shares):
        text = (_over_time if is_merged_last else _row_by_row)(request, select, columns, sort_keys)
        yield statement(text, is_bulk=relations.is_bulk)


def _divided(request: Request, select: Select, shares: int) -> Iterator[None]:
    """Narrows the select to each share in turn. PostgreSQL cannot divide a chain of lookups."""
    read, fork = request.read, select.fork
    is_plain = not (read.order or request.keys) and read.limit is None
    if not (fork and is_plain and shares > 1):
        yield
        return
    count = parameter(str(shares), "integer")
    for share in range(shares):
        is_own = sql("{}.entity % {} = {}", fork.table, count, parameter(str(share), "integer"))
        fork.conditions.insert(0, is_own)
        yield
        del fork.conditions[0]


def _keys(read: Read, keys: Collection[tuple[int, ...]]) -> dict[Bound, Fragment]:
    arrays = (array_parameter(column, "bigint") for column in zip(*sorted(keys), strict=True))
    return dict(zip(read.outer, arrays, strict=True))


def _encoded(read: Read, columns: list[Fragment]) -> list[Fragment]:
    return [
        sql("coalesce({}::text, 'null')", column) if encoding_of(term) is Encoding.JSON else column
        for term, column in zip(read.outputs, columns, strict=True)
    ]


def _order(
    request: Request, columns: list[Fragment], keys: list[Fragment], *last: Fragment
) -> Fragment:
    read = request.read
    if not request.is_sorted:
        return sql("")
    sortings = [
        sql("{} DESC NULLS LAST", key) if each.descending else key
        for each, key in zip(read.order, keys, strict=True)
    ]
    return clause("ORDER BY", [*sortings, *columns[: len(read.identity)], *last])


def _limit(*counts: int | None) -> Fragment:
    given = [count for count in counts if count is not None]
    return sql(" LIMIT {}", parameter(str(min(*given, _LARGEST)), "bigint")) if given else sql("")


def _row_by_row(
    request: Request, select: Select, columns: list[Fragment], keys: list[Fragment]
) -> Fragment:
    read = request.read
    names = [alias("result_", number) for number in range(len(columns))]
    is_cut = bool(read.order) and (read.limit, request.most_pieces) != (None, None)
    given = columns if is_cut else _encoded(read, columns)
    outputs, times = list(map(named, given, names)), list[Fragment]()
    if select.timing.is_timed:
        outputs += [named(select.during(), sql("result_during")), sql("1 AS pieces")]
        times = [sql("result_during")]
    order, limit = _order(request, columns, keys, *times), _limit(read.limit, request.most_pieces)
    text = sql("{}{}{}", select.text(*outputs), order, limit)
    if not is_cut:
        return text
    # Only the rows that the limit lets through are encoded. A lone subquery keeps its order.
    kept = [*_encoded(read, names), *times, *[sql("pieces")] * len(times)]
    return sql("SELECT {} FROM ({}) AS leading_rows", joined(", ", kept), text)


def _over_time(
    request: Request, select: Select, columns: list[Fragment], keys: list[Fragment]
) -> Fragment:
    """Equal pieces of one binding are made one row."""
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
        _order(request, names, names[len(columns) :], *times),
    )
