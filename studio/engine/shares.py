"""A read that is divided between connections, put together again."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest
from operator import itemgetter
from typing import Any

from compiler.plan.operators import Request
from compiler.temporal.axes import Axis
from studio.store.channel import BATCH, Rows


def is_divisible(request: Request) -> bool:
    """Whether no later write can change its rows, so that it needs no snapshot."""
    return request.axes.variable is not Axis.TRANSACTION and not request.read.with_history


def united(request: Request, shares: Sequence[Iterator[Rows]]) -> Iterator[Rows]:
    """The batches that one statement would have given."""
    if len(shares) == 1:
        return shares[0]
    if not request.is_sorted:
        return filter(None, chain.from_iterable(zip_longest(*shares)))
    identity = itemgetter(slice(len(request.read.identity)))
    rows = _limited(request, heapq.merge(*map(chain.from_iterable, shares), key=identity))
    return iter(lambda: list(islice(rows, BATCH)), [])


def _limited(request: Request, rows: Iterator[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    """Each share keeps to the limit alone. Past it, the rows of one may be missing."""
    pieces, is_timed = 0, request.axes.variable
    for row in rows:
        yield row
        pieces += row[-1] if is_timed else 1
        if request.most_pieces is not None and pieces >= request.most_pieces:
            return
