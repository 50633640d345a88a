"""The rows of each read. Those wanted once are streamed; the others are kept, by their keys."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, count, repeat

import numpy as np

from compiler.plan.mir import Fetch, Instruction
from compiler.plan.operators import Aggregation, Read, Request, spine
from compiler.plan.terms import outline
from compiler.sqltext.operands import Form
from compiler.stdlib.graph.temporal import explicit_axes
from compiler.temporal.axes import Axes, Axis
from compiler.temporal.intervals import ALWAYS, Interval, IntervalSet, clip, coalesce, subtract
from compiler.vm.budget import Budget
from compiler.vm.code import Stream
from compiler.vm.host import Batch, Host
from compiler.vm.lookahead import Key, Lookahead
from compiler.vm.pieces import Demand, Holdings, Row, Scope
from compiler.vm.profile import Profile
from compiler.vm.projections import Projection, rows_of

_MOST_KEPT = 100_000
_MANY_TIMES = 8
"""A read that `at` has taken to so many times is made once more, for the whole axis."""
_ROUNDS = (512, 512, 4096)
"""The pieces that a ranking asks for in turn, for a small limit. After that it reads all."""
_MOST_STRETCHES = 16
_NOTHING = Holdings([])


@dataclass
class _Table:
    buckets: dict[Key, Holdings] = field(default_factory=dict)
    size: int = 0


class Reads:
    """A row's value is the tuple of its columns, unless the stream has a projection."""

    def __init__(
        self, host: Host, budget: Budget, lookahead: Lookahead | None, profile: Profile | None
    ) -> None:
        self._host, self._budget, self._lookahead, self._profile = host, budget, lookahead, profile
        self._tables: dict[Instruction, dict[Axes, _Table]] = defaultdict(dict)
        self.truncated = False

    def rows(self, stream: Stream, fetch: Fetch, scope: Scope) -> Iterable[Row]:
        read, axes, tables = fetch.read, scope.axes, self._tables[stream.instruction]
        if fetch.query.has_axes and (own := explicit_axes(stream.operands[-1], axes.now)):
            # Each version is an element, the same at every instant of the run.
            versions = zip(count(), self._bucket(stream, read, own).rows)
            return (Row(row.value, scope.during, row.entities, place) for place, row in versions)
        is_whole = not axes.variable or (not scope.moment and scope.during == (axes.window,))
        if scope.is_once and is_whole and not (tables or read.outer):
            tables[axes] = _Table()
            if scope.demand and axes.variable and read.order and not read.is_grouped:
                return self._in_rounds(stream, Request(read, axes), scope.demand)
            if scope.is_kept and not (read.order or read.is_grouped) and read.limit is None:
                return self._sorted_here(stream, Request(read, axes, is_sorted=False))
            return self._streamed(stream, Request(read, axes, None, scope.most_pieces))
        if len(tables) >= _MANY_TIMES and not axes.variable and _can_follow_time(read):
            first = next(iter(tables))
            axis = Axis.DECISION if first.transaction == axes.transaction else Axis.TRANSACTION
            instant = axes.on(axis)
            assert not isinstance(instant, Interval)
            return self._bucket(stream, read, axes.moved([(axis, ALWAYS)])).at(instant)
        return self._bucket(stream, read, axes).within(scope)

    def _streamed(self, stream: Stream, request: Request) -> Iterable[Row]:
        if request.most_pieces is None or not request.axes.variable:
            batches = self._batches(stream, request)
            return chain.from_iterable(_rows(stream, request.read, batch) for batch in batches)
        whole = list(self._batches(stream, request))
        rows = [row for batch in whole for row in _rows(stream, request.read, batch)]
        if sum(batch.pieces for batch in whole) < request.most_pieces:
            return rows
        # The last binding may lack some of its pieces, and would show a wrong `during`.
        self.truncated = True
        return [row for row in rows if row.identity != rows[-1].identity]

    def _sorted_here(self, stream: Stream, request: Request) -> Iterable[Row]:
        """PostgreSQL would send nothing until it had sorted all, and the VM would wait idle."""
        rows, keys = list[Row](), []
        for batch in self._batches(stream, request):
            rows += _rows(stream, request.read, batch)
            columns = [*batch.columns[: len(request.read.identity)]]
            if request.axes.variable:
                columns.append([during[0].start for during in batch.during])
            keys.append(np.array(columns, np.int64))
        if len(rows) < 2:
            return rows
        return map(rows.__getitem__, np.lexsort(np.hstack(keys)[::-1]).tolist())

    def _in_rounds(self, stream: Stream, request: Request, demand: Demand) -> Iterator[Row]:
        """A ranking's first rows fill most of the time. Each round reads on for the time left."""
        given: dict[Hashable, IntervalSet] = {}
        for size in (*(max(each, each * demand.count // 16) for each in _ROUNDS), None):
            unmet, taken = demand.unmet(), 0
            if len(unmet) > _MOST_STRETCHES:
                unmet = (Interval(unmet[0].start, unmet[-1].end),)
            pieces: dict[Hashable, list[Interval]] = defaultdict(list)
            for batch in self._batches(stream, request._replace(most_pieces=size, within=unmet)):
                taken += batch.pieces
                for row in _rows(stream, request.read, batch):
                    # Rows of one identity never overlap, so its time tells which were given.
                    during, earlier = clip(row.during, unmet), given.get(row.identity)
                    if during := subtract(during, earlier) if during and earlier else during:
                        pieces[row.identity] += during
                        yield row.having(row.value, during)
            if size is None or taken < size:
                return
            given |= {key: coalesce([*given.get(key, ()), *own]) for key, own in pieces.items()}

    def _bucket(self, stream: Stream, read: Read, axes: Axes) -> Holdings:
        tables, key = self._tables[stream.instruction], tuple(stream.operands[: len(read.outer)])
        if None in key:
            return _NOTHING
        if not (table := tables.get(axes)):
            table = tables[axes] = _Table()
        if key not in table.buckets:
            keys = {key}
            # With a time of its own for each row, the other keys would never be asked for.
            if key and self._lookahead and (table.buckets or len(tables) <= _MANY_TIMES):
                keys, is_recent = self._lookahead.guess(key)
                if is_recent and table.size > _MOST_KEPT:
                    table = tables[axes] = _Table()
            self._load(stream, read, axes, table, keys.difference(table.buckets))
        bucket = table.buckets[key]
        self._budget.spend(1 + len(bucket.rows) // 16)
        return bucket

    def _load(self, stream: Stream, read: Read, axes: Axes, table: _Table, keys: set[Key]) -> None:
        found: dict[Key, list[Row]] = defaultdict(list)
        first = len(read.identity) - len(read.outer)
        for batch in self._batches(stream, Request(read, axes, keys if read.outer else None)):
            owners = rows_of(batch.columns[first : len(read.identity)], len(batch.during))
            for key, row in zip(owners, _rows(stream, read, batch), strict=True):
                found[key].append(row)
            table.size += len(batch.during)
        table.buckets |= {key: Holdings(found[key]) if key in found else _NOTHING for key in keys}
        table.size += len(keys)

    def _batches(self, stream: Stream, request: Request) -> Iterator[Batch]:
        batches = self._host.read(request)
        if profile := self._profile:
            profile.requests.setdefault(stream.instruction, request)
            batches = profile.reads[stream.instruction].watch(batches, lambda b: len(b.during))
        for batch in batches:
            self._budget.extend(len(batch.during))
            if self._lookahead:
                self._lookahead.announce([batch.columns[n] for n in _entities(request.read)])
            yield batch


def _entities(read: Read) -> list[int]:
    return [place for place, term in enumerate(read.identity) if outline(term).form is Form.ENTITY]


def _can_follow_time(read: Read) -> bool:
    groupings = (each for each in spine(read.relation) if isinstance(each, Aggregation))
    totals = (aggregate.weight for each in groupings for _, aggregate, _ in each.results)
    return read.limit is None and all(totals)


def _rows(stream: Stream, read: Read, batch: Batch) -> Iterator[Row]:
    size, outputs = len(batch.during), read.outputs
    columns = [batch.columns[outputs.index(term)] for term in read.columns]
    body = stream.body
    values = body.values(columns, size) if isinstance(body, Projection) else rows_of(columns, size)
    entities = identities = list(rows_of(batch.columns[: len(read.identity)], size))
    if not read.is_grouped:
        return map(Row, values, batch.during, entities, identities)
    entities = list(rows_of([batch.columns[place] for place in _entities(read)], size))
    return map(Row, values, batch.during, entities, identities, repeat(None))
