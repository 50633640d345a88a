"""An excerpt as GEXF 1.2, with the intervals that Gephi's timeline plays."""

from collections import defaultdict
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from compiler.temporal.instants import format_instant, is_finite
from compiler.temporal.intervals import ALWAYS, Interval, coalesce
from compiler.values.kinds import Json
from studio.engine.excerpt import Excerpt
from studio.formats.plain_graph import (
    RESERVED,
    Item,
    attribute_type,
    items_of,
    write_xml,
    xml_text,
)

RESERVED_IN_GEXF = RESERVED | {
    "start",
    "end",
    "spells",
    "pid",
    "parents",
    "viz",
    "weight",
    "timeset",
}
_TAGS = ("node", "edge")


def write_gexf(excerpt: Excerpt, path: Path) -> None:
    is_timed = excerpt.axes.variable is not None
    root = Element("gexf", xmlns="http://www.gexf.net/1.2draft", version="1.2")
    graph = SubElement(root, "graph", defaultedgetype="directed", mode="static")
    if is_timed:
        # Gephi reads a time of day under `date` too, and networkx does not know `dateTime`.
        graph.attrib.update(mode="dynamic", timeformat="date")
    attributes = _Attributes(excerpt)
    lists = {tag: Element(f"{tag}s") for tag in _TAGS}
    for item in items_of(excerpt):
        excerpt.check_in()
        element = SubElement(lists[item.tag], item.tag, item.attributes)
        attributes.describe(item, element)
        if is_timed:
            spells = SubElement(element, "spells")
            for interval in excerpt.presence.intervals_of(item.entity):
                SubElement(spells, "spell", _bounds(interval))
    graph.extend([*attributes.declarations(), *lists.values()])
    write_xml(root, path)


class _Attributes:
    def __init__(self, excerpt: Excerpt) -> None:
        self._excerpt, self._is_timed = excerpt, excerpt.axes.variable is not None
        self._keys: dict[tuple[str, str], str] = {}
        self._values: dict[tuple[str, str], list[Json]] = defaultdict(list)

    def describe(self, item: Item, element: Element) -> None:
        """A value that several versions share is written once."""
        excerpt = self._excerpt
        last = item.data(excerpt.graph, int(excerpt.last_versions[item.entity]))
        element.set("label", xml_text(last.get("label", "")))
        times: dict[tuple[str, str], list[Interval]] = defaultdict(list)
        times["kind", item.kind].append(ALWAYS)
        self._values[item.tag, "kind"].append(item.kind)
        for version, during in excerpt.versions_of(item.entity):
            for name, value in item.data(excerpt.graph, version, RESERVED_IN_GEXF).items():
                if name not in ("label", "kind"):
                    self._values[item.tag, name].append(value)
                    times[name, xml_text(value)] += during
        holder = SubElement(element, "attvalues")
        for (name, text), pieces in times.items():
            key = self._keys.setdefault((item.tag, name), f"a{len(self._keys)}")
            for interval in coalesce(pieces) if self._is_timed else [ALWAYS]:
                SubElement(holder, "attvalue", {"for": key, "value": text, **_bounds(interval)})

    def declarations(self) -> list[Element]:
        groups: dict[tuple[str, str], Element] = {}
        for (tag, name), key in self._keys.items():
            mode = "dynamic" if self._is_timed and name != "kind" else "static"
            group = groups.setdefault((tag, mode), Element("attributes", {"class": tag}, mode=mode))
            type_ = attribute_type(self._values[tag, name])
            SubElement(group, "attribute", id=key, title=xml_text(name), type=type_)
        return list(groups.values())


def _bounds(interval: Interval) -> dict[str, str]:
    sides = zip(("start", "end"), interval, strict=True)
    return {side: format_instant(bound) for side, bound in sides if is_finite(bound)}
