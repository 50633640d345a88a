"""What the compiler knows of a library function."""

from collections.abc import Callable
from dataclasses import dataclass

from compiler.sqltext.operands import Operand
from compiler.types.signatures import Signature
from compiler.values import Value


@dataclass(frozen=True, eq=False)
class Implementation:
    """The two must agree on every argument that the signature admits."""

    evaluate: Callable[..., Value]
    sql: Callable[..., Operand]


@dataclass(frozen=True, eq=False)
class Overload:
    signature: Signature
    implementation: Implementation | None
    """None for a graph operation, which the planner turns into an operator."""


@dataclass(frozen=True, eq=False)
class Function:
    module: tuple[str, ...]
    name: str
    symbol: str | None
    summary: str
    overloads: tuple[Overload, ...]
    """Tried in order. All take the same number of arguments."""

    @property
    def arity(self) -> int:
        return len(self.overloads[0].signature.parameters)

    def __str__(self) -> str:
        return self.symbol or self.name


def overload(
    signature: Signature, evaluate: Callable[..., Value], sql: Callable[..., Operand]
) -> Overload:
    return Overload(signature, Implementation(evaluate, sql))
