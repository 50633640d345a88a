"""`value.field` at run time."""

from typing import Any

from compiler.stdlib.graph.entity import FIELDS
from compiler.stdlib.run import Run
from compiler.types.graph import PropertiesOf
from compiler.values.kinds import Entity, Properties, StructValue, Value, Wrapped


def read_field(subject: Any, name: str, urls: tuple[str, ...]) -> Value:
    """A stored thing has the field under the first of `urls` that it has, or else it is null."""
    while isinstance(subject, Wrapped):
        subject = subject.value
    if isinstance(subject, StructValue):
        return subject.fields.get(name)
    found: Value = None
    if isinstance(subject, tuple):
        found = subject[int(name)]
    elif isinstance(subject, Entity) and name in FIELDS:
        found = FIELDS[name].value(subject)
    elif subject is not None:
        stored = subject.properties if isinstance(subject, Entity) else subject
        found = next((stored[url] for url in urls if url in stored), None)
    return found


def named_fields(run: Run, subject: Entity | Properties) -> dict[str, Value]:
    """An entity has null for each property that its types allow and it lacks."""
    if isinstance(subject, Properties):
        return dict(subject.by_name())
    allowed = (
        name
        for url in subject.type_urls
        for name in PropertiesOf(frozenset([url]), run.ontology).names()
    )
    found = dict.fromkeys(allowed) | subject.properties.by_name()
    return {name: value for name, value in found.items() if name not in FIELDS}
