"""For the rewrites that move the scans of a query."""

from collections.abc import Sequence

from compiler.plan.mir import Query


def combined(parts: Sequence[tuple[Query, Sequence[int]]], outer_count: int) -> Query:
    """Each query comes with the new place of each of its scans. Those in one place become one."""
    scans: dict[int, frozenset[str]] = {}
    names: dict[int, str | None] = {}
    connections, repetitions = [], []
    for query, places in parts:
        for place, types, name in zip(places, query.scans, query.names, strict=True):
            scans[place], names[place] = scans.get(place, types) & types, names.get(place) or name
        connections += [(places[a], places[b], places[c]) for a, b, c in query.connections]
        repetitions += [
            each._replace(source=places[each.source], target=places[each.target])
            for each in query.repetitions
        ]
    return Query(
        tuple([scans[place] for place in sorted(scans)]),
        tuple([names[place] for place in sorted(scans)]),
        tuple(dict.fromkeys(connections)),
        tuple(repetitions),
        outer_count,
    )
