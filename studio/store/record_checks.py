"""What can be told of each version by itself."""

import operator
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import compress, count, islice, repeat
from typing import TypeAlias, cast

from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import Shape
from compiler.ontology.validation import Validator
from compiler.temporal.instants import BEGINNING, FOREVER, Instant, format_instant
from compiler.temporal.intervals import Interval
from compiler.values.kinds import Json
from compiler.values.numbers import MAX_STORED_DIGITS, digit_count
from studio.errors import PROBLEMS_SHOWN, Problem
from studio.store.records import ABSENT, Batch, Cell, picked, rows_by

_Fault: TypeAlias = tuple[int, str, str | None]
"""A row, a cause and a column."""
_MOST = PROBLEMS_SHOWN + 1
MOST_DEPTH = 64
_NO_CHARACTER = re.compile("[\0\ud800-\udfff]")


def unstorable(value: Json, depth: int = 0) -> str | None:
    """Why PostgreSQL could not hold it, or give it back."""
    if depth > MOST_DEPTH:
        return f"it is nested more than {MOST_DEPTH} deep"
    if isinstance(value, str):
        found = _NO_CHARACTER.search(value)
        name = found and ("NUL" if found[0] == "\0" else f"U+{ord(found[0]):X}")
        return name and f"it holds the character {name}, which cannot be stored"
    if isinstance(value, Mapping | Sequence):
        parts = [*value, *value.values()] if isinstance(value, Mapping) else value
        return next(filter(None, (unstorable(each, depth + 1) for each in parts)), None)
    if isinstance(value, int | Decimal) and digit_count(value) > MAX_STORED_DIGITS:
        return f"a stored number can have at most {MAX_STORED_DIGITS:,} digits"
    return None


class RecordChecks:
    """Of each column it tells the first few rows that are wrong."""

    def __init__(self, ontology: Ontology, now: Instant) -> None:
        self._ontology = ontology
        self._validator = Validator(ontology)
        self._now = now

    def problems(self, batch: Batch) -> list[Problem]:
        found = list(self._times(batch))
        for types, rows in rows_by(batch.types).items():
            found += self._content(batch, types, rows) if types else ()
        return [Problem(batch.place(row), cause, column) for row, cause, column in found]

    def _times(self, batch: Batch) -> Iterator[_Fault]:
        for axis, bounds in (("decision", batch.decision), ("transaction", batch.transaction)):
            for row in _where(map(operator.ge, *bounds)):
                interval = Interval(bounds.starts[row], bounds.ends[row])
                yield (
                    row,
                    f"the {axis} interval {interval} is empty: it must end after it starts",
                    None,
                )
        starts, ends = batch.transaction
        if max({*starts, *ends} - {FOREVER}, default=BEGINNING) <= self._now:
            return
        lasts = [start if end == FOREVER else end for start, end in zip(starts, ends, strict=True)]
        for row in _where(map(self._now.__lt__, lasts)):
            yield row, f"the transaction time {format_instant(lasts[row])} lies in the future", None

    def _content(
        self, batch: Batch, urls: tuple[str, ...], rows: Sequence[int]
    ) -> Iterator[_Fault]:
        names = self._ontology.property_names
        types = [self._ontology.entity_types[url] for url in urls]
        title, is_link = types[0].definition.title, any(closed.is_link for closed in types)
        sources = picked(batch.sources, rows)
        for place in _where(map(operator.not_, sources) if is_link else sources)[:1]:
            cause = "is a link: it needs a" if is_link else "is not a link type, so it can have no"
            yield rows[place], f"`{title}` {cause} source and target", None
        for key, column in batch.properties.items():
            values = picked(column, rows)
            slots = [closed.slots[key] for closed in types if key in closed.slots]
            for place in [] if slots else _where(each is not ABSENT for each in values)[:1]:
                yield rows[place], f"`{title}` has no property `{names.get(key, key)}`", None
            for slot in slots:
                yield from (
                    (rows[n], cause, names[key]) for n, cause in self._misfits(slot, values)
                )
        for closed in types:
            for key in sorted(closed.required):
                values = (
                    picked(batch.properties[key], rows) if key in batch.properties else [ABSENT]
                )
                for place in _where(map(operator.is_, values, repeat(ABSENT)))[:1]:
                    yield rows[place], f"`{closed.definition.title}` requires `{names[key]}`", None

    def _misfits(self, slot: Shape, values: Sequence[Cell]) -> Iterator[tuple[int, str]]:
        present = cast(list[Json], [each for each in values if each is not ABSENT])
        if not self._validator.accepts_all(slot, present):
            causes = (each is not ABSENT and self._validator.check(slot, each) for each in values)
            yield from islice(((n, cause) for n, cause in enumerate(causes) if cause), _MOST)


def _where(truths: Iterable[object]) -> list[int]:
    return list(islice(compress(count(), truths), _MOST))
