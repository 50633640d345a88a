"""An excerpt as nodes and edges, for formats that have no links to links.

A link is an edge. A link that is an end of another link is a node, joined to its own two ends.
"""

from collections.abc import Collection, Container, Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, indent, tostring

from compiler.diagnostics.wording import printable
from compiler.values.json import dump_json, to_json
from compiler.values.kinds import Json
from studio.engine.excerpt import Excerpt
from studio.engine.subgraph import Subgraph
from studio.files import replacing

RESERVED = frozenset({"id", "key", "source", "target", "label", "type", "kind", "during"})
"""Names that we or common readers give a meaning. A property of such a name gets a prefix."""
_PREFIX = "property_"
_NOT_IN_XML = {
    code: printable(chr(code)) for code in range(0x20) if chr(code) not in "\t\n\r"
} | dict.fromkeys((0xFFFE, 0xFFFF), "\ufffd")


class Item(NamedTuple):
    tag: str
    attributes: dict[str, str]
    entity: int
    kind: str

    def data(
        self, graph: Subgraph, version: int, reserved: Container[str] = RESERVED
    ) -> dict[str, Json]:
        data: dict[str, Json] = {"kind": self.kind, "type": ", ".join(graph.type_titles(version))}
        if self.kind in ("source", "target"):
            return data
        data["label"] = graph.label(self.entity, version)
        for name, value in graph.properties(version).by_name().items():
            if value is not None:
                data[_PREFIX + name if _stem(name) in reserved else name] = value
        return data


def property_name(attribute: str, reserved: Container[str]) -> str:
    """The inverse of the prefixing in `Item.data`."""
    return attribute.removeprefix(_PREFIX) if _stem(attribute) in reserved else attribute


def _stem(name: str) -> str:
    """`property_type` needs the prefix as much as `type` does, or the two would be confused."""
    while name.startswith(_PREFIX):
        name = name.removeprefix(_PREFIX)
    return name


def items_of(excerpt: Excerpt) -> list[Item]:
    """The nodes come first."""
    return sorted(_items(excerpt), key=lambda item: item.tag == "edge")


def _items(excerpt: Excerpt) -> Iterator[Item]:
    graph, taken = excerpt.graph, set(excerpt.graph.ids)

    def item(tag: str, kind: str, **attributes: str) -> Item:
        return Item(tag, {key: xml_text(text) for key, text in attributes.items()}, entity, kind)

    for entity in excerpt.entities():
        own = graph.ids[entity]
        if not graph.is_link[entity]:
            yield item("node", "entity", id=own)
            continue
        source, target = graph.ids[graph.source[entity]], graph.ids[graph.target[entity]]
        if not excerpt.junctions[entity]:
            yield item("edge", "link", id=own, source=source, target=target)
            continue
        yield item("node", "link", id=own)
        for side, start, end in (("source", source, own), ("target", own, target)):
            yield item("edge", side, id=_unused(f"{own}/{side}", taken), source=start, target=end)


def _unused(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "_"
    return name


def attribute_type(values: Collection[Json]) -> str:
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


def xml_text(value: Json) -> str:
    text = value if isinstance(value, str) else dump_json(to_json(value))
    return text.translate(_NOT_IN_XML)


def write_xml(root: Element, path: Path) -> None:
    indent(root)
    # A reader would turn a bare carriage return into a line feed.
    document = tostring(root, "utf-8", xml_declaration=True).replace(b"\r", b"&#13;")
    with replacing(path) as stream:
        stream.write(document)
