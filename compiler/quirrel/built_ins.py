"""Calls of the library's functions."""

from collections.abc import Sequence
from dataclasses import dataclass

from compiler.diagnostics.source import Span
from compiler.plan.mir import Constant
from compiler.quirrel import library
from compiler.quirrel.errors import check_count
from compiler.quirrel.events import Events, Fresh, Side, Sides
from compiler.quirrel.library.functions import TYPE_TESTS
from compiler.quirrel.library.reductions import RANKS, REDUCTIONS
from compiler.quirrel.loading import Loader
from compiler.quirrel.operators import Operators
from compiler.quirrel.sets import Sets
from compiler.quirrel.sides import Distributor
from compiler.quirrel.terms import Terms
from compiler.syntax.quirrel import tree
from compiler.types.lattice import join


@dataclass
class BuiltIns:
    terms: Terms
    distributor: Distributor
    operators: Operators
    sets: Sets
    loader: Loader

    def call(self, path: str, node: tree.Call, arguments: Sequence[Sides]) -> Sides:
        span, places = node.span, [each.span for each in node.arguments]
        parameters, each = library.parameters_of(path), self.distributor.each
        check_count(node, len(parameters), len(parameters))
        if function := library.POINTWISE.get(path):
            return each(arguments, span, lambda e: self.operators.apply(function, e, places, span))
        if test := TYPE_TESTS.get(path):
            return each(
                arguments, span, lambda e: e[0].giving(self.terms.has_type(e[0].value, test))
            )
        if path == "flatten":
            return each(arguments, span, lambda e: self.sets.flatten(e[0], places[0], span))
        if path == "load" and all(self.loader.has_loaded(side.events) for side in arguments[0]):
            return arguments[0]

        def fitting(sets: Sequence[Events]) -> Events:
            kept = list(map(self.terms.only, sets, parameters, places))
            return self.operators.array(kept, span) if kept[1:] else kept[0]

        if not (sides := each(arguments, span, fitting)):
            return ()
        whole = self.sets.whole([side.events for side in sides], span)
        if ordering := RANKS.get(path):
            return each([sides], span, lambda only: self.sets.rank(ordering, only[0], whole, span))
        if reducer := REDUCTIONS.get(path):
            return (Side(self.sets.reduce(reducer, whole, span)),)
        if path == "distinct":
            return (Side(self.sets.distinct(whole, span)),)
        return (Side(self._load(whole, places[0], span)),)

    def _load(self, paths: Events, place: Span, span: Span) -> Events:
        match paths.value.operation:
            case Constant(str(path)) if not (paths.sources or paths.guards):
                return self.loader.load(path, place)
        loaded = tuple(self.loader.computed(self.sets.distinct(paths, span)))
        return self.sets.ranging(Fresh(loaded), join(*[each.value.type for each in loaded]), span)
