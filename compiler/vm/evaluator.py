"""Turns a term into nested closures once, so that a row costs no walk of the tree."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import TypeAlias

from compiler.plan.operators import Plan
from compiler.plan.terms import Apply, Constant, Construct, Stored, Term
from compiler.values import StructValue, Value

Evaluator: TypeAlias = Callable[[Sequence[Value]], Value]


def row_evaluator(plan: Plan) -> Evaluator:
    """A function from the columns of the plan's read to the row's value."""
    columns = plan.read.columns if plan.read else ()
    return _build(plan.value, {column: position for position, column in enumerate(columns)})


def _build(term: Term, positions: dict[Stored, int]) -> Evaluator:
    match term:
        case Constant(value):
            return lambda _: value
        case Apply(implementation, arguments):
            evaluate = implementation.evaluate
            operands = [_build(argument, positions) for argument in arguments]
            return lambda row: evaluate(*[operand(row) for operand in operands])
        case Construct(kind, members, names):
            parts = [_build(member, positions) for member in members]
            if kind == "struct":
                fields = list(zip(names, parts, strict=True))
                return lambda row: StructValue({name: part(row) for name, part in fields})
            if kind == "tuple":
                return lambda row: tuple(part(row) for part in parts)
            return lambda row: [part(row) for part in parts]
    return itemgetter(positions[term])
