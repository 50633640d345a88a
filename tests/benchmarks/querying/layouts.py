"""How SQL reads the versions of a step from our tables, and from HASH's.

Either gives the columns `id`, `during`, a link's far end as `far`, and the properties asked for.
"""

import json
from dataclasses import dataclass, field

from tests.benchmarks.querying.hash_layout import WEB
from tests.benchmarks.querying.register import NUMBERS
from tests.support.ontologies import base, url


@dataclass(frozen=True)
class Step:
    """An entity or a link of a pattern. At most one of `id`, `source` and `target` ties it."""

    type: str
    properties: str = ""
    id: str | None = None
    source: str | None = None
    target: str | None = None
    with_ends: bool = False
    """For a link that is found by its id: also gives the columns `source` and `target`."""
    equal: dict = field(default_factory=dict)
    between: dict = field(default_factory=dict)

    @property
    def tie(self):
        return self.id or self.source or self.target

    @property
    def is_link(self):
        return bool(self.source or self.target)

    @property
    def columns(self):
        ends = ["far"] * self.is_link + ["source", "target"] * self.with_ends
        return ["id", *ends, *self.properties.split()]


class Layout:
    def __init__(self, instant):
        """`instant` is a decision time, or None for all of history."""
        self.instant = instant

    def versions(self, step, *, typed, tied=True):
        """`typed` also checks a type that the ontology implies, which can help the planner.

        Without `tied` it gives every version of the type.
        """
        tables, conditions, columns = self._read(step, typed or not step.id)
        conditions.append("version.transaction_time @> now()")
        if self.instant:
            conditions.append(f"version.decision_time @> timestamptz '{self.instant}Z'")
        near = columns.pop("near")
        if step.tie and tied:
            conditions.append(f"{near} = {step.tie}")
        for name, (least, most) in step.between.items():
            conditions.append(f"{self._property(name)} BETWEEN {least} AND {most}")
        columns |= {name: self._property(name) for name in step.properties.split()}
        columns["during"] = "version.decision_time"
        outputs = ", ".join(f"{column} AS {name}" for name, column in columns.items())
        return f"SELECT {outputs} FROM {' '.join(tables)} WHERE {' AND '.join(conditions)}"

    def _property(self, name):
        key = self._key(name)
        return f"(properties -> '{key}')::int" if name in NUMBERS else f"(properties ->> '{key}')"


class OurLayout(Layout):
    schema = "hashql"

    def __init__(self, instant, connection):
        super().__init__(instant)
        self._type_sets = dict(connection.execute("SELECT types[1], id FROM hashql.type_sets"))
        self._keys = dict(connection.execute("SELECT url, id::text FROM hashql.property_keys"))

    def _key(self, name):
        return self._keys[base(name)]

    def _read(self, step, typed):
        conditions = [f"type_set = {self._type_sets[url(step.type)]}"] * typed
        if step.equal:
            wanted = {self._key(name): value for name, value in step.equal.items()}
            conditions.append(f"properties @> '{json.dumps(wanted)}'")
        columns = {"id": "version.entity", "near": "version.entity"}
        if step.is_link:
            ends = ("version.source", "version.target")
            columns["near"], columns["far"] = ends if step.source else reversed(ends)
        if step.with_ends:
            columns |= {"source": "version.source", "target": "version.target"}
        return ["hashql.versions AS version"], conditions, columns


class HashLayout(Layout):
    """It knows that there is one web and that nothing is archived, which spares it some work."""

    schema = "hash"

    def _key(self, name):
        return base(name)

    def _read(self, step, typed):
        columns = {"id": "version.entity_uuid", "near": "version.entity_uuid"}
        tables = ["hash.entity_temporal_metadata AS version"]
        conditions = [f"version.web_id = {WEB}", "version.draft_id IS NULL"]
        conditions += [f"{self._property(name)} = '{value}'" for name, value in step.equal.items()]
        if typed:
            tables.append("JOIN hash.entity_is_of_type USING (entity_edition_id)")
            conditions.append(f"entity_type_ontology_id = md5('{url(step.type)}')::uuid")
        if step.properties or step.equal or step.between:
            tables.append("JOIN hash.entity_editions USING (entity_edition_id)")
        if step.is_link:
            near, far = ("left", "right") if step.source else ("right", "left")
            tables.append(_edge("near", near, "incoming", link_is="target"))
            tables.append(_edge("far", far, "outgoing", link_is="source"))
            columns |= {"near": "near.source_entity_uuid", "far": "far.target_entity_uuid"}
        if step.with_ends:
            for name, side in (("source", "left"), ("target", "right")):
                tables.append(_edge(name, side, "outgoing", link_is="source"))
                columns[name] = f"{name}.target_entity_uuid"
        return tables, conditions, columns


def _edge(name, side, direction, link_is):
    """Both edges of a hop are read from their source, which the unique index alone answers."""
    return (
        f"JOIN hash.entity_edge AS {name} ON {name}.{link_is}_entity_uuid = version.entity_uuid"
        f" AND {name}.source_web_id = {WEB} AND {name}.kind = 'has-{side}-entity'"
        f" AND {name}.direction = '{direction}'"
    )
