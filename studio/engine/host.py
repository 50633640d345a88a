"""The store, as the compiler and the VM see it from their own thread."""

from collections.abc import Awaitable, Callable
from functools import cache, partial
from typing import Any

from compiler.ontology.ontology import Ontology
from compiler.plan.operators import Read
from compiler.plan.terms import Bound
from compiler.sql.statements import generate
from compiler.temporal.axes import Axes
from compiler.values.json import load_json
from compiler.values.kinds import Entity, History, Value
from compiler.vm.reads import ReadRow
from studio.engine.bridge import Bridge
from studio.store.snapshot import Snapshot
from studio.store.vocabulary import Vocabulary


class StoreHost:
    """The snapshot is opened when the ontology is first asked for, and serves every read."""

    def __init__(self, bridge: Bridge, open_snapshot: Callable[[], Awaitable[Snapshot]]) -> None:
        self._bridge, self._open_snapshot = bridge, open_snapshot
        self.check_in = bridge.check_in
        self.snapshot: Snapshot | None = None

    def _opened(self) -> Snapshot:
        self.snapshot = self.snapshot or self._bridge.wait_for(self._open_snapshot)
        return self.snapshot

    def ontology(self) -> Ontology:
        return self._opened().vocabulary.ontology

    def fetch(self, read: Read, axes: Axes, limit: int | None) -> tuple[list[ReadRow], bool]:
        snapshot = self._opened()
        vocabulary, one_more = snapshot.vocabulary, None if limit is None else limit + 1
        statement = generate(read, axes, vocabulary.catalog, one_more)
        fetched = self._bridge.wait_for(partial(snapshot.fetch, statement))
        truncated = sum(pieces for *_, pieces in fetched) == one_more
        if truncated:
            # The last binding may lack some of its pieces, and would show a wrong `during`.
            cut = fetched[-1][0]
            while fetched and fetched[-1][0] == cut:
                fetched.pop()
        entity = cache(partial(_entity, vocabulary))
        decoders: list[Callable[[Any], Value]] = [
            entity if isinstance(column, Bound) else vocabulary.ontology.with_names
            for column in read.columns
        ]
        rows = [
            ReadRow(
                tuple(bindings),
                [decode(column) for decode, column in zip(decoders, columns, strict=True)],
                during,
            )
            for bindings, columns, during, _ in fetched
        ]
        return rows, truncated


def _entity(vocabulary: Vocabulary, text: str) -> Entity:
    members: Any = load_json(text)
    number, name, type_set, stored, source, target, *history = members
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
    )
