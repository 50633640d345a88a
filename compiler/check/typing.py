"""What the checker finds, kept beside the tree."""

from dataclasses import dataclass, field
from typing import TypeAlias

from compiler.check.facts import Facts
from compiler.resolve import hir
from compiler.stdlib.function import Overload
from compiler.syntax.ast import Name
from compiler.types.kinds import Type
from compiler.types.substitution import Scheme
from compiler.values.json import dump_json
from compiler.values.kinds import Number

Candidates: TypeAlias = dict[hir.Variable, frozenset[str] | None]
"""The entity types that each variable of a pattern may have; None after an error about it."""


@dataclass(frozen=True)
class InputDeclaration:
    name: str
    type: Type
    """What satisfies every place that declares it."""
    places: tuple[hir.Input, ...]

    @property
    def default(self) -> str | None:
        """Its text, if every place has one."""
        defaults = [place.default for place in self.places]
        if not (defaults[0] and all(defaults)):
            return None
        if isinstance(defaults[0], hir.Constant) and isinstance(defaults[0].value, str | Number):
            return dump_json(defaults[0].value)  # J-Expr spells it at length
        return defaults[0].span.text


@dataclass
class Grouping:
    keys: list[hir.Node] = field(default_factory=list)
    uses: dict[hir.Node, int] = field(default_factory=dict)
    """The parts of the result and of the sort keys that are one of `keys`, and which."""
    aggregates: list[hir.Apply] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Template:
    """A function whose constraints are made anew for each use."""

    closure: hir.Closure
    captured: dict[hir.Variable, Scheme]
    facts: Facts
    """These two are as they stood where it was declared."""
    size: int
    depth: int
    """Both count the templates that it uses."""


@dataclass
class Typing:
    types: dict[hir.Node, Type] = field(default_factory=dict)
    """They may have holes, which `solved` fills."""
    variables: dict[hir.Variable, Scheme] = field(default_factory=dict)
    templates: dict[hir.Variable, Template] = field(default_factory=dict)
    instances: dict[hir.Variable, list[hir.Binding]] = field(default_factory=dict)
    """For the name of a template, the functions that stand for it when the program runs."""
    instance_at: dict[hir.Reference, hir.Variable] = field(default_factory=dict)
    overloads: dict[hir.Apply, Overload] = field(default_factory=dict)
    positions: dict[hir.Apply | hir.Call, list[int]] = field(default_factory=dict)
    """For a call with labels, the argument that each parameter gets."""
    property_urls: dict[hir.Access, tuple[str, ...]] = field(default_factory=dict)
    """The base URLs that the field has, among the stored things that the subject may be."""
    candidates: dict[hir.Pattern, Candidates] = field(default_factory=dict)
    groupings: dict[hir.Match, Grouping] = field(default_factory=dict)
    """For each `match` that has an aggregate or `distinct`."""
    inputs: dict[str, InputDeclaration] = field(default_factory=dict)
    written_urls: dict[Name, tuple[str, ...]] = field(default_factory=dict)
    """The base URLs of each property that a write names."""
    writes: bool = False
    """Whether the result is made of writes."""

    def last_argument(self, call: hir.Apply) -> hir.Node:
        """What the last parameter gets."""
        return call.arguments[self.positions.get(call, [-1])[-1]].value
