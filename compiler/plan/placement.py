"""Splits a query between PostgreSQL and the VM.

The database joins, filters and reads what is stored. The VM computes each row's value from that.
"""

from collections.abc import Iterator

from compiler.plan.operators import Join, Plan, Read, Relation
from compiler.plan.terms import Apply, Bound, Constant, Construct, Stored, Term
from compiler.types.kinds import Type


def place(relation: Relation, bindings: tuple[Bound, ...], value: Term, row_type: Type) -> Plan:
    if relation == Join():
        return Plan(None, value, row_type)
    columns = tuple(dict.fromkeys(_stored_parts(value)))
    return Plan(Read(relation, bindings, columns), value, row_type)


def _stored_parts(term: Term) -> Iterator[Stored]:
    match term:
        case Apply(arguments=parts) | Construct(members=parts):
            for part in parts:
                yield from _stored_parts(part)
        case Constant():
            return
        case _:
            yield term
