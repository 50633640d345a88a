"""`value.field` at run time."""

from typing import Any

from compiler.stdlib.graph.entity import FIELDS
from compiler.values.kinds import Entity, StructValue, Value, Wrapped


def read_field(subject: Any, name: str, urls: tuple[str, ...]) -> Value:
    """A stored thing has the field under the first of `urls` that it has, or else it is null."""
    while isinstance(subject, Wrapped):
        subject = subject.value
    if isinstance(subject, StructValue):
        return subject.fields[name]
    found: Value = None
    if isinstance(subject, tuple):
        found = subject[int(name)]
    elif isinstance(subject, Entity) and name in FIELDS:
        found = FIELDS[name].value(subject)
    elif subject is not None:
        stored = subject.properties if isinstance(subject, Entity) else subject
        found = next((stored[url] for url in urls if url in stored), None)
    return found
