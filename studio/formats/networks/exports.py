"""Undoes what `plain_graph` did to fit a graph into GraphML or GEXF."""

from collections.abc import Collection

import msgspec

from compiler.temporal.instants import BEGINNING, FOREVER, parse_instant
from compiler.temporal.intervals import Interval, IntervalSet, coalesce
from studio.formats.networks.network import Network, Part

_KINDS = {"node": ("entity", "link"), "edge": ("link", "source", "target")}


def is_export(kinds: Collection[tuple[str, object]]) -> bool:
    """Given each node's and edge's tag and `kind`. These last when another tool saves the file."""
    return bool(kinds) and all(kind in _KINDS[tag] for tag, kind in kinds)


def rejoin_junctions(network: Network) -> None:
    """A link that was written as a node gets its ends back from the two edges around it."""
    junctions: list[Part] = []
    ends: dict[tuple[str, object], str] = {}
    kept = []
    for part in network.parts:
        kind = part.take("kind")
        if part.ends and kind != "link":
            own, other = part.ends[::-1] if kind == "source" else part.ends
            ends[own, kind] = other
            continue
        kept.append(part)
        if kind == "link" and not part.ends:
            junctions.append(part)
    for part in junctions:
        try:
            part.ends = ends[part.id, "source"], ends[part.id, "target"]
        except KeyError as error:
            cause = f"`{part.id}` is a link, but has no edge of the kind `{error.args[0][1]}`"
            network.complain(part.line, cause)
    network.parts = kept


def read_lifetimes(network: Network) -> None:
    """GraphML has no times of its own, so they are in `during`."""
    for part in network.parts:
        if (during := part.take("during")) is not None:
            try:
                part.lifetime = _intervals(str(during))
            except (ValueError, msgspec.DecodeError) as error:
                network.complain(part.line, f"this is no list of intervals: {error}", "during")


def _intervals(text: str) -> IntervalSet:
    return coalesce(
        Interval(
            parse_instant(start) if start else BEGINNING, parse_instant(end) if end else FOREVER
        )
        for start, end in msgspec.json.decode(text, type=list[tuple[str | None, str | None]])
    )
