"""Tells HASH's files apart by their shape, and finds the types and entities in them."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum

from compiler.diagnostics.wording import listing, shortened
from compiler.values.json import dump_json, load_json
from compiler.values.kinds import Json
from studio.errors import PROBLEMS_SHOWN, ImportRefusedError, Place, Problem
from studio.formats.json_text import parse_storable_json, syntax_problem

_TYPE_KINDS = ("dataType", "propertyType", "entityType")
_NOT_OF_THE_GRAPH = (
    *("account", "accountGroup", "web", "principal", "action", "policy", "policyActions"),
    *(f"{kind}Embedding" for kind in (*_TYPE_KINDS, "entity")),
)
_SNAPSHOT_VERSION = "0.3.0"
_OWN_ID = re.compile(r'(?:"\$id"|"recordId"\s*:\s*\{[^{}]{0,200}?"entityId")\s*:\s*"([^"]*)"')


class Kind(StrEnum):
    ONTOLOGY = "HASH ontology"
    ENTITIES = "HASH entities"
    SUBGRAPH = "HASH subgraph"
    SNAPSHOT = "HASH snapshot"


@dataclass
class HashFile:
    name: str
    kind: Kind
    types: list[tuple[Place, Json]] = field(default_factory=list)
    entities: list[tuple[Place, Json]] = field(default_factory=list)
    is_one_belief: bool = False
    """Whether it was taken with transaction time pinned."""
    notes: list[str] = field(default_factory=list)


def is_snapshot(first_line: str, whole: Callable[[], str]) -> bool:
    """Its lines come in any order, so the one that says so need not be the first."""
    try:
        first = load_json(first_line)
    except ValueError:
        return False
    if (kind := _at(first, "type")) in ("entity", *_TYPE_KINDS):
        return _at(first, "metadata", "recordId") is not None
    return kind in ("snapshot", *_NOT_OF_THE_GRAPH) and '"blockProtocolModuleVersions"' in whole()


def read_snapshot(name: str, text: str, check_in: Callable[[], None]) -> HashFile:
    found, problems = HashFile(name, Kind.SNAPSHOT), list[Problem]()
    kinds: Counter[str] = Counter()
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip() or len(problems) > PROBLEMS_SHOWN:
            continue
        check_in()
        place = Place(name, number)
        try:
            document = parse_storable_json(line)
        except ValueError as error:
            problems.append(syntax_problem(place, line, error))
            continue
        kinds[kind := str(_at(document, "type"))] += 1
        if kind == "entity":
            found.entities.append((place, document))
        elif kind in _TYPE_KINDS:
            found.types.append((place, _schema(document)))
        elif kind == "snapshot":
            version = _at(document, "blockProtocolModuleVersions", "graph")
            if version != _SNAPSHOT_VERSION:
                cause = f"its version is {shortened(dump_json(version))}, not {_SNAPSHOT_VERSION}"
                problems.append(Problem(place, cause))
        elif kind not in _NOT_OF_THE_GRAPH:
            shown = shortened(dump_json(_at(document, "type")))
            problems.append(Problem(place, f"a snapshot has no lines whose `type` is {shown}"))
    if not (problems or kinds["snapshot"]):
        cause = "no line has the `type` `snapshot`, so this is only a part of a snapshot"
        problems.append(Problem(Place(name), cause))
    if problems:
        raise ImportRefusedError(problems)
    if skipped := [kind for kind in kinds if kind in _NOT_OF_THE_GRAPH]:
        found.notes.append(
            f"Lines of {listing(skipped)} are no part of the graph, and are left out."
        )
    return found


def read_document(name: str, text: str, content: Json) -> HashFile | None:
    """None for JSON that is not HASH's."""
    content = _at(content, "subgraph") or content  # as HASH's API wraps it
    if isinstance(vertices := _at(content, "vertices"), dict) and (
        _at(content, "roots") is not None or _at(content, "edges") is not None
    ):
        found = HashFile(name, Kind.SUBGRAPH)
        axis = _at(content, "temporalAxes", "resolved", "pinned", "axis")
        found.is_one_belief = axis == "transactionTime"
        documents = list(_inner_documents(name, vertices))
    else:
        listed = _at(content, "entities") or content
        documents = listed if isinstance(listed, list) else [listed]
        if not any(_is_entity(each) or _is_type(each) for each in documents):
            return None
        found = HashFile(name, Kind.ENTITIES if any(map(_is_entity, documents)) else Kind.ONTOLOGY)
    lines = _lines_of_ids(text)
    for document in documents:
        is_entity = found.kind is not Kind.ONTOLOGY and not _is_type(document)
        document = document if is_entity else _schema(document)
        own = _at(document, *(("metadata", "recordId", "entityId") if is_entity else ("$id",)))
        place = Place(name, each.popleft() if (each := lines[str(own)]) else None)
        (found.entities if is_entity else found.types).append((place, document))
    return found


def _inner_documents(name: str, vertices: dict[str, Json]) -> Iterator[Json]:
    for base, revisions in vertices.items():
        for vertex in revisions.values() if isinstance(revisions, dict) else [None]:
            if not isinstance(inner := _at(vertex, "inner"), dict):
                cause = f"the vertex `{shortened(base, 120)}` has no `inner` for each revision"
                raise ImportRefusedError([Problem(Place(name), cause)])
            yield inner


def _is_entity(document: Json) -> bool:
    return _at(document, "metadata", "recordId", "entityId") is not None


def _is_type(document: Json) -> bool:
    schema = _at(document, "schema") or document
    kind = str(_at(schema, "kind"))
    return kind in _TYPE_KINDS or (kind.endswith("Type") and _at(schema, "$id") is not None)


def _schema(document: Json) -> Json:
    """Of a stored type. The older dialect keeps `labelProperty` beside the schema."""
    if not isinstance(schema := _at(document, "schema"), dict):
        return document
    metadata = _at(document, "metadata")
    label = _at(metadata, "labelProperty") or _at(metadata, "custom", "labelProperty")
    return {"labelProperty": label, **schema} if label else schema


def _lines_of_ids(text: str) -> dict[str, deque[int]]:
    lines: dict[str, deque[int]] = defaultdict(deque)
    line, reached = 1, 0
    for found in _OWN_ID.finditer(text):
        line, reached = line + text.count("\n", reached, found.start()), found.start()
        lines[found[1]].append(line)
    return lines


def _at(document: Json, *path: str) -> Json:
    for key in path:
        document = document.get(key) if isinstance(document, dict) else None
    return document
