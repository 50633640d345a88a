"""The links of chosen entities, whether or not a query has found them."""

from collections.abc import Collection

import numpy as np

from compiler.sql import timing
from compiler.sqltext.fragments import parameter, sql, statement
from compiler.temporal.axes import Axes
from compiler.vm.pieces import Row
from studio.engine.subgraph import number_list
from studio.store.snapshot import Snapshot

_LINKS = """
    SELECT link.entity, range_agg({} * {} * {} * {}) AS during
    FROM hashql.versions AS link
    JOIN hashql.versions AS source ON source.entity = link.source AND {}
    JOIN hashql.versions AS target ON target.entity = link.target AND {}
    WHERE (link.source = ANY({}) OR link.target = ANY({})) AND {}
    GROUP BY link.entity ORDER BY link.entity LIMIT {}"""


def links_around(snapshot: Snapshot, axes: Axes, numbers: Collection[int], most: int) -> list[Row]:
    """A row for each link, which holds while both its ends exist."""
    link, source, target = tables = sql("link"), sql("source"), sql("target")
    chosen = number_list(np.fromiter(numbers, np.int64))
    query = sql(
        _LINKS,
        *(timing.extent(table, axes) for table in tables),
        timing.window(axes),
        timing.visible(source, axes),
        timing.visible(target, axes),
        chosen,
        chosen,
        timing.visible(link, axes),
        parameter(str(most), "bigint"),
    )
    found = snapshot.channel.fetch(statement(query))
    return [Row(None, during, (number,)) for number, during in found]
