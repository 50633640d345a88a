"""Reads GEXF 1.1 to 1.3, with its lifetimes and hierarchies."""

from datetime import UTC

from compiler.temporal.instants import TimeError
from compiler.temporal.intervals import ALWAYS
from studio.formats.import_options import TimeUnit
from studio.formats.networks.attributes import Attribute
from studio.formats.networks.exports import is_export
from studio.formats.networks.gexf_times import Clock, evident_unit, numeric_times, zone_called
from studio.formats.networks.network import Network, Part, Value
from studio.formats.networks.xml_tree import Element

_LABEL, _WEIGHT = Attribute("label"), Attribute("weight", "double")


def read_gexf(root: Element, network: Network, time_unit: str | None) -> None:
    for graph in root.below("graph"):
        if unit := _time_unit(graph, network, time_unit):
            _Reader(graph, network, unit).read(graph, parent="")


def _time_unit(graph: Element, network: Network, given: str | None) -> str | None:
    if not (times := list(numeric_times(graph))):
        return given or "years"
    (least, line), (most, _) = min(times), max(times)
    if not (unit := given or evident_unit(least, most)):
        cause = f"its times are numbers from {least} to {most}; say what they count with"
        network.complain(line, f"{cause} --time-unit {', '.join(TimeUnit)}")
    return unit


class _Reader:
    def __init__(self, graph: Element, network: Network, time_unit: str) -> None:
        self._network = network
        self._attributes: dict[tuple[str, str], Attribute] = {}
        self._defaults: dict[str, list[Value]] = {"node": [], "edge": []}
        for group in graph.below("attributes"):
            for declaration in group.below("attribute"):
                self._declare(group.get("class") or "node", declaration)
        self._is_undirected = graph.get("defaultedgetype") != "directed"
        parts = (each for each in graph.descendants() if each.tag in self._defaults)
        includes_ends = not is_export([(each.tag, self._kind(each)) for each in parts])
        self._clock, self._lifetime = Clock(time_unit, UTC, includes_ends), None
        try:
            self._clock = Clock(time_unit, zone_called(graph.get("timezone")), includes_ends)
            if graph.get("mode") == "slice":
                self._lifetime = self._clock.lifetime(graph)
        except TimeError as error:
            network.complain(graph.line, str(error))

    def _declare(self, owner: str, declaration: Element) -> None:
        name = declaration.get("title") or declaration.get("id")
        if owner == "edge" and "weight" in (declaration.get("id"), name.lower()):
            name = _WEIGHT.name
        attribute = Attribute(name, declaration.get("type").lower())
        self._attributes[owner, declaration.get("id")] = attribute
        for default in declaration.below("default"):
            defaults = self._defaults.get(owner, [])
            defaults += attribute.read(default.text, default.line, self._network)

    def _attribute(self, owner: Element, value: Element) -> Attribute | None:
        key = value.get("for") or value.get("id")  # the latter in the earliest drafts
        return self._attributes.get((owner.tag, key), _WEIGHT if key == "weight" else None)

    def _kind(self, element: Element) -> str | None:
        for value in element.below("attvalues", "attvalue"):
            if (attribute := self._attribute(element, value)) and attribute.name == "kind":
                return value.get("value")
        return None

    def read(self, holder: Element, parent: str) -> None:
        for element in holder.below("nodes", "node"):
            node = self._part(element, None)
            listed = (each.get("for") for each in element.below("parents", "parent"))
            parents = dict.fromkeys(filter(None, (parent, element.get("pid"), *listed)))
            self._network.parts += [node, *map(node.link_to, parents)]
            self.read(element, node.id)
        for element in holder.below("edges", "edge"):
            edge = self._part(element, (element.get("source"), element.get("target")))
            self._network.parts.append(edge)
            direction = element.get("type")
            if direction in ("undirected", "mutual") or (self._is_undirected and not direction):
                self._network.note_undirected()

    def _part(self, element: Element, ends: tuple[str, str] | None) -> Part:
        network, part = self._network, Part(element.line, element.get("id"), ends)
        part.type, part.values = element.get("kind"), list(self._defaults[element.tag])
        for own in (_LABEL, _WEIGHT):
            if text := element.get(own.name):
                part.values += own.read(text, element.line, network)
        try:
            part.lifetime = self._clock.lifetime(element) or self._lifetime or (ALWAYS,)
        except TimeError as error:
            network.complain(element.line, str(error))
        for value in element.below("attvalues", "attvalue"):
            if not (attribute := self._attribute(element, value)):
                cause = f"no <attribute> of the class {element.tag} declares `{value.get('for')}`"
                network.complain(value.line, cause)
                continue
            try:
                during = self._clock.interval(value)
                part.values += attribute.read(value.get("value"), value.line, network, during)
            except TimeError as error:
                network.complain(value.line, str(error), attribute.name)
        return part
