"""The store, as the compiler and the VM see it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain
from typing import Any

import psycopg

from compiler.ontology.ontology import Ontology
from compiler.pipeline import Compilation
from compiler.plan.operators import Request
from compiler.plan.terms import Stored, outline
from compiler.sql.expressions import Encoding, encoding_of
from compiler.sql.statements import generate
from compiler.sqltext.fragments import Statement
from compiler.sqltext.operands import Form
from compiler.temporal.instants import BEGINNING, Instant
from compiler.temporal.intervals import Interval
from compiler.values.json import load_json, read_json
from compiler.values.kinds import Entity, History
from compiler.vm.host import Batch
from compiler.vm.pieces import THROUGHOUT
from studio.engine.query import Query, compile_with
from studio.engine.shares import is_divisible, united
from studio.engine.threads import CheckIn
from studio.store.channel import BATCH, Channel, Rows
from studio.store.snapshot import Snapshot
from studio.store.vocabulary import Vocabulary

_ENTITIES_KEPT = 16_384
_SMALL_BATCH = 128
"""So that rows are decoded while the server finds the next."""


class TooManyRowsError(Exception):
    pass


class StoreHost:
    """The snapshot is opened when the ontology is first asked for, and serves every read."""

    def __init__(self, open_snapshot: Callable[[], Snapshot], check_in: CheckIn) -> None:
        self._open_snapshot, self.check_in = open_snapshot, check_in
        self.snapshot: Snapshot | None = None
        self.allowance: int | None = None
        """With one, a read that would go past so many more pieces raises `TooManyRowsError`."""

    def opened(self) -> Snapshot:
        self.snapshot = self.snapshot or self._open_snapshot()
        return self.snapshot

    def ontology(self) -> Ontology:
        return self.opened().vocabulary.ontology

    def compile(self, query: Query) -> Compilation:
        """While the snapshot opens, against the last ontology read. Again, if that is outdated."""
        compilation = compile_with(query, lambda: self.opened().likely_ontology(), self.check_in)
        if self.snapshot and self.snapshot.has_misled():
            return compile_with(query, self.ontology, self.check_in)
        return compilation

    def known_from(self, url: str) -> Instant:
        return self.opened().vocabulary.known_from.get(url, BEGINNING)

    def read(self, request: Request) -> Iterator[Batch]:
        snapshot, outputs = self.opened(), request.read.outputs
        vocabulary = snapshot.vocabulary
        entity = lru_cache(_ENTITIES_KEPT)(partial(_entity, vocabulary))

        def decoded(term: Stored, column: Sequence[Any]) -> Sequence[Any]:
            if (encoding := encoding_of(term)) is Encoding.NATIVE:
                return column
            if encoding is Encoding.ENTITY:
                return list(map(entity, column))
            values = _load(f"[{','.join(column)}]")
            is_number = outline(term).form is Form.NUMBER
            return values if is_number else list(map(vocabulary.ontology.with_names, values))

        if self.allowance is not None:
            most = self.allowance + 1
            request = request._replace(most_pieces=min(most, request.most_pieces or most))
        for rows in self._batches(request):
            columns, is_timed = list(zip(*rows, strict=True)), request.axes.variable
            pieces = sum(columns[-1]) if is_timed else len(rows)
            if self.allowance is not None:
                self.allowance -= pieces
                if self.allowance < 0:
                    raise TooManyRowsError
            during = columns[-2] if is_timed else [THROUGHOUT] * len(rows)
            yield Batch(list(map(decoded, outputs, columns)), during, pieces)

    def explain(self, request: Request, is_run: bool) -> tuple[Statement, Mapping[str, Any]]:
        [statement] = self._statements(request, 1)
        return statement, self._plan(statement, is_run)

    def _batches(self, request: Request) -> Iterator[Rows]:
        snapshot, size = self.opened(), BATCH if request.is_sorted else _SMALL_BATCH
        statements = self._statements(request, snapshot.cores if is_divisible(request) else 1)
        if not isinstance(pinned := request.axes.transaction, Interval):
            snapshot.settle(pinned)
            if is_divisible(request) and (replica := snapshot.replica(pinned)):
                [whole] = statements
                return _falling_back(whole, size, replica, snapshot.channel)
        pairs = zip(statements, snapshot.channels(), strict=False)
        return united(request, [channel.batches(each, size) for each, channel in pairs])

    def _statements(self, request: Request, shares: int) -> Iterator[Statement]:
        catalog = self.opened().vocabulary.catalog
        return generate(request, catalog, lambda part: self._plan(part, False)["Plan Rows"], shares)

    def _plan(self, statement: Statement, is_run: bool) -> Mapping[str, Any]:
        text = f"EXPLAIN (ANALYZE {is_run}, FORMAT JSON) {statement.text}"
        [([document],)] = self.opened().channel.fetch(replace(statement, text=text))
        plan: Mapping[str, Any] = document["Plan"]
        return plan


def _falling_back(
    statement: Statement, size: int, replica: Channel, primary: Channel
) -> Iterator[Rows]:
    """A replica may stop, or give up a read that is in the way of its replay."""
    try:
        batches = replica.batches(statement, size)
        first = next(batches, None)
    except psycopg.Error:
        return primary.batches(statement, size)
    return chain([first] if first else [], batches)


def _load(text: str) -> Any:
    try:
        return load_json(text)
    except ValueError:
        return read_json(text)  # a sum or a product with thousands of digits


def _entity(vocabulary: Vocabulary, text: str) -> Entity:
    number, name, type_set, stored, source, target, *history = _load(text)
    labelling_value = stored.get(vocabulary.label_keys.get(type_set))
    return Entity(
        number,
        name,
        vocabulary.catalog.type_sets[type_set],
        vocabulary.type_titles(type_set),
        vocabulary.properties(stored),
        vocabulary.label(name, type_set, source is not None, labelling_value),
        source,
        target,
        History(*history) if history else None,
        text,
    )
