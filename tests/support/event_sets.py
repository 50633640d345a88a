"""Quirrel as its specification defines it: lists of events, loops in loops, and no plan.

An identity maps each thing that made identities to a number. A `Mark` in it is no identity: it only
keeps apart the events of a union, so that each pairs with itself alone.
"""

import json
import operator
import statistics
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from compiler.diagnostics.diagnostic import Report
from compiler.diagnostics.source import Source, Syntax
from compiler.syntax.ast import Literal
from compiler.syntax.quirrel import tree
from compiler.syntax.quirrel.parser import parse_quirrel

NOTHING = object()


class Mark(NamedTuple):
    operands: object


class Unknown:
    """A tic variable. It notes what it is compared with, and which conditions on it held."""

    def __init__(self, value=NOTHING):
        self.value, self.compared, self.held = value, [], {}


def frozen(value):
    if isinstance(value, dict):
        return frozenset((name, frozen(each)) for name, each in value.items())
    if isinstance(value, list):
        return ("list", *map(frozen, value))
    return ("boolean", value) if isinstance(value, bool) else value


def _is_number(value):
    return type(value) in (int, Fraction)


def _on(is_fit, compute):
    return lambda *values: compute(*values) if all(map(is_fit, values)) else NOTHING


def _is_boolean(value):
    return isinstance(value, bool)


def _element(items, position):
    is_there = isinstance(items, list) and _is_number(position) and position in range(len(items))
    return items[int(position)] if is_there else NOTHING


_POINTWISE = {
    "+": _on(_is_number, operator.add),
    "-": _on(_is_number, operator.sub),
    "*": _on(_is_number, operator.mul),
    "/": _on(_is_number, lambda a, b: Fraction(a) / b if b else NOTHING),
    "<": _on(_is_number, operator.lt),
    ">=": _on(_is_number, operator.ge),
    "=": lambda a, b: frozen(a) == frozen(b),
    "!=": lambda a, b: frozen(a) != frozen(b),
    "&": _on(_is_boolean, operator.and_),
    "|": _on(_is_boolean, operator.or_),
    "!": _on(_is_boolean, operator.not_),
    "with": _on(lambda each: isinstance(each, dict), operator.or_),
    "where": lambda value, test: value if test is True else NOTHING,
    "[": lambda *values: list(values),
    "[]": _element,
}
_REDUCTIONS = {
    "sum": sum,
    "min": min,
    "max": max,
    "median": lambda values: statistics.median(map(Fraction, values)),
}


def _makers(identity):
    return {each for each in identity if not isinstance(each, Mark)}


def _fresh(values):
    maker = object()
    return [({maker: number}, value) for number, value in enumerate(values)]


def _agree(one, other):
    return all(one.get(maker, number) == number for maker, number in other.items())


def _are_related(one, other, relations):
    reached, wanted = _makers(one), _makers(other)
    for _ in relations:
        reached = reached.union(*(each for each in relations if each & reached))
    return not (reached and wanted) or bool(reached & wanted)


def _lifted(compute, sets, relations):
    rows = [({}, ())]
    for events in sets:
        rows = [
            (identity | other, (*values, value))
            for identity, values in rows
            for other, value in events
            if _agree(identity, other) and _are_related(identity, other, relations)
        ]
    found = ((identity, compute(*values)) for identity, values in rows)
    return [each for each in found if each[1] is not NOTHING]


def _algebra(word, *sets):
    left, right = (
        {
            (frozenset((m, identity[m]) for m in _makers(identity)), frozen(v)): v
            for identity, v in s
        }
        for s in sets
    )
    keep = {"union": operator.or_, "intersect": operator.and_, "difference": operator.sub}[word]
    mark, values = Mark((word, frozenset(left), frozenset(right))), left | right
    return [(dict(key[0]) | {mark: key}, values[key]) for key in keep(left.keys(), right.keys())]


def _compared_variables(node):
    """Of a condition: each tic variable that an equality of it has on its right."""
    match node:
        case tree.Operation(operator="&" | "|", operands=operands):
            return [each for operand in operands for each in _compared_variables(operand)]
        case tree.Operation(operator="=", operands=(other, side)):
            variable = side.operands[0] if isinstance(side, tree.Operation) else side
            if isinstance(variable, tree.Call) and variable.name.text.startswith("'"):
                return [(variable.name.text, other)]
    return []


def naive_values(text, files):
    loads = {f"/{name}": _fresh(values) for name, values in files.items()}
    root = parse_quirrel(Source("query", text, Syntax.QUIRREL), Report())
    values = [value for _, value in _events(root, loads, ())]
    return json.loads(json.dumps(values, default=float), parse_float=Decimal)


def _events(node, scope, relations):
    def of(each):
        return _events(each, scope, relations)

    match node:
        case Literal():
            return [({}, node.value)]
        case tree.Path():
            return scope[node.text]
        case tree.Object():
            names, sets = [n.text for n, _ in node.fields], [of(each) for _, each in node.fields]
            return _lifted(lambda *values: dict(zip(names, values, strict=True)), sets, relations)
        case tree.Descent():
            name = node.field.text
            return [(i, v[name]) for i, v in of(node.subject) if isinstance(v, dict) and name in v]
        case tree.Block():
            for each in node.declarations:
                scope = scope | {each.name.text: _defined(each, scope, relations)}
            return of(node.body)
        case tree.Solve():
            return _solved([each.text for each in node.variables], node.body, scope, relations)
        case tree.Call():
            return _call(node, [*map(of, node.arguments)], scope, relations)
        case tree.Operation(operator="~", operands=(*sets, body)):
            makers = {maker for each in sets for i, _ in of(each) for maker in _makers(i)}
            return _events(body, scope, (*relations, makers))
    word, sets = node.operator, [*map(of, node.operands)]
    if word == "where":
        for name, other in _compared_variables(node.operands[1]):
            scope[name].compared += [value for _, value in of(other)]
            held = scope[name].held
            held[node] = held.get(node) or any(value is True for _, value in sets[1])
    if word == "if":
        tests = sets[0], _lifted(_POINTWISE["!"], sets[:1], ())
        branches = zip(sets[1:], tests, strict=True)
        return [each for pair in branches for each in _lifted(_POINTWISE["where"], pair, relations)]
    if word == "new":
        return _fresh(value for _, value in sets[0])
    return (
        _lifted(_POINTWISE[word], sets, relations) if word in _POINTWISE else _algebra(word, *sets)
    )


def _defined(definition, scope, relations):
    """A set is computed only if it is used, since its conditions count only then."""
    if not definition.parameters:
        return cache(lambda: _events(definition.value, scope, relations))
    names = [each.text for each in definition.parameters]

    def apply(*sets):
        found = []
        for identity, values in _lifted(lambda *values: values, sets, relations):
            inner = scope | dict(zip(names, map(Unknown, values), strict=False))
            if rest := names[len(sets) :]:
                events = _solved(rest, definition.value, inner, relations)
            else:
                events = _events(definition.value, inner, relations)
            found += [(identity | own, value) for own, value in events if _agree(identity, own)]
        return found

    return apply


def _call(node, sets, scope, relations):
    name = node.name.text
    if name in scope:
        item = scope[name]
        return [({}, item.value)] if isinstance(item, Unknown) else item(*sets)
    [events] = sets
    numbers = [value for _, value in events if _is_number(value)]
    match name:
        case "count":
            return [({}, len(events))]
        case "distinct":
            return _fresh({frozen(value): value for _, value in events}.values())
        case "std::stats::rank":
            return _lifted(_on(_is_number, lambda v: 1 + sum(n < v for n in numbers)), sets, ())
        case "flatten":
            maker = node.span.text, tuple(frozenset(identity.items()) for identity, _ in events)
            return [
                (identity | {maker: (number, position)}, each)
                for number, (identity, value) in enumerate(events)
                for position, each in enumerate(value if isinstance(value, list) else ())
            ]
    return [({}, _REDUCTIONS[name](numbers))] if numbers else []


def _solved(names, body, scope, relations):
    """Tries every value that might fit, and keeps those for which each condition ever held."""

    def trials(known):
        unknown = {name: Unknown(known.get(name, NOTHING)) for name in names}
        events = _events(body, scope | unknown, relations)
        if len(known) == len(names):
            return events * all(all(each.held.values()) for each in unknown.values())
        name = names[len(known)]
        seen = unknown[name].compared
        near = {frozen(v): v for v in (*seen, *(each - 1 for each in seen if _is_number(each)))}
        return [each for value in near.values() for each in trials(known | {name: value})]

    return _fresh(value for _, value in trials({}))
