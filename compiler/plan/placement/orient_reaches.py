"""A search for a way starts at the end that fewer entities are likely to match."""

from collections.abc import Mapping
from dataclasses import replace

from compiler.plan.mir import Fetch, Instruction
from compiler.plan.operators import Filter, Join, Mark, Relation, Scan, walk
from compiler.plan.placement.site import Site
from compiler.plan.terms import Apply, Bound, Term, parts_of
from compiler.stdlib.core.comparison import EQUAL

# The share of a type's entities that is taken to be left.
_GIVEN, _EQUAL, _TESTED = 1e-9, 1e-4, 0.3
_FAN_OUT = 5


def orient_reaches(instruction: Instruction, _: Site) -> Instruction | None:
    if not isinstance(fetch := instruction.operation, Fetch):
        return None
    read = fetch.read
    if not any(isinstance(each, Join) and each.reaches for each in walk(read.relation)):
        return None
    relation = _oriented(read.relation, dict.fromkeys(read.outer, _GIVEN))
    return replace(instruction, operation=replace(fetch, read=replace(read, relation=relation)))


def _oriented(relation: Relation, shares: Mapping[Bound, float]) -> Relation:
    match relation:
        case Scan():
            return relation
        case Join():
            return _oriented_join(relation, shares)
        case Mark():
            relation = replace(relation, subquery=_oriented(relation.subquery, {}))
        case Filter():
            shares = dict(shares)
            for condition in relation.conditions:
                match list({each for each in parts_of(condition) if isinstance(each, Bound)}):
                    case [entity]:
                        shares[entity] = shares.get(entity, 1) * _share(condition)
    return replace(relation, input=_oriented(relation.input, shares))


def _share(condition: Term) -> float:
    is_equality = isinstance(condition, Apply) and condition.implementation is EQUAL.implementation
    return _EQUAL if is_equality else _TESTED


def _oriented_join(join: Join, known: Mapping[Bound, float]) -> Join:
    shares = {scan.entity: known.get(scan.entity, 1) for scan in join.inputs}
    pairs = [
        (each.link, end, _FAN_OUT)
        for each in join.connections
        for end in (each.source, each.target)
    ]
    pairs += [(each.source, each.target, _FAN_OUT**2) for each in join.reaches]
    for _ in pairs:
        for one, other, growth in pairs:
            # What this join does not scan is bound further out.
            first, second = shares.get(one, _GIVEN), shares.get(other, _GIVEN)
            shares[one], shares[other] = min(first, second * growth), min(second, first * growth)
    reaches = (
        replace(each, is_forward=shares[each.source] <= shares[each.target])
        for each in join.reaches
    )
    return replace(join, reaches=tuple(reaches))
