"""The built-in packages, and the names that need no path."""

from compiler.stdlib import kernel
from compiler.stdlib.core import bits, comparison, logic, math, wrappers
from compiler.stdlib.function import Function, overloaded
from compiler.stdlib.graph import (
    aggregates,
    bodies,
    entity,
    heads,
    moments,
    ontology,
    tails,
    temporal,
    types,
    writes,
)
from compiler.stdlib.module import Module, Name, Universe, module
from compiler.stdlib.std import dates, dicts, lists, numbers, options, strings

_CORE_MODULES = (bits.MODULE, logic.MODULE, comparison.MODULE, math.MODULE, *wrappers.MODULES)
_GRAPH = module(
    "graph",
    *(heads.GRAPH, heads.KIND, temporal.AXES, writes.WRITE.definition),
    *(heads.MODULE, bodies.MODULE, tails.MODULE, aggregates.MODULE, moments.MODULE),
    *(entity.MODULE, ontology.MODULE, tails.TEMPORARY, temporal.MODULE, types.MODULE),
)
READING = frozenset(
    {heads.ENTITIES, *ontology.HEADS, *ontology.STEPS, ontology.TYPES_OF, *entity.HOPS}
)
"""The functions that need the ontology."""


def _of_list(name: str) -> Function:
    found = lists.MODULE.items[Universe.VALUE, name]
    assert isinstance(found, Function)
    return found


def _aggregate(name: str) -> Function:
    streams, rows = aggregates.OF_STREAMS[name], aggregates.OF_ROWS[name]
    if name == "count":
        return overloaded(name, "For a stream, or in `return` for a group.", streams, rows)
    summary = "For a stream or a list, or in `return` for a group."
    return overloaded(name, summary, streams, _of_list(name), rows)


_STD_OWN = module(
    "std",
    *(strings.MODULE, numbers.MODULE, lists.MODULE, dicts.MODULE, options.MODULE),
    *(dates.DATES, dates.DURATIONS),
    overloaded("filter", "For a stream or a list.", bodies.FILTER, lists.FILTER),
    overloaded("map", "For a stream or a list.", bodies.MAP, lists.MAP),
    overloaded(
        "length", "For a string, a list or a dict.", strings.LENGTH, lists.LENGTH, dicts.LENGTH
    ),
    overloaded("contains", "For a string or a list.", strings.CONTAINS, lists.CONTAINS),
    overloaded("first", "For a stream or a list.", tails.FIRST, _of_list("first")),
    overloaded("distinct", "For a stream or a list.", bodies.DISTINCT, _of_list("distinct")),
    *map(_aggregate, aggregates.OF_ROWS),
)
_STD = Module("std", module("std", *_CORE_MODULES, _GRAPH).items | _STD_OWN.items)

PACKAGES = module("", kernel.PACKAGE, module("core", *_CORE_MODULES), _GRAPH, _STD)


def _by_path() -> dict[str, Module]:
    paths: dict[Module, str] = {}
    waiting = [("", PACKAGES)]
    while waiting:
        path, parent = waiting.pop()
        if parent not in paths:
            paths[parent] = path
            inner = [each for each in parent.items.values() if isinstance(each, Module)]
            waiting += [(f"{path}::{each.name}", each) for each in reversed(inner)]
    return {path.removeprefix("::"): each for each, path in paths.items() if path}


MODULES = _by_path()
"""Each under its own path, and not again under `std`."""


def paths_of(universe: Universe, name: str) -> list[str]:
    """Where the library has an item of this name."""
    return [f"{path}::{name}" for path, each in MODULES.items() if (universe, name) in each.items]


def _select(path: str, names: str) -> dict[Name, object]:
    return {name: item for name, item in MODULES[path].items.items() if name[1] in names.split()}


PRELUDE: dict[Name, object] = {
    **kernel.SPECIAL_FORMS.items,
    **_select("kernel::type", "Boolean Number Integer String Null List Dict Unknown ? Never ! | &"),
    **_select("core::option", "Option None Some ??"),
    **_select("core::result", "Result Ok Err"),
    **_select("core::url", "Url"),
    **_select("core::math", "+ - * / % ** ↑ √ ∛ mod sqrt cbrt"),
    **_select("core::bits", "& | ^ ~ << >>"),
    **_select("core::cmp", "> < >= <= == !="),
    **_select("core::bool", "! && ||"),
    **_select("graph", "Graph Write"),
    **_select("graph::head", "entities entity_types property_types data_types"),
    **_select("graph::entity", "outgoing incoming source target types_of"),
    **_select("graph::time", "at ever always"),
    **_select("graph::body", "filter_map flat_map order_by order_by_descending limit"),
    **_select("graph::tail", "collect exists"),
    **_select("graph::types::knowledge::entity", "Entity"),
    **_select("std::string", "starts_with ends_with lower upper"),
    **_select("std::number", "abs floor ceil round"),
    **_select("std::date", "Date"),
    **_select("std::duration", "Duration"),
    **_STD_OWN.items,
}
