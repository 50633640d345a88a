"""What the compiler knows of a library function."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, LiteralString, NoReturn, TypeAlias

from compiler.sqltext.fragments import sql as fill_template
from compiler.sqltext.operands import Form, Operand
from compiler.stdlib.run import Run
from compiler.types.kinds import BOOLEAN, NUMBER, STRING, ClosureType, Generic, Type
from compiler.types.substitution import Scheme, generics_in
from compiler.types.subtyping import is_subtype
from compiler.values.kinds import Value

_CHARACTERS_PER_STEP = 8

Constants: TypeAlias = Mapping[int, Value]
"""The arguments of a call that are known before it runs, by position."""


def never(_: Constants) -> bool:
    return False


def always(_: Constants) -> bool:
    return True


@dataclass(frozen=True, slots=True, eq=False)
class Implementation:
    evaluate: Callable[..., Value]
    """It is given a `Run`, then the arguments."""
    sql: Callable[..., Operand] | None = None
    """It agrees with `evaluate` wherever that cannot fail. None if PostgreSQL might not agree."""
    may_fail: Callable[[Constants], bool] = never
    """Running out of steps aside."""


@dataclass(frozen=True, slots=True, eq=False)
class Overload:
    generics: tuple[Generic, ...]
    signature: ClosureType
    implementation: Implementation

    @property
    def scheme(self) -> Scheme:
        return Scheme(self.generics, self.signature)


@dataclass(frozen=True, slots=True, eq=False)
class Function:
    names: tuple[str, ...]
    """A word, then any symbols."""
    summary: str
    overloads: tuple[Overload, ...]
    """A call takes the first that fits."""

    @property
    def implementation(self) -> Implementation:
        return self.overloads[0].implementation

    @property
    def is_operator(self) -> bool:
        return len(self.names) > 1 and self.names[1].isascii()

    def __str__(self) -> str:
        return self.names[self.is_operator]


def overload(
    parameters: Mapping[str, Type],
    result: Type,
    evaluate: Callable[..., Value],
    sql: LiteralString | Callable[..., Operand] | None = None,
    may_fail: Callable[[Constants], bool] = never,
) -> Overload:
    """A template for `sql` has a `{}` for each parameter, in the form that its type suggests."""
    signature = ClosureType(list(parameters.values()), result, list(parameters))
    to_sql = _from_template(sql, signature) if isinstance(sql, str) else sql
    return Overload(generics_in(signature), signature, Implementation(evaluate, to_sql, may_fail))


def function(
    names: str,
    parameters: Mapping[str, Type],
    result: Type,
    summary: str,
    evaluate: Callable[..., Value],
    sql: LiteralString | Callable[..., Operand] | None = None,
    may_fail: Callable[[Constants], bool] = never,
) -> Function:
    only = overload(parameters, result, evaluate, sql, may_fail)
    return Function(tuple(names.split()), summary, (only,))


def overloaded(name: str, summary: str, *functions: Function) -> Function:
    return Function((name,), summary, tuple(each for one in functions for each in one.overloads))


def _from_template(template: LiteralString, signature: ClosureType) -> Callable[..., Operand]:
    forms = [_form(parameter) for parameter in signature.parameters]

    def to_sql(*operands: Operand) -> Operand:
        fragments = map(Operand.as_form, operands, forms)
        return Operand(fill_template(template, *fragments), _form(signature.result))

    return to_sql


def _form(type_: Type) -> Form:
    native = {STRING: Form.TEXT, NUMBER: Form.NUMBER, BOOLEAN: Form.BOOLEAN}
    return next((form for each, form in native.items() if is_subtype(type_, each)), Form.JSON)


def planned(*_: object) -> NoReturn:
    """The evaluation of a function that the planner makes an operator of."""
    raise AssertionError("the planner has left a call that it should have lowered")


def quick(compute: Callable[..., Value]) -> Callable[..., Value]:
    """For work that takes no longer on a large value."""
    return lambda _, *arguments: compute(*arguments)


def linear(compute: Callable[..., Value]) -> Callable[..., Value]:
    """For work, and a result, in proportion to the length of the arguments."""

    def evaluate(run: Run, *arguments: Any) -> Value:
        run.spend(steps_for(arguments))
        return compute(*arguments)

    return evaluate


def steps_for(values: Sequence[object]) -> int:
    lengths = (len(each) for each in values if isinstance(each, list | dict))
    characters = (len(each) for each in values if isinstance(each, str))
    return sum(lengths) + text_steps(sum(characters))


def text_steps(characters: int) -> int:
    return characters // _CHARACTERS_PER_STEP
