"""An excerpt in the form of HASH's subgraph."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from uuid import NAMESPACE_URL, UUID, uuid5

from compiler.ontology.builtin import BUILTIN_SCHEMAS
from compiler.ontology.schemas import split_url
from compiler.stdlib.graph.entity import HASH_ID
from compiler.temporal.axes import Axes, Axis
from compiler.temporal.instants import EARLIEST, FOREVER, Instant, format_timestamp, is_finite
from compiler.temporal.intervals import Interval, clip, coalesce
from compiler.values.json import dump_json
from studio.engine.excerpt import Excerpt
from studio.files import replacing

_NOBODY = str(UUID(int=0))
_Object = dict[str, Any]


def write_hash_subgraph(excerpt: Excerpt, path: Path) -> None:
    document = dump_json(_Subgraph(excerpt).document()).encode()
    with replacing(path) as stream:
        stream.write(document)


class _Subgraph:
    def __init__(self, excerpt: Excerpt) -> None:
        self._excerpt, self._graph = excerpt, excerpt.graph
        self._along = excerpt.graph.rectangles[excerpt.axes.variable or Axis.DECISION]
        self._ids = {entity: entity_id(self._graph.ids[entity]) for entity in excerpt.entities()}
        self._versions = {
            entity: [version for version, _ in excerpt.versions_of(entity)]
            for entity in excerpt.entities()
        }

    def document(self) -> _Object:
        roots = []
        vertices: dict[str, _Object] = defaultdict(dict)
        edges: dict[str, _Object] = defaultdict(lambda: defaultdict(list))
        for entity in self._excerpt.entities():
            own = self._ids[entity]
            for version in self._versions[entity]:
                roots.append({"baseId": own, "revisionId": self._revision(version)})
                inner = self._entity(entity, version)
                vertices[own][self._revision(version)] = {"kind": "entity", "inner": inner}
            for start, version, edge in self._edges(entity):
                edges[self._ids[start]][self._revision(version)].append(edge)
        vocabulary = self._graph.vocabulary
        for schema in (*BUILTIN_SCHEMAS, *vocabulary.ontology.schemas.values()):
            base, number = split_url(schema.url)
            known = Interval(vocabulary.known_from.get(schema.url, EARLIEST), FOREVER)
            metadata = {
                "recordId": {"baseUrl": base, "version": str(number)},
                "temporalVersioning": {"transactionTime": _interval(known)},
                "provenance": {"edition": _edition()},
                "webId": _NOBODY,
            }
            inner = {"schema": schema.document, "metadata": metadata}
            vertices[base][str(number)] = {"kind": schema.document["kind"], "inner": inner}
        axes = _axes(self._excerpt.axes)
        both = {"initial": axes, "resolved": axes}
        return {"roots": roots, "vertices": vertices, "edges": edges, "temporalAxes": both}

    def _revision(self, version: int) -> str:
        return _time(int(self._along.start[version]))

    def _types(self, version: int) -> tuple[str, ...]:
        return self._graph.vocabulary.catalog.type_sets[int(self._graph.type_sets[version])]

    def _entity(self, entity: int, version: int) -> _Object:
        graph, first = self._graph, self._graph.versions.pieces_of(entity)[0]
        decision, transaction = (graph.rectangles[axis] for axis in Axis)
        properties = graph.properties(version)
        content = dump_json([graph.ids[entity], self._types(version), properties])
        metadata = {
            "recordId": {
                "entityId": self._ids[entity],
                "editionId": str(uuid5(NAMESPACE_URL, content)),
            },
            "entityTypeIds": self._types(version),
            "archived": False,
            "temporalVersioning": {
                "decisionTime": _interval(decision.interval(version)),
                "transactionTime": _interval(transaction.interval(version)),
            },
            "provenance": {
                "createdById": _NOBODY,
                "createdAtDecisionTime": _time(decision.interval(first).start),
                "createdAtTransactionTime": _time(transaction.interval(first).start),
                "edition": {**_edition(), **self._sources(entity)},
            },
        }
        inner: _Object = {"properties": properties, "metadata": metadata}
        if graph.is_link[entity]:
            link = inner["linkData"] = {}
            for side, ends in (("left", graph.source), ("right", graph.target)):
                link[f"{side}EntityId"] = self._ids[end := int(ends[entity])]
                if not self._versions[end]:  # it has no vertex to tell its name
                    link[f"{side}EntityProvenance"] = self._sources(end)
        return inner

    def _sources(self, entity: int) -> _Object:
        return {"sources": [{"type": "integration", "location": {"name": self._graph.ids[entity]}}]}

    def _edges(self, entity: int) -> Iterator[tuple[int, int, _Object]]:
        """Each with the entity and the version that it leaves."""
        for version in self._versions[entity]:
            for base, number in map(split_url, self._types(version)):
                endpoint = {"baseId": base, "revisionId": str(number)}
                yield entity, version, _edge("IS_OF_TYPE", False, endpoint)
        if self._graph.is_link[entity]:
            for side, ends in (("LEFT", self._graph.source), ("RIGHT", self._graph.target)):
                yield from self._joins(f"HAS_{side}_ENTITY", False, entity, int(ends[entity]))
                yield from self._joins(f"HAS_{side}_ENTITY", True, int(ends[entity]), entity)

    def _joins(
        self, kind: str, is_reversed: bool, start: int, end: int
    ) -> Iterator[tuple[int, int, _Object]]:
        exists = coalesce(map(self._along.interval, self._versions[end]))
        for version in self._versions[start]:
            for shared in clip((self._along.interval(version),), exists):
                endpoint = {"entityId": self._ids[end], "interval": _interval(shared)}
                yield start, version, _edge(kind, is_reversed, endpoint)


def entity_id(name: str) -> str:
    return name if HASH_ID.fullmatch(name) else f"{_NOBODY}~{uuid5(NAMESPACE_URL, name)}"


def _edge(kind: str, is_reversed: bool, endpoint: _Object) -> _Object:
    return {"kind": kind, "reversed": is_reversed, "rightEndpoint": endpoint}


def _edition() -> _Object:
    return {"createdById": _NOBODY, "actorType": "machine", "origin": {"type": "migration"}}


def _time(instant: Instant) -> str:
    """In HASH a stored interval always has a start."""
    return format_timestamp(max(instant, EARLIEST))


def _bound(kind: str, instant: Instant) -> _Object:
    return {"kind": kind, "limit": _time(instant)} if is_finite(instant) else {"kind": "unbounded"}


def _interval(interval: Interval) -> _Object:
    start = _bound("inclusive", max(interval.start, EARLIEST))
    return {"start": start, "end": _bound("exclusive", interval.end)}


def _axes(axes: Axes) -> _Object:
    variable = axes.variable or Axis.DECISION
    when, pinned = axes.on(variable), axes.on(variable.other)
    assert not isinstance(pinned, Interval)
    if isinstance(when, Interval):
        interval = {"start": _bound("inclusive", when.start), "end": _bound("exclusive", when.end)}
    else:
        interval = dict.fromkeys(("start", "end"), _bound("inclusive", when))
    return {
        "pinned": {"axis": f"{variable.other}Time", "timestamp": _time(pinned)},
        "variable": {"axis": f"{variable}Time", "interval": interval},
    }
