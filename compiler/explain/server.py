"""What `EXPLAIN (FORMAT JSON)` says, as steps."""

from collections.abc import Mapping
from typing import Any

from compiler.diagnostics.wording import shortened
from compiler.explain.steps import Place, Step

_DETAILS = (
    *("Index Cond", "Recheck Cond", "Hash Cond", "Merge Cond", "Join Filter", "Filter"),
    *("Sort Key", "Group Key", "Rows Removed by Filter"),
)
_LONGEST_DETAIL = 300


def server_step(node: Mapping[str, Any]) -> Step:
    """PostgreSQL gives rows and time for one loop, and a step has them for all."""
    loops = int(node.get("Actual Loops", 0))
    words = [node["Node Type"]]
    words += [f"({node['Join Type'].lower()})"] if node.get("Join Type", "Inner") != "Inner" else []
    words += [f"of {node['Alias']}"] if "Alias" in node else []
    words += [f"by {node['Index Name']}"] if "Index Name" in node else []
    found = ((name, node[name]) for name in _DETAILS if node.get(name))
    details = (
        f"{name}: {', '.join(each) if isinstance(each, list) else each}" for name, each in found
    )
    return Step(
        " ".join(words),
        Place.POSTGRESQL,
        details=tuple([shortened(each, _LONGEST_DETAIL) for each in details]),
        estimated_rows=int(node["Plan Rows"]) * max(loops, 1),
        rows=round(node["Actual Rows"] * loops) if loops else None,
        seconds=float(node["Actual Total Time"] * loops) / 1000 if loops else None,
        runs=loops,
        estimated_cost=float(node["Total Cost"]),
        children=tuple(map(server_step, node.get("Plans", ()))),
    )
