"""What can be told of one version by itself."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from compiler.ontology.ontology import Ontology
from compiler.ontology.validation import Validator
from compiler.temporal.instants import FOREVER, Instant, format_instant
from compiler.values.kinds import Json
from compiler.values.numbers import MAX_STORED_DIGITS, digit_count
from studio.errors import Problem
from studio.store.records import VersionRecord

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
    def __init__(self, ontology: Ontology, now: Instant, accepts_history: bool) -> None:
        self._ontology = ontology
        self._validator = Validator(ontology)
        self._now = now
        self._accepts_history = accepts_history

    def problems(self, record: VersionRecord) -> Iterator[Problem]:
        if record.types:
            yield from self._content(record)
        for axis, interval in (("decision", record.decision), ("transaction", record.transaction)):
            if interval and interval.start >= interval.end:
                cause = f"the {axis} interval {interval} is empty: it must end after it starts"
                yield Problem(record.place, cause)
        if history := record.transaction:
            last = history.start if history.end == FOREVER else history.end
            if not self._accepts_history:
                cause = "recorded transaction times need a workspace with no entities yet"
                yield Problem(record.place, cause)
            elif last > self._now:
                cause = f"the transaction time {format_instant(last)} lies in the future"
                yield Problem(record.place, cause)

    def _content(self, record: VersionRecord) -> Iterator[Problem]:
        names = self._ontology.property_names
        types = [self._ontology.entity_types[url] for url in record.types]
        title = types[0].definition.title
        if any(closed.is_link for closed in types) != bool(record.ends):
            cause = (
                "is not a link type, so it can have no" if record.ends else "is a link: it needs a"
            )
            yield Problem(record.place, f"`{title}` {cause} source and target")
        for key, value in record.properties.items():
            slots = [closed.slots[key] for closed in types if key in closed.slots]
            if not slots:
                yield Problem(record.place, f"`{title}` has no property `{names.get(key, key)}`")
            for slot in slots:
                if misfit := self._validator.check(slot, value):
                    yield Problem(record.place, misfit, names[key])
        for closed in types:
            for key in sorted(closed.required - record.properties.keys()):
                yield Problem(record.place, f"`{closed.definition.title}` requires `{names[key]}`")
