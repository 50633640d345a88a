"""Reads GraphML, with its nested graphs and hyperedges, and the labels that yEd draws."""

from collections.abc import Iterator

from studio.formats.networks.attributes import Attribute
from studio.formats.networks.network import Network, Part, Value
from studio.formats.networks.xml_tree import Element

_DRAWN_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")


def read_graphml(root: Element, network: Network) -> None:
    reader = _Reader(root, network)
    for graph in root.below("graph"):
        reader.graph(graph, parent=None)


class _Reader:
    def __init__(self, root: Element, network: Network) -> None:
        self._network = network
        self._keys: dict[tuple[str, str], Attribute] = {}
        self._defaults: dict[str, list[Value]] = {"node": [], "edge": [], "hyperedge": []}
        self._hyperedges = 0
        for key in root.below("key"):
            declared = (
                f"list{key.get('attr.list')}" if key.get("attr.list") else key.get("attr.type")
            )
            attribute = Attribute(key.get("attr.name") or key.get("id"), declared.lower())
            for owner, defaults in self._defaults.items():
                is_own = key.get("for") in ("", "all", owner)
                # Some writers use a key outside its domain, and some use one id in two domains.
                if is_own or (owner, key.get("id")) not in self._keys:
                    self._keys[owner, key.get("id")] = attribute
                for default in key.below("default"):
                    if is_own and not default.children:
                        defaults += attribute.read(default.text, default.line, network)

    def graph(self, graph: Element, parent: str | None) -> None:
        for element in graph.children:
            if element.tag == "node":
                self._node(element, parent)
            elif element.tag == "edge":
                self._edge(element, graph)
            elif element.tag == "hyperedge":
                self._hyperedge(element)
            elif element.tag == "locator":
                cause = "this graph's content is in another file, which is not fetched"
                self._network.complain(element.line, cause)
            for nested in element.below("graph"):
                self.graph(nested, element.get("id") if element.tag == "node" else parent)

    def _node(self, element: Element, parent: str | None) -> None:
        node = Part(element.line, element.get("id"), values=self._values(element))
        self._network.parts += [node, node.link_to(parent)] if parent else [node]

    def _edge(self, element: Element, graph: Element) -> None:
        ends = element.get("source"), element.get("target")
        ports = [Value(side, element.get(side)) for side in ("sourceport", "targetport")]
        values = self._values(element) + [port for port in ports if port.content]
        self._network.parts.append(Part(element.line, element.get("id"), ends, values=values))
        if (element.get("directed") or graph.get("edgedefault")) in ("false", "undirected"):
            self._network.note_undirected()

    def _hyperedge(self, element: Element) -> None:
        """It becomes a node, with a link to each of its own."""
        self._hyperedges += 1
        name, parts = element.get("id") or f"hyperedge-{self._hyperedges}", self._network.parts
        parts.append(Part(element.line, name, type="Hyperedge", values=self._values(element)))
        for end in element.below("endpoint"):
            direction = [Value("direction", end.get("type"))]
            parts.append(Part(end.line, "", (name, end.get("node")), "Endpoint", values=direction))

    def _values(self, element: Element) -> list[Value]:
        values = list(self._defaults[element.tag])
        for data in element.below("data"):
            if data.children:
                # An attribute that is called `label` too comes later, and so wins.
                values[:0] = [Value("label", text) for text in _drawn_labels(data)][:1]
            elif attribute := self._keys.get((element.tag, data.get("key"))):
                values += attribute.read(data.text, data.line, self._network)
            else:
                self._network.complain(data.line, f"no <key> declares `{data.get('key')}`")
        return values


def _drawn_labels(data: Element) -> Iterator[str]:
    for element in data.descendants():
        if element.tag in _DRAWN_LABELS and element.text.strip():
            yield element.text.strip()
