"""A GraphML or GEXF file as tables, so that it is mapped, typed and checked as any table is."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from compiler.temporal.instants import format_instant
from compiler.values.kinds import Json
from studio.errors import ImportRefusedError, refusal
from studio.files import InputFile
from studio.formats.gexf import RESERVED_IN_GEXF
from studio.formats.import_options import IGNORE, ImportOptions
from studio.formats.networks.exports import is_export, read_lifetimes, rejoin_junctions
from studio.formats.networks.gexf import read_gexf
from studio.formats.networks.graphml import read_graphml
from studio.formats.networks.network import Network, Part
from studio.formats.networks.xml_tree import read_xml
from studio.formats.plain_graph import RESERVED, property_name
from studio.formats.tables.objects import object_table
from studio.formats.tables.table import SEVERAL, Table, edge_id, meaning_of

_TYPE_ATTRIBUTES = ("type", "labelv", "labele", "labels")
"""Ours, TinkerPop's and Neo4j's."""
_TIMES = ("decision_from", "decision_to")
_COUNTED = re.compile("e?[0-9]+")


def read_network(
    file: InputFile, options: ImportOptions, check_in: Callable[[], None]
) -> list[Table]:
    root, network = read_xml(file, check_in), Network(file)
    if root.tag == "graphml":
        read_graphml(root, network)
    elif root.tag == "gexf":
        read_gexf(root, network, options.of(file).time_unit)
    else:
        raise refusal(file, root.line, f"it starts with <{root.tag}>, not <graphml> or <gexf>")
    if is_export([("edge" if each.ends else "node", _kind(each)) for each in network.parts]):
        _undo_export(network, RESERVED_IN_GEXF if root.tag == "gexf" else RESERVED)
    else:
        _name_edges(network)
    if network.problems:
        raise ImportRefusedError(network.problems)
    tables = []
    for sheet, title in (("nodes", "Node"), ("edges", "Edge")):
        parts = (each for each in network.parts if bool(each.ends) == (sheet == "edges"))
        rows, own = [row for part in parts for row in _rows(part)], options.of(file, sheet)
        own = replace(own, entity_type=own.entity_type or title)
        tables += [object_table(file, sheet, rows.copy, own, check_in)] if rows else []
    if not tables:
        raise refusal(file, None, "it has no nodes")
    tables[-1].notes |= network.notes
    return tables


def _kind(part: Part) -> Json:
    return next((value.content for value in part.values if value.name == "kind"), None)


def _undo_export(network: Network, reserved: frozenset[str]) -> None:
    rejoin_junctions(network)
    read_lifetimes(network)
    for part in network.parts:
        part.take("label")  # it was worked out from the rest
        part.type = str(part.take("type") or "").replace(", ", SEVERAL)
        part.values = [
            v._replace(name=_escaped(property_name(v.name, reserved))) for v in part.values
        ]


def _name_edges(network: Network) -> None:
    nodes = {each.id for each in network.parts if not each.ends}
    for part in network.parts:
        if part.ends and (part.id in nodes or _COUNTED.fullmatch(part.id)):
            part.id = edge_id(*part.ends, part.id)
        for value in part.values:
            if value.name.lower() in _TYPE_ATTRIBUTES and isinstance(value.content, str):
                part.type = (
                    str(part.take(value.name) or "").strip(":").replace(":", SEVERAL) or part.type
                )
        part.values = [each._replace(name=_escaped(each.name, but=_TIMES)) for each in part.values]


def _escaped(name: str, but: tuple[str, ...] = ()) -> str:
    """In quotes, an attribute called `source` stays a property."""
    meaning = meaning_of(name)
    return f'"{name}"' if name == IGNORE or (meaning and meaning not in but) else name


def _rows(part: Part) -> Iterator[tuple[int, Mapping[str, Json]]]:
    names: dict[str, Json] = {"id": part.id, **({"type": part.type} if part.type else {})}
    if part.ends:
        names["source"], names["target"] = part.ends
    for during, values in part.versions():
        bounds = zip(_TIMES, map(format_instant, during), strict=True)
        yield part.line, names | {side: time for side, time in bounds if time} | values
