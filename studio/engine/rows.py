"""From the rows of a plan's statement to the rows of its result."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from compiler.plan.operators import Plan
from compiler.plan.terms import Bound
from compiler.temporal.intervals import IntervalSet, coalesce
from compiler.values import Entity, Json, Value, dump_json, load_json, to_json
from compiler.vm.evaluator import row_evaluator
from studio.store.vocabulary import Vocabulary


class Row(NamedTuple):
    value: Value
    during: IntervalSet
    bindings: Sequence[int]
    """The store's numbers of the entities that the pattern bound."""


def assemble(plan: Plan, fetched: Iterable[tuple[Any, ...]], vocabulary: Vocabulary) -> list[Row]:
    assert plan.read
    evaluate = row_evaluator(plan)

    @cache
    def entity(text: str) -> Entity:
        name, type_set, stored, source, target = _as_list(load_json(text))
        labelling_value = stored.get(vocabulary.label_keys.get(type_set))
        label = vocabulary.label(name, type_set, source is not None, labelling_value)
        properties = vocabulary.named_properties(stored)
        return Entity(name, vocabulary.type_titles(type_set), properties, label, source, target)

    decoders = [
        entity if isinstance(column, Bound) else vocabulary.ontology.with_names
        for column in plan.read.columns
    ]
    rows: list[Row] = []
    for bindings, group in groupby(fetched, itemgetter(0)):
        pieces = [
            Row(
                evaluate([decode(one) for decode, one in zip(decoders, columns, strict=True)]),
                during,
                bindings,
            )
            for _, columns, during, _ in group
        ]
        rows += pieces if len(pieces) == 1 else _merge_equal(pieces)
    return rows


def _merge_equal(pieces: list[Row]) -> Iterator[Row]:
    """Different columns can give one value, as in `p.age > 18`. One binding's are then one row."""
    by_value: dict[str, list[Row]] = {}
    for piece in sorted(pieces, key=lambda row: row.during):
        by_value.setdefault(dump_json(to_json(piece.value)), []).append(piece)
    for same in by_value.values():
        yield same[0]._replace(during=coalesce(part for piece in same for part in piece.during))


def _as_list(data: Json) -> list[Any]:
    assert isinstance(data, list)
    return data
