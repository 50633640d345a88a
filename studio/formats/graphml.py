"""An excerpt as GraphML."""

from collections import defaultdict
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from compiler.values.json import dump_json
from compiler.values.kinds import Json
from studio.engine.excerpt import Excerpt
from studio.formats.plain_graph import attribute_type, items_of, write_xml, xml_text
from studio.formats.rows_json import during_as_json


def write_graphml(excerpt: Excerpt, path: Path) -> None:
    graph = Element("graph", edgedefault="directed")
    keys: dict[tuple[str, str], str] = {}
    values: dict[tuple[str, str], list[Json]] = defaultdict(list)
    for item in items_of(excerpt):
        excerpt.check_in()
        data = item.data(excerpt.graph, int(excerpt.last_versions[item.entity]))
        if excerpt.axes.variable:
            data["during"] = dump_json(during_as_json(excerpt.presence.intervals_of(item.entity)))
        element = SubElement(graph, item.tag, item.attributes)
        for name, value in data.items():
            values[item.tag, name].append(value)
            key = keys.setdefault((item.tag, name), f"d{len(keys)}")
            SubElement(element, "data", key=key).text = xml_text(value)

    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    for (tag, name), key in keys.items():
        declared = {"attr.name": xml_text(name), "attr.type": attribute_type(values[tag, name])}
        SubElement(root, "key", {"id": key, "for": tag, **declared})
    root.append(graph)
    write_xml(root, path)
