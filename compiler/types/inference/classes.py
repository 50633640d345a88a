"""Holes that must be equal form a class, which has one set of bounds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from compiler.diagnostics.source import Span
from compiler.types.inference.constraints import Constraint
from compiler.types.kinds import Hole, Type


@dataclass(frozen=True, slots=True)
class Selection:
    """Work that needs to know a hole's type: a field, an index, the choice of an overload."""

    span: Span
    resolve: Callable[[Type], None]
    """Called once with each type that flows into the hole."""
    demand: Type | None = None
    """What it asks of the hole, for a principal type. The solver does not use it."""


@dataclass(eq=False, slots=True)
class Class:
    hole: Hole
    """The oldest member, which stands for them all."""
    age: int
    lower: dict[Type, Constraint] = field(default_factory=dict)
    upper: dict[Type, Constraint] = field(default_factory=dict)
    equal: dict[Type, Constraint] = field(default_factory=dict)
    """Each of these is among the lower and the upper bounds too."""
    above: dict[Hole, Constraint] = field(default_factory=dict)
    selections: list[Selection] = field(default_factory=list)
    has_source: bool = False
    """Whether another hole, or `Never`, flows into it."""
    is_mentioned: bool = False
    pinned: Type | None = None
    merged_into: "Class | None" = None


def cycles(edges: Mapping[Class, Sequence[Class]]) -> Iterator[list[Class]]:
    """The strongly connected components that have several members, by Tarjan's algorithm."""
    order: dict[Class, int] = {}
    lowest: dict[Class, int] = {}
    unassigned: list[Class] = []
    for root in edges:
        path = [] if root in order else [(root, iter(edges[root]))]
        while path:
            node, successors = path[-1]
            if node not in order:
                order[node] = lowest[node] = len(order)
                unassigned.append(node)
            for successor in successors:
                if successor not in order:
                    path.append((successor, iter(edges.get(successor, ()))))
                    break
                if successor in lowest:
                    lowest[node] = min(lowest[node], lowest[successor])
            else:
                path.pop()
                if path:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
                if lowest[node] == order[node]:
                    component = []
                    while node in lowest:
                        component.append(unassigned.pop())
                        del lowest[component[-1]]
                    if len(component) > 1:
                        yield component
