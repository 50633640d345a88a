"""A subgraph as GraphML.

A link is an edge. A link that is an end of another link is a node, joined to its own two ends.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np

from compiler.diagnostics.wording import printable
from compiler.temporal.instants import Instant
from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Json
from studio.engine.result import Result
from studio.files import replacing
from studio.formats.rows_json import during_as_json

_RESERVED = frozenset({"id", "key", "source", "target", "label", "type", "kind", "during"})
"""Names that we or common readers give a meaning. A property of such a name gets a prefix."""
_NOT_IN_XML = {
    code: printable(chr(code)) for code in range(0x20) if chr(code) not in "\t\n\r"
} | dict.fromkeys((0xFFFE, 0xFFFF), "\ufffd")


class _Item(NamedTuple):
    tag: str
    attributes: Mapping[str, str]
    data: Mapping[str, Json]


def write_graphml(result: Result, path: Path, instant: Instant | None = None) -> None:
    """Writes what is present at `instant`, or with None all of the interval."""
    items = sorted(_items(result, instant), key=lambda item: item.tag == "edge")
    values: dict[tuple[str, str], list[Json]] = defaultdict(list)
    for item in items:
        for name, value in item.data.items():
            values[item.tag, name].append(value)

    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    keys = {key: f"d{number}" for number, key in enumerate(values)}
    for (tag, name), key in keys.items():
        declared = {"attr.name": _xml(name), "attr.type": _attribute_type(values[tag, name])}
        SubElement(root, "key", {"id": key, "for": tag, **declared})
    graph = SubElement(root, "graph", edgedefault="directed")
    for item in items:
        element = SubElement(graph, item.tag, {k: _xml(v) for k, v in item.attributes.items()})
        for name, value in item.data.items():
            text = value if isinstance(value, str) else dump_json(to_json(value))
            SubElement(element, "data", key=keys[item.tag, name]).text = _xml(text)
    indent(root)
    with replacing(path) as stream:
        ElementTree(root).write(stream, encoding="utf-8", xml_declaration=True)


def _items(result: Result, instant: Instant | None) -> Iterator[_Item]:
    graph = result.subgraph
    present, versions = graph.at(instant)
    junctions = graph.junctions(present)
    taken = set(graph.ids)
    for entity in np.flatnonzero(present).tolist():
        own, version = graph.ids[entity], int(versions[entity])
        data: dict[str, Json] = {
            "kind": "link" if graph.is_link[entity] else "entity",
            "label": graph.label(entity, version),
            "type": ", ".join(graph.type_titles(version)),
        }
        during = {}
        if result.axes.variable and instant is None:
            during["during"] = dump_json(during_as_json(graph.presence.intervals_of(entity)))
        data |= during
        properties = graph.properties(version)
        for name, value in properties.items():
            if value is not None:
                data[_unused(f"property_{name}", properties) if name in _RESERVED else name] = value
        if not graph.is_link[entity]:
            yield _Item("node", {"id": own}, data)
            continue
        source, target = graph.ids[graph.source[entity]], graph.ids[graph.target[entity]]
        if not junctions[entity]:
            yield _Item("edge", {"id": own, "source": source, "target": target}, data)
            continue
        yield _Item("node", {"id": own}, data)
        for side, start, end in (("source", source, own), ("target", own, target)):
            attributes = {"id": _unused(f"{own}/{side}", taken), "source": start, "target": end}
            yield _Item("edge", attributes, {"kind": side, "type": data["type"], **during})


def _unused(name: str, taken: Iterable[str]) -> str:
    while name in taken:
        name += "_"
    return name


def _attribute_type(values: list[Json]) -> str:
    """The narrowest type that holds every value exactly."""
    if all(isinstance(value, bool) for value in values):
        return "boolean"
    numbers = [
        value
        for value in values
        if isinstance(value, int | Decimal) and not isinstance(value, bool)
    ]
    if len(numbers) == len(values):
        if all(number == int(number) and -(2**63) <= number < 2**63 for number in numbers):
            return "long"
        if all(Decimal(repr(float(Decimal(number)))) == number for number in numbers):
            return "double"
    return "string"


def _xml(text: str) -> str:
    return text.translate(_NOT_IN_XML)
