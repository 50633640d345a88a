"""Merging structs and taking fields away, at run time."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from compiler.stdlib.fields import named_fields
from compiler.stdlib.function import Implementation
from compiler.stdlib.run import Run
from compiler.types.records import Method, Reshaping
from compiler.values.kinds import StructValue, Value, Wrapped


@dataclass(frozen=True, slots=True, eq=False)
class Reshape(Implementation):
    reshaping: Reshaping = field(kw_only=True)

    @classmethod
    def of(cls, reshaping: Reshaping) -> "Reshape":
        return cls(partial(_reshape, reshaping), reshaping=reshaping)

    def __str__(self) -> str:
        return " ".join((self.reshaping.method, *self.reshaping.names))


def _reshape(reshaping: Reshaping, run: Run, *operands: Value) -> Value:
    first, *others = (_fields(run, each) for each in operands)
    run.spend(len(first) + sum(map(len, others)))
    if reshaping.method is Method.WITHOUT:
        return StructValue({name: first[name] for name in first if name not in reshaping.names})
    if reshaping.method is Method.MERGE:
        return StructValue({**first, **others[0]})
    run.measure(StructValue(others[0]))  # which also bounds how deep the merge goes
    return _merged_deeply(StructValue(first), StructValue(others[0]))


def _fields(run: Run, subject: Any) -> Mapping[str, Value]:
    while isinstance(subject, Wrapped):
        subject = subject.value
    return subject.fields if isinstance(subject, StructValue) else named_fields(run, subject)


def _merged_deeply(left: Value, right: Value) -> Value:
    if not (isinstance(left, StructValue) and isinstance(right, StructValue)):
        return right
    both = {
        name: _merged_deeply(left.fields.get(name), each) for name, each in right.fields.items()
    }
    return StructValue({**left.fields, **both})
