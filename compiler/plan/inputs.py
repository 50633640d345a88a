"""Inputs arrive as JSON, in the form in which results leave, and are read by their types."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from compiler.check.typing import InputDeclaration
from compiler.diagnostics.diagnostic import Diagnostic, Report
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import listing, nearest, printable, shortened
from compiler.stdlib.graph.temporal import AXES, CURRENT_AXES
from compiler.stdlib.run import EvaluationError
from compiler.stdlib.std.dates import DATE, parse_date
from compiler.stdlib.variants import ATOMS
from compiler.syntax.limits import MAX_DEPTH
from compiler.syntax.literals import UNSTORABLE
from compiler.types import kinds
from compiler.types.cases import cases
from compiler.types.kinds import DictType, ListType, Opaque, StructType, TupleType, Type
from compiler.types.lattice import may_be_null, without_null
from compiler.types.subtyping import is_equivalent
from compiler.values.display import display
from compiler.values.equality import key_of
from compiler.values.json import read_json
from compiler.values.kinds import ANY_TAG, Json, StructValue, Value, structural_tag

_MAX_ATTEMPTS = 2_000_000


@dataclass(frozen=True)
class GivenInputs:
    texts: Mapping[str, str] = field(default_factory=dict)
    """JSON, by name."""
    typed: Mapping[str, str] | None = None
    """What a form holds instead. It takes text without quotes, and keeps the values of inputs
    that have gone."""

    def with_typed(self, name: str, text: str) -> "GivenInputs":
        return GivenInputs(self.texts, {**(self.typed or {}), name: text})

    def as_typed(self, declaration: InputDeclaration) -> str:
        """What the form shows."""
        if self.typed and declaration.name in self.typed:
            return self.typed[declaration.name]
        text = self.texts.get(declaration.name, "")
        data = read_json(text) if text and takes_plain_text(declaration.type) else None
        return data if isinstance(data, str) else text.strip()


def takes_plain_text(type_: Type) -> bool:
    """Whether its JSON is always a string, or null."""
    present = without_null(type_)
    for _ in range(MAX_DEPTH):
        match cases(present):
            case [Opaque(inner=inner)]:
                present = inner
    return cases(present) == (kinds.STRING,)


def bind_inputs(
    declared: Mapping[str, InputDeclaration], given: GivenInputs, whole: Span, report: Report
) -> dict[str, Value]:
    """An input of axes that is not given gets those of the run."""
    values: dict[str, Value] = {
        name: CURRENT_AXES()
        for name, each in declared.items()
        if each.default is None and is_equivalent(each.type, AXES())
    }
    typed = given.typed or {}
    for name, text in {**given.texts, **typed}.items():
        if name not in declared and given.typed is None:
            report.add(_undeclared(name, declared, whole))
        if name not in declared or typed.get(name) == "":
            continue
        type_ = declared[name].type
        try:
            data = _read_typed(text, type_) if name in typed else read_json(text)
            values[name] = _Reader().read(data, type_, ())
        except ValueError as error:
            report.add(_invalid(declared[name], error))
    return values


def _read_typed(text: str, type_: Type) -> Json:
    """What does not even start as JSON is taken for text, which the type may then refuse."""
    if takes_plain_text(type_):
        return None if text == "null" and may_be_null(type_) else text
    try:
        return read_json(text)
    except ValueError:
        if text.lstrip().startswith(("[", "{", '"')):
            raise
        return text


def missing_input(
    name: str, declared: Mapping[str, InputDeclaration], given: Collection[str]
) -> EvaluationError:
    others = [
        n for n, each in declared.items() if n != name and n not in given and not each.default
    ]
    return EvaluationError(
        "input::missing",
        f"the input `{name}` has no value"
        + (
            f", and {'nor has' if len(others) == 1 else 'nor have'} {listing(others)}"
            if others
            else ""
        ),
        f"give it a value of the type `{declared[name].type}`, or a default in the query",
    )


def _undeclared(name: str, declared: Collection[str], whole: Span) -> Diagnostic:
    advice = f"it has {listing(declared)}" if declared else "it has no inputs"
    if suggestion := nearest(name, declared):
        advice = f"did you mean `{suggestion}`?"
    message = f"the query has no input `{printable(name)}`"
    return Diagnostic("input::undeclared", whole.at(0, 0), message, advice)


def _invalid(declaration: InputDeclaration, error: ValueError) -> Diagnostic:
    cause = str(error) if isinstance(error, _MismatchError) else f"it is not JSON: {error}"
    return Diagnostic(
        "input::type-mismatch",
        declaration.places[0].span,
        f"the value given for `{declaration.name}` is not of the type `{declaration.type}`",
        note=cause,
    )


class _MismatchError(ValueError):
    def __init__(self, path: tuple[str | int, ...], data: Json, expected: str) -> None:
        self.path, self._data, self._expected = path, data, expected

    def __str__(self) -> str:
        place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        if isinstance(self._data, list | dict):
            found = "an array" if isinstance(self._data, list) else "an object"
        elif isinstance(self._data, str):
            found = f'`"{shortened(self._data)}"`'
        else:
            found = f"`{shortened(display(self._data))}`"
        return printable(f"{f'at `{place}` ' * bool(place)}it has {found}, where {self._expected}")


class _Reader:
    def __init__(self) -> None:
        self._attempts = 0

    def read(
        self, data: Json, type_: Type, path: tuple[str | int, ...], wrappers: int = 0
    ) -> Value:
        """In a union, the first member that fits is taken. Null is `None` before it is `Some`."""
        self._attempts += 1
        if len(path) + wrappers > MAX_DEPTH or self._attempts > _MAX_ATTEMPTS:
            raise ValueError("it is nested too deep")
        deepest = None
        choices = sorted(cases(type_), key=lambda case: case.parts != (kinds.NULL,))
        for case in choices:
            try:
                return self._read_case(data, case, path, wrappers)
            except _MismatchError as error:
                if len(choices) == 1 or len(error.path) > len(deepest.path if deepest else path):
                    deepest = error
        raise deepest or _MismatchError(path, data, f"`{type_}` is needed")

    def _read_case(
        self, data: Json, type_: Type, path: tuple[str | int, ...], wrappers: int
    ) -> Value:
        if isinstance(data, str) and UNSTORABLE.search(data):
            raise _MismatchError(path, data, "NUL and half of a surrogate pair are not allowed")
        if type_ is kinds.UNKNOWN:
            if not isinstance(data, list | dict):
                return data
            type_ = ListType(type_) if isinstance(data, list) else DictType(kinds.STRING, type_)
        match type_, data:
            case _ if type(data) in ATOMS.get(type_, ()):
                return data
            case Opaque(tag=DATE.tag), _:
                if isinstance(data, str) and (date := parse_date(data)):
                    return date
                raise _MismatchError(path, data, 'a date such as "2019-06-01" is needed')
            case Opaque(), _ if type_.tag.is_structural:
                members = {data: None} if isinstance(data, str) else data
                if isinstance(members, dict) and len(members) == 1:
                    [(name, payload)] = members.items()
                    if type_.tag in (ANY_TAG, tag := structural_tag(name)):
                        return tag(self.read(payload, type_.inner, (*path, name)))
            case Opaque(), _:
                return type_.tag(self.read(data, type_.inner, path, wrappers + 1))
            case ListType(), list():
                return [self.read(each, type_.element, (*path, n)) for n, each in enumerate(data)]
            case TupleType(), list() if len(data) == len(type_.parts):
                return tuple(
                    [self.read(data[n], each, (*path, n)) for n, each in enumerate(type_.parts)]
                )
            case StructType(), dict():
                return self._read_struct(data, type_, path)
            case DictType(), dict():
                return {
                    key_of(self.read(key, type_.key, path)): self.read(
                        each, type_.value, (*path, key)
                    )
                    for key, each in data.items()
                }
            case DictType(), list():
                pair = TupleType(type_.key, type_.value)
                pairs = (self.read(each, pair, (*path, n)) for n, each in enumerate(data))
                return {key_of(each[0]): each[1] for each in pairs if isinstance(each, tuple)}
        raise _MismatchError(path, data, f"`{type_}` is needed")

    def _read_struct(
        self, data: dict[str, Json], type_: StructType, path: tuple[str | int, ...]
    ) -> Value:
        """A field that may be null may be left out."""
        for name, each in type_.fields.items():
            if name not in data and type_.has(name) and not may_be_null(each):
                raise _MismatchError(path, data, f"one with the field `{name}` is needed")
        for name in data:
            if UNSTORABLE.search(name) or (name not in type_.fields and not type_.open):
                raise _MismatchError(path, data, f"one without the field `{name}` is needed")
        types = {
            **{name: t for name, t in type_.fields.items() if name in data or type_.has(name)},
            **{name: kinds.UNKNOWN for name in data if name not in type_.fields},
        }
        return StructValue(
            {name: self.read(data.get(name), each, (*path, name)) for name, each in types.items()}
        )
