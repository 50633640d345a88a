"""Raphtory as a contender.

The graph is a `PersistentGraph` in memory, with a layer for each type of link. A node cannot be
deleted, so it has the property `alive`. No edge can start at an edge, so a posting starts at a node
that stands for its employment. There is no query language: a case is a view, with Python for what a
view cannot say. Over history it gives the timeline of a node or an edge, but does not join them.
"""

import heapq
from collections import Counter
from functools import partial
from itertools import pairwise

from raphtory import PersistentGraph, algorithms
from raphtory import filter as filters

from compiler.temporal.instants import FOREVER, parse_instant
from tests.benchmarks.querying.beliefs import coalesced, lifetimes, read_beliefs
from tests.benchmarks.querying.contenders import Entry
from tests.benchmarks.querying.register import ENDS, PROPERTIES

_property = filters.Node.property


class Raphtory:
    name = "Raphtory"

    def __init__(self, databases):
        self._graph = _load(read_beliefs(databases.files()))

    def prepare(self, case):
        if case.instant:
            ask, instant = _AT_INSTANT[case.question.name], parse_instant(case.instant)
            return Entry(lambda: ask(self._graph.snapshot_at(instant)))
        ask = _OVER_HISTORY.get(case.question.name)
        return ask and Entry(partial(ask, self._graph))


def _load(tables):
    graph = PersistentGraph()
    employments = tables["Employment"].groupby("id").first().reset_index()
    graph.load_nodes(employments, "since", "id", "Employment", metadata=["source", "target"])
    for kind, table in tables.items():
        endings = lifetimes(table).query(f"until < {FOREVER}").reset_index()
        if kind in ENDS:
            properties = [*PROPERTIES[kind]]
            graph.load_edges(table, "since", "source", "target", properties, layer=kind)
            endings = endings.join(table.groupby("id")[["source", "target"]].first(), on="id")
            graph.load_edge_deletions(endings, "until", "source", "target", layer=kind)
        else:
            properties = [*PROPERTIES[kind][1:], "alive"]
            graph.load_nodes(table.assign(alive=True), "since", "id", kind, properties=properties)
            graph.load_nodes(endings.assign(alive=False), "until", "id", kind, properties=["alive"])
    return graph


def _living(view, kind, condition=None):
    alive = _property("alive") == True  # noqa: E712
    return view.nodes.type_filter([kind])[alive if condition is None else condition & alive]


def _links(view, kind):
    return view.layer(kind).valid()


def _lookup(view):
    properties = view.node("Person 7").properties
    return [(properties["city"], properties["income"])] if properties["alive"] else []


def _range_filter(view):
    income = _property("income")
    people = _living(view, "Person", (income >= 90000) & (income <= 95000))
    return [(person.name, person.properties["income"]) for person in people]


def _one_hop(view):
    edges = _links(view, "Employment").node("Company 3").in_edges
    return [(edge.src.name, edge.properties["salary"]) for edge in edges]


def _neighbours(links, name, direction="out_neighbours"):
    node = links.node(name)
    return getattr(node, direction).name if node else ()


def _two_hops(view):
    knows, employment = _links(view, "Knows"), _links(view, "Employment")
    return [
        (person.name, friend, company)
        for person in _living(view, "Person", _property("city") == "City 25")
        for friend in _neighbours(knows, person.name)
        for company in _neighbours(employment, friend)
    ]


def _three_hops(view):
    return [
        (b.name, c.name, d)
        for b in _links(view, "Supplies").node("Company 8").in_neighbours
        for c in b.in_neighbours
        for d in c.in_neighbours.name
    ]


def _t_junction(view):
    employments = _links(view, "Posting").node("Site 10").in_neighbours
    return [(each.metadata["source"], each.metadata["target"]) for each in employments]


def _negation(view):
    employment = _links(view, "Employment")
    people = (person.name for person in _living(view, "Person", _property("city") == "City 2"))
    return [(name,) for name in people if not any(_neighbours(employment, name))]


def _in_degrees(view, kind):
    return _links(view, kind).nodes.type_filter(["Company"]).in_degree().items()


def _grouped_count(view):
    staff = Counter()
    for company, degree in _in_degrees(view, "Employment"):
        staff[company.properties["sector"]] += degree
    return list((+staff).items())


def _largest(rows):
    return heapq.nsmallest(10, rows, key=lambda row: (-row[1], row[0]))


def _top_k(view):
    return _largest((each.name, each.properties["revenue"]) for each in _living(view, "Company"))


def _top_k_counts(view):
    return _largest((each.name, degree) for each, degree in _in_degrees(view, "Supplies") if degree)


def _reach_1_to_3(view):
    knows, found, frontier = _links(view, "Knows"), set(), {"Person 7"}
    for _ in range(3):
        frontier = {far for near in frontier for far in _neighbours(knows, near)} - found
        found |= frontier
    return [(name,) for name in found]


def _reach_any(view):
    start = _links(view, "Owns").node("Company 1")
    found = set(algorithms.out_component(start).nodes().name)
    # A component leaves out its start, even on a cycle.
    if found.intersection(start.in_neighbours.name):
        found.add(start.name)
    return [(name,) for name in found]


def _spans(changes, end):
    """From pairs of a time and a value, each value with its `since` and `until`."""
    changes = [*((time.t, value) for time, value in changes), (end, None)]
    return [(value, since, until) for (since, value), (until, _) in pairwise(changes)]


def _lookup_over_history(graph):
    history = graph.node("Person 7").properties.temporal
    end = next((time.t for time, alive in history["alive"].items() if not alive), FOREVER)
    cities, incomes = history["city"].values(), _spans(history["income"].items(), end)
    return coalesced((city, *span) for city, span in zip(cities, incomes, strict=True))


def _one_hop_over_history(graph):
    return coalesced(
        (name, *span)
        for edge in graph.layer("Employment").node("Company 3").in_edges
        for name in [edge.src.name]
        for span in _spans(
            edge.properties.temporal["salary"].items(), next(iter(edge.deletions.t), FOREVER)
        )
    )


_AT_INSTANT = {
    "lookup": _lookup,
    "range_filter": _range_filter,
    "one_hop": _one_hop,
    "two_hops": _two_hops,
    "three_hops": _three_hops,
    "t_junction": _t_junction,
    "negation": _negation,
    "grouped_count": _grouped_count,
    "top_k": _top_k,
    "top_k_counts": _top_k_counts,
    "reach_1_to_3": _reach_1_to_3,
    "reach_any": _reach_any,
}
_OVER_HISTORY = {"lookup": _lookup_over_history, "one_hop": _one_hop_over_history}
